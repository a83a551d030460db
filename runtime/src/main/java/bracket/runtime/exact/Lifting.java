package bracket.runtime.exact;

import bracket.compiler.types.Profile;
import bracket.runtime.polyhedra.Direction;
import bracket.runtime.polyhedra.Hull;
import bracket.runtime.polyhedra.WorkBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * The cone whose facets are a problem's formulas (Bai et al. 2024, Appendices B and D).
 *
 * <p>A type is the point (1, its cells, some values of it, its excess over each restriction), and a
 * population is a mixture of types whose excesses, with their slacks, are zero. With no values the
 * facets are the testable inequalities. With a cost as the last value, and the cone opened upward
 * in it, the facets that involve the cost are the vertices of the dual program: the terms of the
 * least cost. A least relaxation is one more coordinate, which follows the cells.
 */
final class Lifting {
  private final ExactProblem problem;
  private final List<Profile> profiles;

  Lifting(ExactProblem problem, int mostColumns) {
    this.problem = problem;
    for (ExactProblem.Restriction restriction : problem.restrictions()) {
      if (restriction.mean().dependsOnArm()) {
        throw new InexactException(
            "the assumption '"
                + restriction.name()
                + "' restricts a mean of realised values, which depends on the arms' shares");
      }
    }
    profiles = problem.types().list(mostColumns).orElseThrow(WorkBudget.Spent::new);
  }

  /** The index of the coordinate that holds the first value. */
  int firstValue() {
    return 1 + problem.graph().allCells() + (problem.hasMinimum() ? 1 : 0);
  }

  Hull hull(WorkBudget budget) {
    return Hull.ofSection(generators(List.of(), false, budget), zeros(), budget);
  }

  /** The last of the values is the cost. */
  Hull epigraph(List<Function<int[], BigFraction>> values, WorkBudget budget) {
    return Hull.ofSection(generators(values, true, budget), zeros(), budget);
  }

  List<Direction> equalities(List<Function<int[], BigFraction>> values, WorkBudget budget) {
    return Hull.equalitiesOf(generators(values, false, budget), zeros(), budget);
  }

  private int zeros() {
    return problem.restrictions().size();
  }

  private List<Direction> generators(
      List<Function<int[], BigFraction>> values, boolean opened, WorkBudget budget) {
    int firstExcess = firstValue() + values.size();
    int size = firstExcess + zeros();
    WorkBudget.hold((long) size * profiles.size());
    budget.spend(40L * size * profiles.size());
    // Of the types that differ only in cost, the cheapest is enough.
    Map<List<Object>, BigFraction[]> points = new LinkedHashMap<>();
    for (Profile profile : profiles) {
      BigFraction[] point = Fractions.zeros(size);
      point[0] = BigFraction.ONE;
      for (int cell : profile.cells()) {
        point[1 + cell] = BigFraction.ONE;
      }
      for (int i = 0; i < values.size(); i++) {
        point[firstValue() + i] = values.get(i).apply(profile.type());
      }
      for (int i = 0; i < zeros(); i++) {
        ExactProblem.Restriction restriction = problem.restrictions().get(i);
        point[firstExcess + i] =
            restriction.mean().in(0, profile.type()).subtract(restriction.limit());
      }
      List<Object> key = new ArrayList<>(List.of(Arrays.toString(profile.cells())));
      for (int place = firstValue(); place < size; place++) {
        key.add(opened && place == firstExcess - 1 ? BigFraction.ZERO : point[place]);
      }
      points.merge(
          key, point, (a, b) -> b[firstExcess - 1].compareTo(a[firstExcess - 1]) < 0 ? b : a);
    }
    List<Direction> generators = new ArrayList<>();
    points.values().forEach(point -> generators.add(Direction.of(point)));
    if (opened) {
      generators.add(Direction.unit(size, firstExcess - 1));
    }
    long[] relaxation = new long[size];
    relaxation[firstValue() - 1] = 1;
    for (int i = 0; i < zeros(); i++) {
      if (!problem.restrictions().get(i).isEquality()) {
        generators.add(Direction.unit(size, firstExcess + i));
      }
      relaxation[firstExcess + i] = problem.restrictions().get(i).isMinimum() ? -1 : 0;
    }
    if (problem.hasMinimum()) {
      generators.add(Direction.of(relaxation));
    }
    return generators;
  }
}
