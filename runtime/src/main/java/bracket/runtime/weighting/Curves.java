package bracket.runtime.weighting;

import bracket.compiler.model.Method;
import bracket.compiler.model.Scenario;
import bracket.compiler.weighting.Request;
import bracket.compiler.weighting.Score;
import bracket.compiler.weighting.Weighting;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sweeps and breakdown points in entropy. */
record Curves(Weighting plan, Calibration calibration, Answers answers) {
  private static final int MARKS = 6;
  private static final double MARKS_APART = 0.035;
  // No fitted probability is so near 0 or 1 that this leaves it short of both.
  private static final double BOUNDLESS = 1e9;
  private static final int SECTIONS = 12;
  private static final int REFINEMENTS = 3;

  List<Answers.Ask> asks(Request.Sweep sweep) {
    return sweep.points().stream().map(at -> ask(sweep.subject(), sweep.relaxing(), at)).toList();
  }

  private Answers.Ask ask(Request.Subject subject, List<Score> relaxing, double entropy) {
    return new Answers.Ask(
        subject, Scenario.BASELINE, calibration.query(subject, relaxing, entropy));
  }

  Result sweep(Request.Sweep sweep, Function<Answers.Ask, Result> answered) {
    List<Result> results = asks(sweep).stream().map(answered).toList();
    List<Finding.Point> points = new ArrayList<>();
    Map<String, List<Double>> noted = new LinkedHashMap<>();
    for (int i = 0; i < results.size(); i++) {
      Result result = results.get(i);
      double at = sweep.points().get(i);
      points.add(new Finding.Point(at, result.status(), result.message(), result.finding()));
      Answers.remarks(result)
          .forEach(note -> noted.computeIfAbsent(note, n -> new ArrayList<>()).add(at));
    }
    List<String> names = plan.names(sweep.relaxing());
    return Result.ok(
            sweep.name(),
            Scenario.BASELINE,
            new Finding.Sweep(
                sweep.subject().name(),
                names,
                "entropy of " + String.join(", ", names),
                points,
                marks(sweep)))
        .noting(
            noted.entrySet().stream()
                .map(
                    e ->
                        (e.getValue().size() == points.size()
                                ? ""
                                : "First at " + Numbers.brief(e.getValue().get(0)) + ": ")
                            + e.getKey())
                .toList());
  }

  /**
   * The strongest predictor, and the strongest within the sweep that are far enough apart to read.
   */
  private List<Finding.Mark> marks(Request.Sweep sweep) {
    double from = sweep.points().get(0);
    double to = sweep.points().get(sweep.points().size() - 1);
    List<Finding.Mark> shown = new ArrayList<>();
    for (Finding.Mark mark : calibration.marks(sweep.subject().target(), sweep.relaxing())) {
      if (shown.isEmpty()
          || (shown.size() < MARKS
              && mark.at() >= from
              && mark.at() <= to
              && shown.get(shown.size() - 1).at() - mark.at() > MARKS_APART * (to - from))) {
        shown.add(mark);
      }
    }
    return shown;
  }

  Result breakdown(Request.Breakdown breakdown) {
    Request.Bound bound = breakdown.bound();
    List<String> names = plan.names(breakdown.relaxing());
    Result start = answers.plain(ask(bound, breakdown.relaxing(), 0));
    if (start.status() != Status.OK) {
      return Result.not(
          start.status(),
          Objects.requireNonNull(start.message()),
          breakdown.name(),
          Scenario.BASELINE,
          new Finding.Breakdown(bound.name(), names, null, null, null));
    }
    double value = firstLost(breakdown);
    List<Finding.Mark> marks = calibration.marks(bound.target(), breakdown.relaxing());
    List<String> notes = new ArrayList<>();
    if (value == 0) {
      notes.add("The conclusion does not hold even at an entropy of zero.");
    } else if (Double.isInfinite(value)) {
      notes.add("The conclusion holds however far the assumptions are relaxed.");
    } else {
      notes.addAll(answers.plain(ask(bound, breakdown.relaxing(), value)).notes());
      marks.stream()
          .findFirst()
          .ifPresent(
              mark ->
                  notes.add(
                      "For scale, omitting '"
                          + mark.label()
                          + "' gives an entropy of "
                          + Numbers.brief(mark.at())
                          + ", the most of any predictor."));
    }
    Double byInterval =
        bound.method().kind() == Method.Kind.NONE ? null : lostByInterval(breakdown, value, notes);
    return Result.ok(
            breakdown.name(),
            Scenario.BASELINE,
            new Finding.Breakdown(bound.name(), names, value, null, byInterval))
        .with(new Benchmarks(marks))
        .noting(notes);
  }

  /** How far a range is from losing the conclusion, which holds while this is positive. */
  private static double margin(Request.Breakdown breakdown, double lower, double upper) {
    return breakdown.isAbove() ? lower - breakdown.value() : breakdown.value() - upper;
  }

  /** The bounds only widen with the entropy, so bisection finds the first loss. */
  private double firstLost(Request.Breakdown breakdown) {
    DoublePredicate holds =
        entropy -> {
          Range range =
              answers
                  .bounds(calibration.query(breakdown.bound(), breakdown.relaxing(), entropy))
                  .range();
          // A margin that is only rounding to begin with supports nothing.
          Range excess = range.minus(breakdown.value());
          return margin(breakdown, range.lower(), range.upper()) > 0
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
    double precision = breakdown.bound().isJoint() ? 1e-4 : 1e-11;
    for (int round = 0; round < 80 && high - low > precision * high; round++) {
      double middle = (low + high) / 2;
      if (holds.test(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /**
   * The interval holds the bounds, so it loses the conclusion no later than they do. It need not
   * widen steadily, so each round looks at many entropies and closes in on the first loss.
   */
  private @Nullable Double lostByInterval(
      Request.Breakdown breakdown, double value, List<String> notes) {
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
      List<Answers.Ask> asks =
          Arrays.stream(at)
              .mapToObj(entropy -> ask(breakdown.bound(), breakdown.relaxing(), entropy))
              .toList();
      Map<Answers.Ask, Result> results = answers.answer(asks);
      int lost = 0;
      for (; lost <= SECTIONS; lost++) {
        Result result = Objects.requireNonNull(results.get(asks.get(lost)));
        Interval interval = ((Finding.Bound) result.finding()).interval();
        if (interval == null || interval.lower() == null || interval.upper() == null) {
          notes.add("Too many subsamples gave no bounds to tell where the interval loses it.");
          return null;
        }
        if (margin(breakdown, interval.lower(), interval.upper()) <= 0) {
          break;
        }
      }
      if (lost > SECTIONS) {
        return high;
      }
      low = at[Math.max(0, lost - 1)];
      high = at[lost];
    }
    return high;
  }
}
