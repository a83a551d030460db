package bracket.runtime.sample;

import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.grammar.source.Suggestions;
import bracket.runtime.numerics.Covariate;
import bracket.runtime.numerics.Regressors;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Numbers;
import bracket.runtime.table.DataError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What an adjustment does to a sample, in words: whom it weights, what it leaves out, why it fails.
 */
public final class AdjustmentNotes {
  /** Fitted chances that differ by less than this are the same. */
  private static final double EQUAL = Tolerance.NEGLIGIBLE;

  private final Sample sample;
  private final Adjustment adjustment;
  private final Graph graph;

  AdjustmentNotes(Sample sample, Adjustment adjustment) {
    this.sample = sample;
    this.adjustment = adjustment;
    graph = sample.graph();
  }

  /** Which population the results concern, unless it is that of all the units. */
  public static Optional<String> population(Sample sample) {
    Adjustment adjustment = sample.adjustment();
    return adjustment == null || sample.graph().arms() > 2
        ? Optional.empty()
        : !sample.graph().hasCovariates()
            ? new AdjustmentNotes(sample, adjustment).population()
            : sample.rowsByBlock().entrySet().stream()
                .flatMap(
                    block ->
                        population(sample.block(block.getValue()))
                            .map(
                                note ->
                                    "Within each covariate cell, as where "
                                        + sample.graph().blocks().name(block.getKey())
                                        + ": "
                                        + note)
                            .stream())
                .findFirst();
  }

  private Optional<String> population() {
    Covariate instrument = adjustment.instrument();
    String covariates = names(adjustment.covariates().stream());
    if (instrument != null) {
      return Optional.of(
          "This concerns the units whose arm '"
              + instrument.name()
              + "' moves, not all units"
              + (covariates.isEmpty()
                  ? "."
                  : ", and weights each value of "
                      + covariates
                      + " by how much it moves them there."));
    }
    double[] indicator = Arrays.stream(sample.arms()).asDoubleStream().toArray();
    DoubleSummaryStatistics chances =
        Arrays.stream(
                Vectors.minus(
                    indicator, adjustment.projection(sample, arm -> true).residual(indicator)))
            .map(chance -> Math.rint(chance / EQUAL) * EQUAL)
            .summaryStatistics();
    return chances.getMax() - chances.getMin() < 2 * EQUAL
        ? Optional.empty()
        : Optional.of(
            "This concerns a reweighted population: 'adjust for' weights each value of "
                + covariates
                + " by the variance of assignment there, and the fitted chance of "
                + graph.armName(1)
                + " runs from "
                + Numbers.brief(chances.getMin())
                + " to "
                + Numbers.brief(chances.getMax())
                + ". Where effects differ between those values, it is neither the average over all"
                + " units nor over the treated. For those, declare a 'covariate' instead.");
  }

  private static String names(Stream<Covariate> covariates) {
    List<String> names = covariates.map(Covariate::name).toList();
    return names.isEmpty() ? "" : Suggestions.quoted(names);
  }

  /** For each category of a factor, its units in each arm. */
  private double[][] units(Covariate factor) {
    double[][] units = new double[factor.categories().size()][graph.arms()];
    IntStream.range(0, sample.rows())
        .forEach(row -> units[(int) factor.values()[row]][sample.arm(row)] += sample.counts()[row]);
    return units;
  }

  /** The categories that have units, but none in some arm. */
  private static int[] incomplete(double[][] units) {
    return IntStream.range(0, units.length)
        .filter(
            c ->
                Arrays.stream(units[c]).anyMatch(n -> n > 0)
                    && Arrays.stream(units[c]).anyMatch(n -> n == 0))
        .toArray();
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    List<Regressors.Regressor> kept = adjustment.projection(sample, arm -> true).kept();
    String idle =
        names(
            adjustment.covariates().stream()
                .filter(c -> !c.isFactor() && kept.stream().noneMatch(r -> r.of().equals(c))));
    if (!idle.isEmpty()) {
      warnings.add(
          "Left out of the adjustment, as constant or collinear with the other covariates: "
              + idle
              + ".");
    }
    for (Covariate factor : adjustment.covariates()) {
      double[][] units =
          factor.isFactor() && adjustment.instrument() == null ? units(factor) : new double[0][];
      int[] lacking = incomplete(units);
      if (lacking.length > 0) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "Only one arm occurs where %s. The results say nothing of those %,.0f units, of"
                    + " %,.0f.",
                Suggestions.list(Arrays.stream(lacking).mapToObj(factor::name).toList()),
                Arrays.stream(lacking).mapToDouble(c -> Arrays.stream(units[c]).sum()).sum(),
                sample.units()));
      }
    }
    return warnings;
  }

  /** Why some arm's probabilities are not identified. */
  DataError failure(String file) {
    String randomized =
        Suggestions.quoted(graph.randomized().stream().map(Variable::name).toList());
    for (Covariate factor : adjustment.covariates()) {
      double[][] units = factor.isFactor() ? units(factor) : new double[0][];
      int[] lacking = incomplete(units);
      if (graph.arms() > 2 && lacking.length > 0) {
        return new DataError(
            file,
            Suggestions.list(
                Arrays.stream(lacking)
                    .mapToObj(
                        c ->
                            factor.name(c)
                                + " has no unit with "
                                + graph.armName(
                                    IntStream.range(0, graph.arms())
                                        .filter(arm -> units[c][arm] == 0)
                                        .findFirst()
                                        .orElseThrow()))
                    .toList()),
            "with more than two arms, 'adjust for' needs every arm in every category; merge"
                + " categories, or leave these out with 'where'");
      }
    }
    // The first covariate with which the fit fails is the one to name.
    List<Covariate> all = adjustment.covariates();
    int enough = 0;
    while (enough < all.size() && isIdentified(all.subList(0, enough))) {
      enough++;
    }
    Covariate instrument = adjustment.instrument();
    return new DataError(
        file,
        enough == 0 && instrument != null
            ? "the instrument '" + instrument.name() + "' is unrelated to " + randomized
            : "given "
                + names(all.stream().limit(enough))
                + ", nothing is left that moves "
                + randomized,
        enough == 0
            ? ""
            : "'"
                + all.get(enough - 1).name()
                + "' under 'adjust for' "
                + (instrument != null
                    ? "accounts for all that the instrument does"
                    : graph.arms() > 2 ? "does not vary within some arm" : "determines the arm"));
  }

  private boolean isIdentified(List<Covariate> some) {
    return new Adjustment(some, adjustment.instrument(), sample.rows())
        .fit(sample).stream().noneMatch(arm -> Double.isNaN(arm.multipliers()[0]));
  }
}
