package bracket.runtime.exact;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.types.Profile;
import bracket.runtime.lp.Solver;
import bracket.runtime.polyhedra.Direction;
import bracket.runtime.polyhedra.WorkBudget;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * A linear function of a response type, its reduced cost, which a dual solution claims is never
 * negative. Types that show an empty cell are exempt, since no population that fits has any.
 *
 * <p>All reduced costs are multiples of one fraction. Where that is large compared with the
 * rounding of doubles, the cheapest type in floating point is the cheapest exactly, and one pass
 * over the types' diagram settles the claim for any number of them. Otherwise the distinct types
 * are listed.
 */
final class ReducedCosts {
  private static final double MOST_GRID_POINTS = 1e10;
  private static final int MOST_LISTED = 3_000;

  /** A multiple of a quantity. */
  record Part(ExactMean mean, BigFraction weight) {}

  private final ExactProblem problem;
  private final Frequencies data;
  private final BigFraction constant;
  private final BigFraction[] byCell;
  private final List<Part> parts;
  private final double[] costs;
  private final double size;
  private final BigInteger grain;

  ReducedCosts(
      ExactProblem problem,
      Frequencies data,
      BigFraction constant,
      BigFraction[] byCell,
      List<Part> parts) {
    this.problem = problem;
    this.data = data;
    this.constant = constant;
    this.byCell = byCell;
    this.parts = parts;
    int cells = byCell.length;
    costs = new double[cells + problem.features().size()];
    List<BigFraction> steps = new ArrayList<>(Arrays.asList(byCell));
    double largest = 0;
    for (int cell = 0; cell < cells; cell++) {
      costs[cell] = Fractions.toDouble(byCell[cell]);
      largest = Math.max(largest, Math.abs(costs[cell]) * problem.graph().arms());
      costs[cell] = data.isEmpty(cell) ? Double.POSITIVE_INFINITY : costs[cell];
    }
    for (Part part : parts) {
      ExactMean mean = part.mean();
      for (int arm = 0; arm < mean.byArm().size(); arm++) {
        BigFraction weight =
            mean.dependsOnArm() ? part.weight().multiply(data.armShares()[arm]) : part.weight();
        int feature = problem.features().indexOf(mean.byArm().get(arm));
        if (feature >= 0) {
          costs[cells + feature] += Fractions.toDouble(weight);
          steps.add(weight.divide(mean.values().grain()));
        }
        largest += Math.abs(Fractions.toDouble(weight)) * mean.values().magnitude();
      }
    }
    size = largest;
    grain = Direction.commonDenominator(steps);
  }

  /** Some types whose reduced cost is negative; none only if there are none. */
  List<Profile> violations(WorkBudget budget) {
    List<Profile> suspects;
    if (size * grain.doubleValue() <= MOST_GRID_POINTS && grain.bitLength() < 900) {
      suspects = problem.types().cheapest(costs, 1);
    } else {
      suspects = nearlyCheapest(budget);
    }
    return suspects.stream().filter(profile -> Fractions.sign(of(profile, budget)) < 0).toList();
  }

  private List<Profile> nearlyCheapest(WorkBudget budget) {
    List<Profile> all =
        problem
            .types()
            .list(Solver.LISTED)
            .or(() -> problem.types().list(MOST_LISTED))
            .orElseThrow(WorkBudget.Spent::new);
    budget.spend(20L * all.size());
    if (!(size > Tolerance.UNDERFLOW * Tolerance.UNDERFLOW && size < 1e200)) {
      return all.stream().filter(this::isPossible).toList();
    }
    double least = all.stream().mapToDouble(this::roughly).min().orElse(0);
    return all.stream()
        .filter(
            profile ->
                isPossible(profile) && roughly(profile) <= least + Tolerance.NEGLIGIBLE * size)
        .toList();
  }

  private boolean isPossible(Profile profile) {
    return Arrays.stream(profile.cells()).noneMatch(data::isEmpty);
  }

  /** The reduced cost in floating point, without its constant. */
  private double roughly(Profile profile) {
    double cost = 0;
    for (int cell : profile.cells()) {
      cost += costs[cell];
    }
    for (int feature = 0; feature < profile.features().length; feature++) {
      cost += costs[byCell.length + feature] * profile.features()[feature];
    }
    return cost;
  }

  private BigFraction of(Profile profile, WorkBudget budget) {
    // The search above is sound only if its features are the terms that it priced.
    for (int feature = 0; feature < problem.features().size(); feature++) {
      if (profile.features()[feature] != problem.features().get(feature).evaluate(profile.type())) {
        throw new IllegalStateException(
            "the response types' features are not in the order asked for");
      }
    }
    BigFraction cost = constant;
    for (int cell : profile.cells()) {
      cost = cost.add(byCell[cell]);
      budget.spend(Fractions.cost(cost));
    }
    for (Part part : parts) {
      cost = cost.add(part.weight().multiply(part.mean().of(profile.type(), data.armShares())));
      budget.spend(Fractions.cost(cost));
    }
    return cost;
  }
}
