package bracket.runtime.polyhedra;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/**
 * A polyhedral cone as linear forms: those that vanish on it, and those that are never negative on
 * it, one for each facet. No form follows from the others. Every method throws {@link
 * WorkBudget.Spent} rather than pass its budget.
 */
public record Hull(List<Direction> equalities, List<Direction> inequalities) {
  /**
   * The convex hull of one or more points. Each form has its constant first, then a coefficient for
   * each coordinate.
   */
  public static Hull ofPoints(List<long[]> points, WorkBudget budget) {
    List<Direction> generators = new ArrayList<>();
    for (long[] point : points) {
      long[] lifted = new long[point.length + 1];
      lifted[0] = 1;
      System.arraycopy(point, 0, lifted, 1, point.length);
      generators.add(Direction.of(lifted));
    }
    Hull cone = ofCone(generators, budget);
    // The cone over a single point has one facet, 1 >= 0.
    return cone.equalities().size() == points.get(0).length
        ? new Hull(cone.equalities(), List.of())
        : cone;
  }

  /** The sums of non-negative multiples of one or more generators. */
  public static Hull ofCone(List<Direction> generators, WorkBudget budget) {
    DoubleDescription cone = describe(ordered(generators), budget);
    return new Hull(List.copyOf(cone.equalities()), List.copyOf(cone.facets()));
  }

  /**
   * The part of a cone in which the last {@code zeros} coordinates vanish, in the other ones. A
   * linear restriction on a mixture of points is such a coordinate; an inequality needs a unit
   * generator for its slack.
   */
  public static Hull ofSection(List<Direction> generators, int zeros, WorkBudget budget) {
    return zeros == 0 ? ofCone(generators, budget) : Section.of(ordered(generators), zeros, budget);
  }

  /** Only the equalities of {@link #ofSection}, which are far cheaper. */
  public static List<Direction> equalitiesOf(
      List<Direction> generators, int zeros, WorkBudget budget) {
    return Section.equalities(generators, zeros, budget);
  }

  static DoubleDescription describe(List<Direction> generators, WorkBudget budget) {
    return DoubleDescription.of(generators.get(0).size(), generators, budget);
  }

  /** In lexicographic order each partial hull is nearly a face of the whole, and so stays small. */
  private static List<Direction> ordered(List<Direction> generators) {
    return List.copyOf(new TreeSet<>(generators));
  }
}
