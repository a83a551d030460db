package bracket.runtime.polyhedra;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The facets of a cone, found by adding its generators one at a time (Motzkin's double description
 * method; Fukuda and Prodon 1996). No library for Java does this in exact arithmetic.
 *
 * <p>A new generator outside the span so far turns one equality into a facet. One inside it removes
 * the facets that it breaks, and adds one through each ridge between a broken facet and a kept one.
 */
final class DoubleDescription {
  private final WorkBudget budget;
  private final int size;
  private final LinearSpan span;
  private List<Direction> facets = new ArrayList<>();

  /** For each facet, the generators that lie on it. */
  private Incidence incidence;

  private int added;

  private DoubleDescription(int size, int generators, WorkBudget budget) {
    this.size = size;
    this.budget = budget;
    span = new LinearSpan(size, budget);
    incidence = new Incidence(generators);
  }

  /** The generators are added in the order given, on which the work depends greatly. */
  static DoubleDescription of(int size, List<Direction> generators, WorkBudget budget) {
    DoubleDescription cone = new DoubleDescription(size, generators.size(), budget);
    for (Direction generator : generators) {
      cone.span
          .widen(generator)
          .ifPresentOrElse(freed -> cone.raise(generator, freed), () -> cone.cut(generator));
      cone.added++;
    }
    return cone;
  }

  List<Direction> equalities() {
    return span.normals();
  }

  List<Direction> facets() {
    return facets;
  }

  BitSet generatorsOn(int facet) {
    return incidence.get(facet);
  }

  /**
   * Adds a generator outside the span: the cone so far becomes a facet, and each old facet is
   * tilted to pass through the new generator.
   */
  private void raise(Direction apex, Direction base) {
    for (int facet = 0; facet < facets.size(); facet++) {
      facets.set(facet, slide(facets.get(facet), base, apex));
      incidence.set(facet, added);
    }
    facets.add(base);
    incidence.addAllBefore(added);
  }

  private Direction slide(Direction form, Direction along, Direction generator) {
    budget.spend(3 * (form.cost() + along.cost()));
    return form.slid(along, generator);
  }

  private void cut(Direction generator) {
    int[] sides = new int[facets.size()];
    int broken = 0;
    for (int facet = 0; facet < sides.length; facet++) {
      budget.spend(Math.max(facets.get(facet).cost(), generator.cost()));
      sides[facet] = facets.get(facet).side(generator);
      broken += sides[facet] < 0 ? 1 : 0;
    }
    if (broken == 0) {
      for (int facet = 0; facet < sides.length; facet++) {
        if (sides[facet] == 0) {
          incidence.set(facet, added);
        }
      }
      return;
    }
    List<Direction> next = new ArrayList<>(sides.length);
    Incidence nextIncidence = incidence.emptyLike();
    for (int facet = 0; facet < sides.length; facet++) {
      if (sides[facet] >= 0) {
        nextIncidence.addCommon(incidence, facet, facet);
        if (sides[facet] == 0) {
          nextIncidence.set(next.size(), added);
        }
        next.add(facets.get(facet));
      }
    }
    new Ridges(incidence, added, size - span.normals().size(), budget)
        .between(
            sides,
            (lost, kept) -> {
              nextIncidence.addCommon(incidence, lost, kept);
              nextIncidence.set(next.size(), added);
              next.add(slide(facets.get(lost), facets.get(kept), generator));
              WorkBudget.hold(next.size() * (size + 4L * incidence.words()));
            });
    facets = next;
    incidence = nextIncidence;
  }
}
