package bracket.runtime.polyhedra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The linear span of some vectors, kept as a basis of the forms that vanish on it. */
public final class LinearSpan {
  private final List<Direction> normals = new ArrayList<>();
  private final WorkBudget budget;

  public LinearSpan(int size, WorkBudget budget) {
    this.budget = budget;
    budget.spend((long) size * size);
    WorkBudget.hold((long) size * size);
    for (int place = 0; place < size; place++) {
      normals.add(Direction.unit(size, place));
    }
  }

  public List<Direction> normals() {
    return Collections.unmodifiableList(normals);
  }

  /** Adds a vector, and says whether the span grew. */
  public boolean add(Direction vector) {
    return widen(vector).isPresent();
  }

  /** Adds a vector. If the span grew, gives a form that is positive on it and vanished before. */
  Optional<Direction> widen(Direction vector) {
    budget.spend(normals.size() * vector.cost());
    for (int i = 0; i < normals.size(); i++) {
      int side = normals.get(i).side(vector);
      if (side != 0) {
        Direction freed = side > 0 ? normals.remove(i) : normals.remove(i).negated();
        budget.spend(3L * normals.size() * freed.cost());
        normals.replaceAll(normal -> normal.slid(freed, vector));
        return Optional.of(freed);
      }
    }
    return Optional.empty();
  }
}
