package bracket.runtime.exact;

import bracket.runtime.polyhedra.WorkBudget;
import bracket.runtime.results.ExactCertificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * The claim that a value is an end of a bound, or the least relaxation, and the check of its proof.
 * Nothing here searches for an optimum.
 *
 * <p>Write N and D for a type's numerator and denominator, and e for its excess over each
 * restriction. Prices y on the cells and m on the restrictions prove a lower end t if {@code N - t
 * D - y.cells - m.e >= 0} for every type, {@code m <= 0} on inequalities, and {@code y.p = 0}: the
 * mean of {@code N - t D} is then at least zero in every population that fits. For an upper end the
 * inequalities turn around. A plain mean has no {@code t D}, and {@code y.p = t}. The same goes for
 * the least relaxation, with no N, and with prices that sum to -1 on the restrictions that it
 * relaxes.
 *
 * @param relaxation the limit of the restrictions that are held at their minimum
 */
record OptimalityClaim(ExactProblem problem, Frequencies data, Kind kind, BigFraction relaxation) {
  enum Kind {
    LOWER,
    UPPER,
    MINIMUM
  }

  int sign() {
    return kind == Kind.UPPER ? -1 : 1;
  }

  int restrictions() {
    return problem.restrictions().size();
  }

  boolean isRatio() {
    return kind != Kind.MINIMUM && problem.goal().isRatio();
  }

  BigFraction limit(int restriction) {
    ExactProblem.Restriction r = problem.restrictions().get(restriction);
    return r.isMinimum() ? relaxation : r.limit();
  }

  BigFraction excess(int restriction, int[] type) {
    return problem
        .restrictions()
        .get(restriction)
        .mean()
        .of(type, data.armShares())
        .subtract(limit(restriction));
  }

  /** The parts of {@code N - t D}. */
  List<ReducedCosts.Part> cost(BigFraction value) {
    List<ReducedCosts.Part> parts = new ArrayList<>();
    if (kind != Kind.MINIMUM) {
      parts.add(new ReducedCosts.Part(problem.goal().numerator(), BigFraction.ONE));
    }
    if (isRatio()) {
      parts.add(new ReducedCosts.Part(problem.goal().denominator(), value.negate()));
    }
    return parts;
  }

  /** The prices are the cells', then the restrictions'. */
  ReducedCosts reducedCosts(BigFraction value, BigFraction[] prices) {
    int cells = data.cells().length;
    List<ReducedCosts.Part> parts = cost(value);
    BigFraction constant = BigFraction.ZERO;
    for (int i = 0; i < restrictions(); i++) {
      parts.add(
          new ReducedCosts.Part(problem.restrictions().get(i).mean(), prices[cells + i].negate()));
      constant = constant.add(prices[cells + i].multiply(limit(i)));
    }
    return new ReducedCosts(
        problem,
        data,
        constant.multiply(sign()),
        Arrays.stream(prices, 0, cells).map(y -> y.multiply(-sign())).toArray(BigFraction[]::new),
        parts.stream()
            .map(p -> new ReducedCosts.Part(p.mean(), p.weight().multiply(sign())))
            .toList());
  }

  /** The mean of something in a population. */
  static BigFraction mean(
      List<int[]> types, BigFraction[] shares, Function<int[], BigFraction> of) {
    FractionSum sum = new FractionSum();
    for (int j = 0; j < types.size(); j++) {
      sum.add(shares[j], of.apply(types.get(j)));
    }
    return sum.value();
  }

  /** The target in a population, if its denominator is positive. */
  Optional<BigFraction> target(List<int[]> types, BigFraction[] shares) {
    ExactProblem.Goal goal = problem.goal();
    BigFraction below = mean(types, shares, type -> goal.denominator().of(type, data.armShares()));
    return Fractions.sign(below) <= 0
        ? Optional.empty()
        : Optional.of(
            mean(types, shares, type -> goal.numerator().of(type, data.armShares())).divide(below));
  }

  /** What is wrong with a proof, if anything is. */
  Optional<String> fault(ExactCertificate.Proof proof, WorkBudget budget) {
    BigFraction value = Fractions.parse(proof.value());
    return primalFault(proof.population(), value).or(() -> dualFault(proof, value, budget));
  }

  private Optional<String> primalFault(List<ExactCertificate.Type> population, BigFraction value) {
    List<int[]> types = new ArrayList<>();
    BigFraction[] shares = new BigFraction[population.size()];
    FractionSum[] shown = new FractionSum[data.cells().length];
    Arrays.setAll(shown, cell -> new FractionSum());
    for (ExactCertificate.Type member : population) {
      Optional<int[]> type = problem.type(member.levels());
      BigFraction share = Fractions.parse(member.share());
      if (type.isEmpty() || Fractions.sign(share) < 0) {
        return Optional.of("the population has a negative share, or a type that is not allowed");
      }
      for (int cell : problem.types().profile(type.get()).cells()) {
        shown[cell].add(share, BigFraction.ONE);
      }
      shares[types.size()] = share;
      types.add(type.get());
    }
    for (int cell = 0; cell < shown.length; cell++) {
      if (!shown[cell].is(data.cells()[cell])) {
        return Optional.of("the population misses the data's " + problem.graph().cellName(cell));
      }
    }
    for (int i = 0; i < restrictions(); i++) {
      int at = i;
      ExactProblem.Restriction restriction = problem.restrictions().get(i);
      BigFraction excess = mean(types, shares, type -> excess(at, type));
      int sign =
          excess.compareTo(
              kind == Kind.MINIMUM && restriction.isMinimum() ? value : BigFraction.ZERO);
      if (sign > 0 || (sign < 0 && restriction.isEquality())) {
        return Optional.of("the population breaks the assumption '" + restriction.name() + "'");
      }
    }
    return (kind == Kind.MINIMUM
            ? Fractions.sign(value) >= 0
            : target(types, shares).equals(Optional.of(value)))
        ? Optional.empty()
        : Optional.of("the population does not give the stated fraction");
  }

  private Optional<String> dualFault(
      ExactCertificate.Proof proof, BigFraction value, WorkBudget budget) {
    int cells = data.cells().length;
    if (proof.cellPrices().size() != cells || proof.assumptionPrices().size() != restrictions()) {
      return Optional.of("the prices do not match the plan's cells and assumptions");
    }
    BigFraction[] prices =
        Stream.concat(proof.cellPrices().stream(), proof.assumptionPrices().stream())
            .map(Fractions::parse)
            .toArray(BigFraction[]::new);
    if (IntStream.range(0, cells)
        .anyMatch(c -> data.isEmpty(c) && Fractions.sign(prices[c]) != 0)) {
      return Optional.of("an empty cell has a price");
    }
    BigFraction relaxed = BigFraction.ZERO;
    for (int i = 0; i < restrictions(); i++) {
      ExactProblem.Restriction restriction = problem.restrictions().get(i);
      if (!restriction.isEquality() && Fractions.sign(prices[cells + i]) == sign()) {
        return Optional.of("the price of '" + restriction.name() + "' has the wrong sign");
      }
      relaxed = restriction.isMinimum() ? relaxed.add(prices[cells + i]) : relaxed;
    }
    if (!data.dot(prices).equals(isRatio() ? BigFraction.ZERO : value)
        || (kind == Kind.MINIMUM && relaxed.compareTo(BigFraction.MINUS_ONE) < 0)) {
      return Optional.of("the prices do not give the stated fraction");
    }
    return reducedCosts(value, prices).violations(budget).isEmpty()
        ? Optional.empty()
        : Optional.of("the prices fail for some response type");
  }
}
