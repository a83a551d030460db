package bracket.runtime.estimates;

import bracket.compiler.estimates.Arithmetic;
import bracket.compiler.estimates.Cone;
import bracket.compiler.estimates.Estimate;
import bracket.compiler.estimates.Estimates;
import bracket.compiler.estimates.SignTest;
import bracket.compiler.estimates.Step;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.driver.Run;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.SignComparison;
import bracket.runtime.results.Status;
import bracket.runtime.results.TestWorkings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The results of estimates and sign tests in one scenario. The failure of one leaves the rest. */
record EstimateResults(Run run, Estimates signs, String scenario, @Nullable Estimation estimation) {
  private static final double PERFECT = 1 - Tolerance.NEGLIGIBLE;

  private Estimation data() {
    return Objects.requireNonNull(estimation);
  }

  private boolean isExact(Estimate estimate) {
    return estimate instanceof Estimate.Computed && run.plan().data().isPopulation();
  }

  Result estimate(Estimate estimate) {
    return estimate.bySource(
        reported ->
            Result.ok(
                estimate.name(), scenario, new Finding.Estimate(reported.value(), reported.se())),
        this::computed);
  }

  private Result computed(Estimate.Computed estimate) {
    Double value = null;
    try {
      value = data().value(estimate);
      Estimation.Uncertainty error = isExact(estimate) ? null : data().uncertainty(estimate);
      return Result.ok(
              estimate.name(),
              scenario,
              error == null
                  ? new Finding.Estimate(value, null)
                  : new Finding.Estimate(
                      value, error.se(), TestWorkings.analytic(null, error.df()).denominatorDf()))
          .noting(data().meaning(estimate))
          .noting(narrowed(estimate))
          .noting(error == null ? List.of() : error.notes());
    } catch (UnavailableException why) {
      return why.result(estimate.name(), scenario, new Finding.Estimate(value, null));
    }
  }

  private List<String> narrowed(Estimate.Computed estimate) {
    Arithmetic arithmetic = signs.arithmetic();
    return Arrays.stream(arithmetic.inputs(estimate.step()))
            .anyMatch(at -> arithmetic.steps().get(at) instanceof Step.Mean m && m.onlySeen())
        ? List.of(
            "Means that involve an outcome are among the selected units, for whom it is seen.")
        : List.of();
  }

  Result test(SignTest test) {
    try {
      return isExact(test.first()) ? exactly(test) : inSample(test);
    } catch (UnavailableException why) {
      return why.result(test.name(), scenario, Finding.Test.none(test.rule().keyword()));
    }
  }

  /** An estimate that a test can use, whose notes are added to the test's. */
  private SignComparison.Term term(Estimate estimate, List<String> notes) {
    Result result = estimate(estimate);
    if (result.status() != Status.OK || !(result.finding() instanceof Finding.Estimate found)) {
      throw new UnavailableException(result.status(), String.valueOf(result.message()))
          .of(estimate.name());
    }

    double se = Objects.requireNonNullElse(found.se(), 0.0);
    if (se == 0 && !isExact(estimate)) {
      throw new UnavailableException("the standard error is zero, so there is no t-statistic")
          .of(estimate.name());
    }
    notes.addAll(result.notes());
    return new SignComparison.Term(
        estimate.name(), Objects.requireNonNull(found.value()), se, found.denominatorDf());
  }

  private Result exactly(SignTest test) {
    List<String> notes = new ArrayList<>();
    double[] at =
        test.nullCone()
            .coordinates(term(test.first(), notes).value(), term(test.second(), notes).value());
    notes.add("A population table has no sampling error: the null is simply true or false.");
    boolean differ = Math.signum(at[0]) * Math.signum(at[1]) < 0;
    return Result.ok(
            test.name(),
            scenario,
            new Finding.Test(test.rule().keyword(), null, null, null, null, differ))
        .noting(notes);
  }

  private Result inSample(SignTest test) {
    List<String> notes = new ArrayList<>();
    SignComparison.Term first = term(test.first(), notes);
    SignComparison.Term second = term(test.second(), notes);
    double correlation = test.correlation();
    SignComparison.Resampled resampled = null;
    if (test.first() instanceof Estimate.Computed a
        && test.second() instanceof Estimate.Computed b) {
      if (test.source().resamples()) {
        Deviations deviations = data().deviations(a, b);
        if (test.source() == SignTest.Source.TRIMMED_BOOTSTRAP) {
          deviations = deviations.trim(first.se(), second.se());
        }
        notes.addAll(deviations.notes());
        correlation = deviations.correlation();
        resampled = deviations.summary();
      } else {
        correlation = data().correlation(a, b);
      }
      if (Math.abs(correlation) > PERFECT) {
        correlation = Math.signum(correlation);
        notes.add("The two estimators are perfectly correlated: their covariance is singular.");
      }
    }
    Cone cone = test.nullCone();
    Cone.Spread spread = cone.spread(first.se(), second.se(), correlation);
    double[] at = cone.coordinates(first.value(), second.value());
    double t1 = at[0] / spread.first();
    double t2 = at[1] / spread.second();
    if (!Double.isFinite(t1) || !Double.isFinite(t2) || Double.isNaN(spread.correlation())) {
      throw new UnavailableException(
          "the estimates do not vary across one of the null's edges, so there is no t-statistic");
    }
    double alpha = run.plan().inference().alpha();
    SignProcedure procedure =
        new SignProcedure(
            test.rule(), alpha, spread.correlation(), SignComparison.denominatorDf(first, second));
    return Result.ok(test.name(), scenario, procedure.test(t1, t2))
        .noting(procedure.caveats())
        .noting(notes)
        .with(
            new SignComparison(
                test.opposite() ? "opposite_sign" : "same_sign",
                first,
                second,
                correlation + 0.0,
                test.source(),
                cone,
                List.of(t1, t2),
                spread.correlation(),
                alpha,
                resampled));
  }
}
