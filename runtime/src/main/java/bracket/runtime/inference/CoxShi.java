package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.Tails;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.TestWorkings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;

/**
 * The conditional chi-squared test of Cox and Shi (2023). The statistic is the squared distance
 * from the estimate to the hypothesis; its degrees of freedom are the rank of the covariance in the
 * directions normal to the smallest face that holds the nearest point. Neither depends on how the
 * hypothesis is written.
 */
final class CoxShi implements Tester {

  private final CellCovariance covariance;
  private final boolean refine;
  private final Map<List<Double>, Double> ceilings = new HashMap<>();
  private List<int[]> lastTypes = List.of();

  CoxShi(CellCovariance covariance, boolean refine) {
    this.covariance = covariance;
    this.refine = refine;
  }

  /**
   * Projects the estimate onto the hypothesis, rescaling wide rows until the projection is valid
   * (see {@link WideRows}), and applies {@code outcome} to the result.
   */
  private TestOutcome judge(
      Hypothesis whole, double ceiling, BiFunction<Hypothesis, Minimiser, TestOutcome> outcome) {
    WideRows rows = new WideRows(whole, covariance.empty());
    while (true) {
      Hypothesis hypothesis = rows.hypothesis();
      Optional<Minimiser> found =
          minimise(hypothesis, rows.isMagnified() ? Double.POSITIVE_INFINITY : ceiling);
      if (found.isEmpty() || !rows.lengthen(found.get())) {
        return found
            .map(nearest -> outcome.apply(hypothesis, nearest))
            .orElse(TestOutcome.IMPOSSIBLE);
      }
    }
  }

  private Optional<Minimiser> minimise(Hypothesis hypothesis, double ceiling) {
    Optional<Minimiser> found;
    try {
      found = Minimiser.find(hypothesis, covariance, lastTypes, ceiling);
    } catch (UnsolvedException retried) {
      found =
          Minimiser.find(
              hypothesis,
              covariance,
              lastTypes.isEmpty() ? anyTypes(hypothesis) : List.of(),
              ceiling);
    }
    found.ifPresent(minimiser -> lastTypes = minimiser.types());
    return found;
  }

  private List<int[]> anyTypes(Hypothesis hypothesis) {
    return hypothesis
        .furthest(hypothesis.lift(covariance.estimate()), covariance.empty(), hypothesis.rows())
        .stream()
        .map(Column::type)
        .filter(Objects::nonNull)
        .toList();
  }

  @Override
  public void startFrom(List<int[]> types) {
    lastTypes = types;
  }

  @Override
  public TestOutcome test(Hypothesis whole) {
    return judge(
        whole, Double.POSITIVE_INFINITY, (hypothesis, nearest) -> outcome(hypothesis, nearest, 0));
  }

  @Override
  public TestOutcome testNear(Hypothesis whole, double alpha, double allowance) {
    int rank = covariance.root().size();
    // No degrees of freedom would save a statistic above this (Laurent and Massart 2000).
    double ceiling = rank + 2 * Math.sqrt(-rank * Math.log(alpha)) - 2 * Math.log(alpha);
    CellCorrections corrections = covariance.corrections();
    return judge(
        whole,
        corrections == null
            ? ceiling
            : ceilings.computeIfAbsent(
                List.of(alpha, allowance), absent -> corrections.ceiling(rank, alpha, allowance)),
        (hypothesis, nearest) -> {
          double statistic = nearest.statistic();
          double least = Tails.hotelling(statistic, 1, Double.POSITIVE_INFINITY) / 2;
          return least > alpha
              ? new TestOutcome(statistic, null, least, TestWorkings.NONE)
              : outcome(hypothesis, nearest, alpha / 2);
        });
  }

  /** A basis of some forms, as far as they vary. */
  private List<double[]> varying(List<double[]> forms) {
    Subspace noisy =
        new Subspace(covariance.root().size(), Tolerance.LENGTH * covariance.largestDeviation());
    List<double[]> basis = new ArrayList<>();
    for (double[] form : forms) {
      if (noisy.add(Vectors.times(covariance.root(), form))) {
        basis.add(form);
      }
    }
    return basis;
  }

  /**
   * The refinement at most halves a p-value, so it is skipped for one that is at most {@code
   * settled}.
   */
  private TestOutcome outcome(Hypothesis hypothesis, Minimiser nearest, double settled) {
    List<double[]> all = Face.normals(hypothesis, nearest.support());
    List<double[]> normals =
        varying(all.stream().map(normal -> covariance.live(normal, nearest.point())).toList());
    // A null can also fail only by leaving occupied cells empty.
    normals = normals.isEmpty() && nearest.statistic() > 0 ? varying(all) : normals;
    int df = normals.size();
    CellCorrections corrections = covariance.corrections();
    double denominatorDf =
        corrections == null ? Double.POSITIVE_INFINITY : corrections.denominatorDf(normals);
    double statistic = covariance.statistic(nearest, df);
    double plain = Tails.hotelling(statistic, df, denominatorDf);
    OptionalDouble divisor =
        df == 1 && plain >= settled ? refinement(hypothesis, nearest) : OptionalDouble.empty();
    return new TestOutcome(
        statistic,
        df,
        plain / divisor.orElse(1),
        TestWorkings.analytic(divisor.isPresent(), denominatorDf));
  }

  /**
   * With one inequality binding, the p-value is divided by {@code 2 Phi(tau)}, where tau is the
   * least {@code slack / (sd (1 - correlation))} of the others.
   */
  private OptionalDouble refinement(Hypothesis hypothesis, Minimiser minimiser) {
    if (!refine || minimiser.statistic() == 0) {
      return OptionalDouble.empty();
    }
    // If an equality has positive variance, it is the one binding constraint. It is two-sided, so
    // the refinement does not apply.
    Optional<List<double[]>> inequalities =
        Inequalities.of(hypothesis)
            .filter(
                small ->
                    small.equations().stream()
                        .noneMatch(form -> varies(covariance.live(form, minimiser.point()))))
            .flatMap(Inequalities::facets);
    if (inequalities.isEmpty()) {
      return OptionalDouble.empty();
    }
    double tau = Double.POSITIVE_INFINITY;
    for (double[] form : inequalities.get()) {
      double deviation = covariance.deviation(form);
      double slack = Vectors.dot(form, minimiser.point());
      // The estimate lies sqrt(T) deviations from the minimiser, along the binding normal.
      double room =
          deviation
              - (slack - Vectors.dot(form, covariance.estimate()))
                  / Math.sqrt(minimiser.statistic());
      if (varies(covariance.live(form, minimiser.point())) && room > Tolerance.CLEAR * deviation) {
        tau = Math.min(tau, Math.max(0, slack) / room);
      }
    }
    return OptionalDouble.of(2 * (1 - Tails.normal(tau)));
  }

  private boolean varies(double[] form) {
    return covariance.deviation(form)
        > Tolerance.LENGTH * covariance.largestDeviation() * Vectors.norm(form);
  }
}
