package bracket.runtime.exact;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Formula;
import bracket.compiler.model.Graph;
import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.results.Affine;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.sample.Sample;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * The observed distribution in fractions.
 *
 * @param cells each cell's probability given its arm
 */
record Frequencies(BigFraction[] cells, BigFraction[] armShares) {
  private static final int MOST_WEIGHTS = 20_000;

  static Frequencies of(CheckedPlan plan, Sample sample) {
    if (plan.data().isTightened()) {
      throw new InexactException("baseline columns give a mean of scores, in floating point");
    } else if (sample.adjustment() != null) {
      throw new InexactException(
          "adjusted probabilities come from a regression, in floating point");
    }
    if (LoadedModel.poolsWeights(Objects.requireNonNull(plan.model()))
        && plan.samples().stream().anyMatch(spec -> spec.weights() != null)) {
      throw new InexactException("the samples' weights are put on one scale in floating point");
    }
    for (ColumnExpression weight :
        plan.samples().stream()
            .flatMap(spec -> Stream.of(spec.weights(), spec.probabilities()))
            .toList()) {
      if (weight != null && !(weight.formula() instanceof Formula.Column)) {
        throw new InexactException("'" + weight.text() + "' is computed in floating point");
      }
    }
    // Counts are whole, so these sums are exact below 2^53.
    Map<Double, Map<Integer, Double>> counts = new HashMap<>();
    for (int row = 0; row < sample.rows() && counts.size() <= MOST_WEIGHTS; row++) {
      counts
          .computeIfAbsent(sample.weights()[row], absent -> new HashMap<>())
          .merge(sample.cells()[row], sample.counts()[row], Double::sum);
    }
    if (counts.size() > MOST_WEIGHTS || sample.units() >= 0x1p53) {
      throw new InexactException("there are too many units or distinct weights to add exactly");
    }
    Graph graph = sample.graph();
    BigDecimal[] mass = new BigDecimal[graph.allCells()];
    Arrays.fill(mass, BigDecimal.ZERO);
    counts.forEach(
        (weight, byCell) -> {
          BigDecimal each = Fractions.decimal(weight);
          byCell.forEach(
              (cell, count) -> mass[cell] = mass[cell].add(each.multiply(new BigDecimal(count))));
        });
    BigFraction[] masses = Arrays.stream(mass).map(Fractions::of).toArray(BigFraction[]::new);
    return normalised(graph, sample.second() == null ? masses : withSecondStage(graph, masses));
  }

  /**
   * Each arm takes its part of the eligible units' mass from all of its group's cells, as in {@link
   * SecondStage}.
   */
  private static BigFraction[] withSecondStage(Graph graph, BigFraction[] masses) {
    BigFraction[] spread = new BigFraction[masses.length];
    Arrays.fill(spread, BigFraction.ZERO);
    int[] eligible =
        IntStream.range(0, masses.length)
            .filter(cell -> Fractions.sign(masses[cell]) != 0 && graph.isEligible(cell))
            .toArray();
    IntUnaryOperator group = graph.observation()::firstStage;
    for (int arm = 0; arm < graph.arms(); arm++) {
      int own = arm;
      int first = group.applyAsInt(arm);
      BigFraction all =
          sum(
              masses,
              Arrays.stream(eligible)
                  .filter(cell -> group.applyAsInt(cell / graph.cells()) == first));
      BigFraction part =
          Fractions.sign(all) == 0
              ? new BigFraction(
                  1L,
                  IntStream.range(0, graph.arms())
                      .map(group)
                      .filter(other -> other == first)
                      .count())
              : sum(masses, Arrays.stream(eligible).filter(cell -> cell / graph.cells() == own))
                  .divide(all);
      for (int cell = first * graph.cells(); cell < (first + 1) * graph.cells(); cell++) {
        if (Fractions.sign(masses[cell]) != 0 && Arrays.binarySearch(eligible, cell) < 0) {
          int copy = graph.cellIn(arm, cell);
          spread[copy] = spread[copy].add(part.multiply(masses[cell]));
        }
      }
    }
    Arrays.stream(eligible).forEach(cell -> spread[cell] = masses[cell]);
    return spread;
  }

  private static Frequencies normalised(Graph graph, BigFraction[] masses) {
    IntPredicate showsShare = graph.observation()::showsArmShare;
    IntPredicate counts =
        IntStream.range(0, graph.arms()).anyMatch(showsShare) ? showsShare : arm -> true;
    BigFraction total =
        sum(
            masses,
            IntStream.range(0, masses.length).filter(cell -> counts.test(cell / graph.cells())));
    BigFraction[] cells = new BigFraction[masses.length];
    BigFraction[] armShares = new BigFraction[graph.arms()];
    for (int arm = 0; arm < armShares.length; arm++) {
      BigFraction size =
          sum(masses, IntStream.range(arm * graph.cells(), (arm + 1) * graph.cells()));
      armShares[arm] = counts.test(arm) ? size.divide(total) : BigFraction.ZERO;
      for (int cell = arm * graph.cells(); cell < (arm + 1) * graph.cells(); cell++) {
        cells[cell] = masses[cell].divide(size);
      }
    }
    return new Frequencies(cells, armShares);
  }

  private static BigFraction sum(BigFraction[] masses, IntStream cells) {
    return cells.mapToObj(cell -> masses[cell]).reduce(BigFraction.ZERO, BigFraction::add);
  }

  boolean isEmpty(int cell) {
    return Fractions.sign(cells[cell]) == 0;
  }

  /** The value of a form in the cells alone. */
  BigFraction of(Affine form) {
    return Fractions.parse(form.constant())
        .add(dot(form.coefficients().stream().map(Fractions::parse).toArray(BigFraction[]::new)));
  }

  BigFraction dot(BigFraction[] byCell) {
    FractionSum sum = new FractionSum();
    for (int cell = 0; cell < cells.length; cell++) {
      sum.add(cells[cell], byCell[cell]);
    }
    return sum.value();
  }
}
