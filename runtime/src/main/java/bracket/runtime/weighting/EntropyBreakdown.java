package bracket.runtime.weighting;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Question;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.Weighting;
import bracket.runtime.driver.Loss;
import bracket.runtime.numerics.Bisection;
import bracket.runtime.results.Benchmarks;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.OddsUsed;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;

/**
 * Finds the least entropy, or odds factor, at which a conclusion is lost. A factor is searched for
 * by its logarithm, which like an entropy starts at zero.
 */
record EntropyBreakdown(
    Weighting plan,
    EntropyCalibration calibration,
    WeightingResults answers,
    Analysis.Breakdown<Contrast> breakdown) {
  // At this entropy every fitted probability strictly between 0 and 1 can reach both.
  private static final double BOUNDLESS = 1e9;
  private static final int SECTIONS = 12;
  private static final int REFINEMENTS = 3;

  /**
   * At this logarithm of an odds factor, a mean is as near its extreme outcome as doubles can tell.
   */
  private static final double BOUNDLESS_ODDS = 40;

  /** What a point of the search is to the plan. */
  private double amount(double at) {
    return breakdown.byOdds()
        ? StrictMath.exp(Double.isInfinite(at) ? at : Math.min(at, BOUNDLESS_ODDS))
        : at;
  }

  private WeightingResults.Ask ask(double entropy) {
    Question.Bound<Contrast> bound = breakdown.bound();
    return new WeightingResults.Ask(
        bound,
        WeightingResults.SEARCH,
        calibration.query(
            bound.target(),
            plan.relaxed(breakdown.relaxing(), amount(entropy), breakdown.byOdds())));
  }

  Loss byBounds() {
    Result start = answers.plain(ask(0));
    if (start.status() != Status.OK) {
      return Loss.none(start.status(), start.message());
    }
    double value = firstLost();
    List<Finding.Mark> marks =
        breakdown.byOdds()
            ? List.of()
            : calibration.marks(breakdown.bound().target(), plan.scores(breakdown.relaxing()));
    Loss loss =
        Loss.at(amount(value), null)
            .with(breakdown.byOdds() ? new OddsUsed.Measure() : new Benchmarks(marks));
    if (value == 0) {
      return loss.noting(
          "The conclusion does not hold even at "
              + (breakdown.byOdds() ? "an odds factor of one." : "an entropy of zero."));
    } else if (Double.isInfinite(value)) {
      return loss;
    }
    for (String note : answers.plain(ask(value)).notes()) {
      loss = loss.noting(note);
    }
    return marks.isEmpty()
        ? loss
        : loss.noting(
            "For scale, omitting '"
                + marks.get(0).label()
                + "' gives an entropy of "
                + Numbers.brief(marks.get(0).at())
                + ", the most of any predictor.");
  }

  /** The bounds only widen with the entropy, so bisection finds the first loss. */
  private double firstLost() {
    DoublePredicate holds =
        entropy -> {
          Range range = answers.bounds(ask(entropy).query()).range();
          // At zero entropy, a margin within rounding error does not support the conclusion.
          Range excess = range.minus(breakdown.value());
          return breakdown.margin(range.lower(), range.upper()) > 0
              && (entropy > 0 || (breakdown.isAbove() ? excess.lower() : excess.upper()) != 0);
        };
    if (!holds.test(0)) {
      return 0;
    }
    double low = 0;
    double high = 1.0 / 16;
    while (holds.test(high)) {
      if (high > BOUNDLESS) {
        return Double.POSITIVE_INFINITY;
      }
      low = high;
      high *= high < 16 ? 2 : 1024;
    }
    double precision = breakdown.bound().target().isJoint() ? 1e-4 : Tolerance.WORKING;
    return new Bisection(low, high).narrowed(80, precision, holds).fails();
  }

  /**
   * The confidence interval is not monotone in the entropy, so bisection could miss the first loss.
   * Each round scans a grid and refines the first step at which the conclusion is lost.
   */
  Loss byInterval(Loss loss) {
    double value = breakdown.byOdds() ? StrictMath.log(loss.byBounds()) : loss.byBounds();
    double low = 0;
    double high = value;
    for (int round = 0;
        round < REFINEMENTS + (Double.isFinite(value) ? 0 : 1) && high > 0;
        round++) {
      double[] at = new double[SECTIONS + 1];
      for (int k = 0; k <= SECTIONS; k++) {
        double even = k == SECTIONS ? high : low + (high - low) * k / SECTIONS;
        at[k] =
            Double.isFinite(high)
                ? even
                : k == 0 ? 0 : k == SECTIONS ? BOUNDLESS : Math.scalb(1.0, k - 8);
      }
      List<WeightingResults.Ask> asks = Arrays.stream(at).mapToObj(this::ask).toList();
      Map<WeightingResults.Ask, Result> results = answers.answer(asks);
      int lost = 0;
      for (; lost <= SECTIONS; lost++) {
        Result result = Objects.requireNonNull(results.get(asks.get(lost)));
        Interval interval = result.interval().orElse(null);
        if (interval == null || interval.lower() == null || interval.upper() == null) {
          return loss.noting(
              breakdown.bound().method().kind().draws()
                  ? "Too many subsamples gave no bounds to tell where the interval loses it."
                  : "The bound has no interval, so it is not known where one would lose it.");
        }
        if (breakdown.margin(interval.lower(), interval.upper()) <= 0) {
          break;
        }
      }
      if (lost > SECTIONS) {
        break;
      }
      low = at[Math.max(0, lost - 1)];
      high = at[lost];
    }
    return loss.withInterval(amount(high));
  }
}
