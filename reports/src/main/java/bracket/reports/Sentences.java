package bracket.reports;

import bracket.compiler.model.Scenario;
import bracket.grammar.tree.Words;
import bracket.reports.typeset.Cells;
import bracket.reports.typeset.Labels;
import bracket.reports.typeset.Odds;
import bracket.reports.typeset.TargetScale;
import bracket.reports.typeset.Typeset;
import bracket.runtime.results.FamilyAdjustment;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.PlanSummary;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.results.WeightingSummary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One result in words that claim no more than it does: bounds from a sample are estimates, only an
 * interval speaks of sampling error, and a null that is not rejected is not confirmed.
 */
final class Sentences {
  private final Results run;
  private final boolean sampled;
  private final String level;
  private final String size;

  Sentences(Results run) {
    this.run = run;
    sampled = run.data() == null || run.data().units() != null;
    level = Numbers.percent(run.plan().level());
    size = Numbers.percent(1 - run.plan().level());
  }

  /**
   * Whole sentences, of which the first lacks its capital so that a scenario's name can lead it.
   */
  String of(Result result, PlanSummary.Entry entry) {
    return overall(result, entry) + Typeset.numbers(BaselineWords.comparison(result));
  }

  /**
   * What those sentences must be read with. Other results may need the same, so it stands apart.
   */
  List<String> caveats(Result result, PlanSummary.Entry entry) {
    List<String> caveats = new ArrayList<>(Remarks.of(result, Labels.of(run)));
    if (sampled && lacksInterval(result.finding())) {
      caveats.add("With no confidence interval, the numbers make no allowance for sampling error.");
    }
    if (result.status() == Status.OK && result.finding() instanceof Finding.Test test) {
      if (!isRejected(result, test)) {
        caveats.add(Remarks.NOT_CONFIRMED);
      } else if (entry.words().startsWith("Tests the null that the assumptions hold and ")) {
        caveats.add("The test does not say whether the claim or an assumption is at fault.");
      }
    }
    caveats.addAll(new SubgroupWords(run, result).notesForFindings());
    return caveats.stream().map(Remarks::capitalised).distinct().toList();
  }

  private static boolean lacksInterval(Finding finding) {
    if (finding instanceof Finding.Bound bound) {
      return bound.interval() == null
          && (bound.nearest() == null
                  ? Stream.of(bound.lower(), bound.upper())
                  : Stream.of(bound.nearest().lower(), bound.nearest().upper()))
              .anyMatch(end -> end != null && Double.isFinite(end));
    }
    return finding instanceof Finding.Sweep sweep
        ? sweep.points().stream().anyMatch(point -> lacksInterval(point.finding()))
        : finding instanceof Finding.Breakdown breakdown
            && breakdown.value() != null
            && breakdown.intervalValue() == null;
  }

  /** Within its family, if it has one. */
  private boolean isRejected(Result result, Finding.Test test) {
    return FamilyAdjustment.pValue(result)
        .map(adjusted -> adjusted <= 1 - run.plan().level())
        .orElse(Boolean.TRUE.equals(test.reject()));
  }

  /** Sentences to follow those of {@link #of}; empty if the result has no subgroups. */
  String subgroups(Result result) {
    return new SubgroupWords(run, result).summary();
  }

  private String overall(Result result, PlanSummary.Entry entry) {
    if (result.status() != Status.OK) {
      return missing(result);
    }
    return result
        .finding()
        .accept(
            new Finding.Visitor<>() {
              @Override
              public String visit(Finding.Bound bound) {
                return bound(result, bound, TargetScale.isContrast(entry.formula()));
              }

              @Override
              public String visit(Finding.Test test) {
                return test(result, test);
              }

              @Override
              public String visit(Finding.Sweep sweep) {
                return sweep(sweep);
              }

              @Override
              public String visit(Finding.Breakdown breakdown) {
                return breakdown(breakdown, Odds.measure(result));
              }

              @Override
              public String visit(Finding.Estimate estimate) {
                return estimate(estimate);
              }
            });
  }

  private String estimate(Finding.Estimate estimate) {
    // Reported estimates have standard errors even beside a population table.
    return estimate.se() != null && (sampled || estimate.se() > 0)
        ? "the estimate is "
            + number(estimate.value())
            + ", with standard error "
            + number(estimate.se())
            + "."
        : (sampled ? "the estimate is " : "the value is ") + number(estimate.value()) + ".";
  }

  /** The reason is among the caveats. A rejection of the model comes before all else. */
  private String missing(Result result) {
    String none =
        result.finding() instanceof Finding.Bound ? "there are no bounds." : "there is no answer.";
    String why =
        switch (result.status()) {
          case FAILED -> "this could not be computed.";
          case REFUTED ->
              Remarks.modelTest(result.finding()).filter(Finding.ModelTest::reject).isPresent()
                  ? "the assumptions are rejected, and " + none
                  : "the data do not fit, so " + none;
          case UNDEFINED, OK -> "the result is undefined.";
        };
    if (result.finding() instanceof Finding.Bound bound && bound.nearest() != null) {
      why = withNearest(why, bound.nearest());
    }
    return result.finding() instanceof Finding.Bound bound
            && bound.interval() != null
            && !bound.interval().empty()
        ? why + " The " + level + " confidence interval " + reach(bound.interval()) + "."
        : why;
  }

  private static String withNearest(String why, Finding.Nearest nearest) {
    return why
        + " At the nearest distribution that fits, "
        + (nearest.lower() == null
            ? "the target has no value."
            : nearest.lower().equals(nearest.upper())
                ? "the estimate is " + number(nearest.lower()) + "."
                : "the bounds run " + span(nearest.lower(), nearest.upper()) + ".");
  }

  private String bound(Result result, Finding.Bound bound, boolean contrast) {
    double lower = Objects.requireNonNull(bound.lower());
    double upper = Objects.requireNonNull(bound.upper());
    if (Double.isInfinite(lower) && Double.isInfinite(upper)) {
      return "the bounds are infinite at both ends, and so say nothing.";
    }
    String text =
        answer(bound)
            + (Boolean.FALSE.equals(bound.sharp()) && lower != upper
                ? ", and may not be sharp"
                : "");
    Interval interval = bound.interval();
    if (interval != null) {
      text +=
          (result.scenario().equals(Scenario.BASELINE)
                  ? ". The " + level + " confidence interval "
                  : "; the interval ")
              + reach(interval)
              + (contrast && !interval.empty()
                  ? includesZero(interval.lower(), interval.upper())
                      ? ", and includes zero."
                      : ", and excludes zero."
                  : ".");
    } else {
      text +=
          !sampled && contrast && lower < 0 && upper > 0 ? ", which leaves the sign open." : ".";
    }
    return text;
  }

  /** A point is one number, with its standard error. */
  private String answer(Finding.Bound bound) {
    return Objects.equals(bound.lower(), bound.upper())
        ? (sampled ? "the estimate is " : "the value is ")
            + number(bound.lower())
            + (bound.se() == null ? "" : ", with standard error " + number(bound.se()))
        : (sampled ? "the estimated bounds run " : "the bounds run ")
            + span(bound.lower(), bound.upper());
  }

  /** How far some answers reach together. */
  static String extent(List<Finding.Bound> bounds, boolean sampled) {
    double lowest = bounds.stream().mapToDouble(Finding.Bound::lower).min().orElseThrow();
    double highest = bounds.stream().mapToDouble(Finding.Bound::upper).max().orElseThrow();
    if (lowest == highest) {
      return (sampled ? "the estimate is " : "the value is ") + number(lowest) + ".";
    }
    return (bounds.stream().allMatch(bound -> Objects.equals(bound.lower(), bound.upper()))
            ? (sampled ? "the estimates range " : "the values range ")
            : (sampled ? "the estimated bounds reach " : "the bounds reach "))
        + span(lowest, highest)
        + ".";
  }

  private static String reach(Interval interval) {
    return interval.empty() ? "is empty" : "runs " + span(interval.lower(), interval.upper());
  }

  private static boolean includesZero(@Nullable Double lower, @Nullable Double upper) {
    return lower != null && upper != null && lower <= 0 && upper >= 0;
  }

  private String test(Result result, Finding.Test test) {
    boolean rejected = Boolean.TRUE.equals(test.reject());
    String p = Cells.probability(test.pValue(), result);
    String text =
        sampled || test.pValue() != null
            ? "the null is "
                + Cells.decision(test)
                + " at the "
                + size
                + " level"
                + (p.isEmpty() ? "." : " (p " + (p.startsWith("<") ? p : "= " + p) + ").")
            : "the population table "
                + (rejected ? "contradicts" : "does not contradict")
                + " the null.";
    if (FamilyAdjustment.pValue(result).isPresent()) {
      text +=
          " Within the family \u2018"
              + result.detail(FamilyAdjustment.Name.class).orElseThrow().value()
              + "\u2019 it is "
              + (isRejected(result, test) ? "rejected" : "not rejected")
              + " (adjusted p-value "
              + Cells.adjusted(result)
              + ").";
    }
    return text;
  }

  private String sweep(Finding.Sweep sweep) {
    List<Finding.Point> points =
        sweep.points().stream().filter(point -> point.status() == Status.OK).toList();
    if (points.isEmpty()) {
      return sweep.points().stream()
              .anyMatch(
                  point ->
                      point.finding() instanceof Finding.Bound bound && bound.nearest() != null)
          ? "the data break the assumptions at every point, so the sweep shows only the nearest"
              + " bounds."
          : "no point of the sweep has an answer.";
    }
    int gaps = sweep.points().size() - points.size();
    String rest =
        gaps == 0
            ? ""
            : " There is no answer at " + gaps + " of the " + sweep.points().size() + " points.";
    Finding.Point first = points.get(0);
    Finding.Point last = points.get(points.size() - 1);
    if (first.finding() instanceof Finding.Bound from
        && last.finding() instanceof Finding.Bound to) {
      return "at "
          + at(sweep, first)
          + ", "
          + answer(from)
          + (points.size() == 1 ? "" : ". At " + at(sweep, last) + ", " + answer(to))
          + "."
          + rest;
    }
    List<Finding.Point> rejected =
        points.stream()
            .filter(point -> Boolean.TRUE.equals(((Finding.Test) point.finding()).reject()))
            .toList();
    int count = rejected.size();
    String where;
    if (count == 0 || count == points.size()) {
      where = count == 0 ? "at none of the points computed" : "at every point computed";
    } else if (rejected.equals(points.subList(0, count))) {
      where =
          "at every point computed up to "
              + at(sweep, points.get(count - 1))
              + ", and at none from "
              + at(sweep, points.get(count));
    } else {
      where = "at " + count + " of the " + points.size() + " points computed";
    }
    return (sampled
            ? "at the " + size + " level, the null is rejected "
            : "the population table contradicts the null ")
        + where
        + "."
        + rest;
  }

  private static String at(Finding.Sweep sweep, Finding.Point point) {
    return (Odds.measure(sweep) ? "an odds factor of " : "") + Words.number(point.at());
  }

  private String breakdown(Finding.Breakdown breakdown, boolean byOdds) {
    // Only a share of the population has a smallest value that fits. An entropy starts at zero,
    // and an odds factor at one.
    double start = Objects.requireNonNullElse(breakdown.start(), byOdds ? 1.0 : 0.0);
    String never =
        " at no "
            + (byOdds ? "odds factor" : "relaxation")
            + " above "
            + Numbers.brief(start)
            + ".";
    String measure =
        byOdds
            ? "the odds factor"
            : run.details().stream().anyMatch(WeightingSummary.class::isInstance)
                ? "the entropy"
                : "the share of violators allowed";
    double value = Objects.requireNonNull(breakdown.value());
    String bounds = sampled ? "the estimated bounds " : "the bounds ";
    if (value <= start) {
      return bounds + "support the conclusion" + never;
    }
    String text = bounds + "support the conclusion " + until(measure, value);
    Double byInterval = breakdown.intervalValue();
    if (byInterval == null) {
      return text;
    }
    return text
        + " The "
        + level
        + " confidence interval "
        + (byInterval <= start
            ? "supports it" + never
            : "supports it " + until("that", byInterval));
  }

  private static String until(String measure, double value) {
    return Double.isInfinite(value)
        ? "however far the relaxation goes."
        : "until " + measure + " reaches " + number(value) + ".";
  }

  /** Many answers to one question, too many to read out; {@code what} says what they range over. */
  String across(String what, List<Finding> findings, PlanSummary.Entry entry) {
    List<Finding.Bound> bounds = new ArrayList<>();
    List<Boolean> rejections = new ArrayList<>();
    for (Finding finding : findings) {
      if (finding instanceof Finding.Bound bound && bound.lower() != null) {
        bounds.add(bound);
      } else if (finding instanceof Finding.Test test && test.reject() != null) {
        rejections.add(test.reject());
      }
    }
    int answered = bounds.size() + rejections.size();
    String lead = "Across the " + findings.size() + " " + what + ", ";
    String rest =
        answered == findings.size()
            ? ""
            : " There is no answer in " + (findings.size() - answered) + " of them.";
    if (answered == 0) {
      return lead + "none has an answer.";
    } else if (bounds.isEmpty()) {
      return lead
          + (sampled
              ? "the null is rejected at the " + size + " level in "
              : "the population table contradicts the null in ")
          + Collections.frequency(rejections, true)
          + "."
          + rest;
    }
    List<Interval> intervals =
        bounds.stream().map(Finding.Bound::interval).filter(Objects::nonNull).toList();
    long zero = intervals.stream().filter(i -> includesZero(i.lower(), i.upper())).count();
    return lead
        + extent(bounds, sampled)
        + (intervals.isEmpty() || !TargetScale.isContrast(entry.formula())
            ? ""
            : " Zero lies in "
                + (zero == 0 ? "none" : zero)
                + " of their "
                + intervals.size()
                + " confidence intervals.")
        + rest;
  }

  /**
   * That the data refute the baseline's assumptions, if they do, and whether chance explains it.
   */
  List<String> refutation() {
    List<String> sentences = new ArrayList<>();
    run.details().stream()
        .flatMap(detail -> detail instanceof Fits fits ? fits.scenarios().stream() : Stream.empty())
        .filter(fit -> fit.name().equals(Scenario.BASELINE))
        .map(Fits.Fit::refutation)
        .filter(Objects::nonNull)
        .forEach(refutation -> sentences.add(misfit(refutation.blame())));
    if (sampled && !sentences.isEmpty()) {
      sentences.add(
          run.results().stream()
              .filter(result -> result.scenario().equals(Scenario.BASELINE))
              .flatMap(result -> Remarks.modelTest(result.finding()).stream())
              .findFirst()
              .map(Remarks::weighed)
              .orElse(Remarks.CHANCE));
    }
    return sentences;
  }

  private String misfit(List<String> blamed) {
    return (sampled ? "The sample does not fit " : "The population table refutes ")
        + (blamed.isEmpty()
            ? "the plan's model"
            : blamed.size() == 1
                ? "the assumption " + blamed.get(0)
                : "the assumptions " + Narrative.listed(blamed) + " together")
        + ". The section \u2018Fit to the data\u2019 says how.";
  }

  private static String span(@Nullable Double lower, @Nullable Double upper) {
    return "from " + number(lower) + " to " + number(upper);
  }

  private static String number(@Nullable Double value) {
    return Typeset.numbers(Cells.number(value));
  }
}
