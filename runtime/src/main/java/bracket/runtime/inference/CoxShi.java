package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.Tails;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.TestWorkings;
import java.util.List;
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
  public TestOutcome test(Hypothesis whole) {
    return judge(
        whole,
        Double.POSITIVE_INFINITY,
        (hypothesis, minimiser) -> {
          int df = degreesOfFreedom(hypothesis, minimiser);
          OptionalDouble divisor =
              df == 1 ? refinement(hypothesis, minimiser) : OptionalDouble.empty();
          return new TestOutcome(
              minimiser.statistic(),
              df,
              pValue(minimiser, df) / divisor.orElse(1),
              new TestWorkings(divisor.isPresent(), null, null, null));
        });
  }

  @Override
  public TestOutcome testNear(Hypothesis whole, double alpha) {
    // A statistic above this is rejected at any possible degrees of freedom, by the chi-squared
    // tail bound of Laurent and Massart (2000).
    int rank = covariance.root().size();
    double ceiling = rank + 2 * Math.sqrt(-rank * Math.log(alpha)) - 2 * Math.log(alpha);
    return judge(
        whole,
        ceiling,
        (hypothesis, minimiser) -> {
          if (pValue(minimiser, 1) / 2 > alpha) {
            return new TestOutcome(
                minimiser.statistic(), null, pValue(minimiser, 1) / 2, TestWorkings.NONE);
          }
          int df = degreesOfFreedom(hypothesis, minimiser);
          double plain = pValue(minimiser, df);
          double divisor =
              df == 1 && plain > alpha / 2 ? refinement(hypothesis, minimiser).orElse(1) : 1;
          return new TestOutcome(minimiser.statistic(), df, plain / divisor, TestWorkings.NONE);
        });
  }

  private static double pValue(Minimiser minimiser, int df) {
    return df == 0 || minimiser.statistic() == 0 ? 1 : Tails.chiSquared(minimiser.statistic(), df);
  }

  private int degreesOfFreedom(Hypothesis hypothesis, Minimiser minimiser) {
    Subspace noisy =
        new Subspace(covariance.root().size(), Tolerance.LENGTH * covariance.largestDeviation());
    Face.normals(hypothesis, minimiser.support())
        .forEach(normal -> noisy.add(Vectors.times(covariance.root(), normal)));
    return noisy.dimension();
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
            .filter(small -> small.equations().stream().noneMatch(this::varies))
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
      if (varies(form) && room > Tolerance.CLEAR * deviation) {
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
