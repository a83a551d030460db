package bracket.runtime.exact;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Formula;
import bracket.compiler.model.Graph;
import bracket.runtime.results.Affine;
import bracket.runtime.sample.Sample;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * The observed distribution in fractions.
 *
 * @param cells each cell's probability given its arm
 */
record Frequencies(BigFraction[] cells, BigFraction[] armShares) {
  private static final int MOST_WEIGHTS = 20_000;

  static Frequencies of(DataSpec spec, Sample sample) {
    if (spec.isTightened()) {
      throw new InexactException("baseline columns give a mean of scores, in floating point");
    } else if (sample.adjustment() != null) {
      throw new InexactException(
          "adjusted probabilities come from a regression, in floating point");
    }
    for (ColumnExpression weight : Arrays.asList(spec.weights(), spec.probabilities())) {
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
    BigFraction total = sum(mass, 0, mass.length);
    BigFraction[] cells = new BigFraction[mass.length];
    BigFraction[] armShares = new BigFraction[graph.arms()];
    for (int arm = 0; arm < armShares.length; arm++) {
      BigFraction size = sum(mass, arm * graph.cells(), (arm + 1) * graph.cells());
      armShares[arm] = size.divide(total);
      for (int cell = arm * graph.cells(); cell < (arm + 1) * graph.cells(); cell++) {
        cells[cell] = Fractions.of(mass[cell]).divide(size);
      }
    }
    return new Frequencies(cells, armShares);
  }

  private static BigFraction sum(BigDecimal[] mass, int from, int to) {
    return Fractions.of(Arrays.stream(mass, from, to).reduce(BigDecimal.ZERO, BigDecimal::add));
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
    BigFraction sum = BigFraction.ZERO;
    for (int cell = 0; cell < cells.length; cell++) {
      sum = sum.add(cells[cell].multiply(byCell[cell]));
    }
    return sum;
  }
}
