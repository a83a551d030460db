package bracket.reports;

import bracket.reports.typeset.Cells;
import bracket.reports.typeset.Labels;
import bracket.reports.typeset.SubgroupRow;
import bracket.reports.typeset.TargetScale;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.MissingInterval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The subgroups of one result, summed up in words, and the cautions that go with them. */
final class SubgroupWords {
  private static final int NAMED = 4;

  private final Results run;
  private final Result whole;
  private final List<SubgroupRow> rows;
  private final boolean sampled;

  SubgroupWords(Results run, Result whole) {
    this.run = run;
    this.whole = whole;
    rows = SubgroupRow.of(whole, Labels.of(run));
    sampled = run.data() == null || run.data().units() != null;
  }

  /** Sentences to follow those on the overall result; empty if there are no subgroups. */
  String summary() {
    if (rows.isEmpty()) {
      return "";
    }
    List<SubgroupRow> answered = having(Status.OK);
    String lead =
        (answered.size() == rows.size()
                ? " Across the "
                : (answered.size() == 1 ? " In " : " Across ") + answered.size() + " of the ")
            + rows.size()
            + " subgroups by "
            + SubgroupRow.covariates(whole, Labels.of(run))
            + ", ";
    String found =
        answered.isEmpty()
            ? ""
            : lead + (whole.finding() instanceof Finding.Test ? tests(answered) : reach(answered));
    long noted = rows.stream().filter(row -> !row.result().notes().isEmpty()).count();
    return found
        + (gaps().isEmpty() ? "" : " " + gaps())
        + zero()
        + (noted == 0 ? "" : " The table of subgroups has notes on " + noted + " of them.");
  }

  private String reach(List<SubgroupRow> answered) {
    List<Finding.Bound> bounds =
        answered.stream().map(row -> (Finding.Bound) row.result().finding()).toList();
    return Sentences.extent(bounds, sampled);
  }

  private String tests(List<SubgroupRow> answered) {
    List<SubgroupRow> rejected =
        answered.stream()
            .filter(row -> Boolean.TRUE.equals(((Finding.Test) row.result().finding()).reject()))
            .toList();
    String where = rejected.isEmpty() ? "none" : rejected.size() + named(rejected);
    return sampled
        ? "the null is rejected at the "
            + Numbers.percent(1 - run.plan().level())
            + " level in "
            + where
            + "."
        : "the population table contradicts the null in " + where + ".";
  }

  /** How many subgroups lack an answer or an interval, and why; empty if none does. */
  String gaps() {
    List<String> counts = new ArrayList<>();
    for (Status status : Status.values()) {
      List<SubgroupRow> some = having(status);
      if (status != Status.OK && !some.isEmpty()) {
        counts.add(
            some.size()
                + (status == Status.FAILED ? " " : some.size() == 1 ? " is " : " are ")
                + Cells.status(status)
                + named(some));
      }
    }
    long lacking =
        rows.stream().filter(row -> row.result().detail(MissingInterval.class).isPresent()).count();
    if (lacking > 0) {
      counts.add("the interval failed in " + lacking);
    }
    long rejected =
        rows.stream()
            .flatMap(row -> Remarks.modelTest(row.result().finding()).stream())
            .filter(Finding.ModelTest::reject)
            .count();
    if (rejected > 0) {
      counts.add("the model's test rejects the assumptions in " + rejected);
    }
    return counts.isEmpty()
        ? ""
        : "Of the " + rows.size() + " subgroups, " + Narrative.listed(counts) + ".";
  }

  private String zero() {
    List<Interval> intervals = intervals().filter(interval -> !interval.empty()).toList();
    if (intervals.isEmpty()
        || run.plan()
            .find("bound", whole.name())
            .filter(entry -> TargetScale.isContrast(entry.formula()))
            .isEmpty()) {
      return "";
    }
    long holding =
        intervals.stream()
            .filter(i -> Objects.requireNonNull(i.lower()) <= 0)
            .filter(i -> Objects.requireNonNull(i.upper()) >= 0)
            .count();
    return " Zero lies in "
        + (holding == 0 ? "none" : holding)
        + " of the subgroups' "
        + intervals.size()
        + " confidence intervals.";
  }

  /** What the summary must be read with. */
  private List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    if (sampled && !rows.isEmpty() && whole.finding() instanceof Finding.Test) {
      caveats.add("The subgroups' p-values are not adjusted for multiplicity.");
    } else if (intervals().findAny().isPresent()) {
      caveats.add(SubgroupRow.UNADJUSTED);
    }
    return caveats;
  }

  /** Those caveats, and the notes of subgroups whose bounds are not to be reported. */
  List<String> notesForFindings() {
    return Stream.concat(
            caveats().stream(),
            rows.stream().flatMap(row -> Remarks.preferringInterval(row.result())).distinct())
        .toList();
  }

  /** How to read the table of subgroups. */
  List<String> cautions() {
    List<String> cautions = caveats();
    if (!having(Status.REFUTED).isEmpty()) {
      cautions.add(
          "A subgroup is refuted if its own units do not fit, or those that an assumption ties to"
              + " them.");
    }
    if (!whole.notes().isEmpty()) {
      cautions.add("A note that every subgroup shares with the overall result is not repeated.");
    }
    return cautions;
  }

  private Stream<Interval> intervals() {
    return rows.stream().flatMap(row -> row.result().interval().stream());
  }

  private List<SubgroupRow> having(Status status) {
    return rows.stream().filter(row -> row.result().status() == status).toList();
  }

  private static String named(List<SubgroupRow> some) {
    return some.size() > NAMED
        ? ""
        : " (" + String.join("; ", some.stream().map(SubgroupRow::label).toList()) + ")";
  }
}
