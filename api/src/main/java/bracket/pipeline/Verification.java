package bracket.pipeline;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Model;
import bracket.compiler.model.Scenario;
import bracket.compiler.plan.CheckedPlan;
import bracket.grammar.source.Suggestions;
import bracket.reports.typeset.TerminalText;
import bracket.runtime.Summaries;
import bracket.runtime.data.DataSource;
import bracket.runtime.data.Loader;
import bracket.runtime.exact.Audit;
import bracket.runtime.exact.Audit.Outcome;
import bracket.runtime.results.ActiveTerms;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Digest;
import bracket.runtime.results.PlanSummary;
import bracket.runtime.results.Slacks;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A referee's check of a results file against its plan and data. */
public final class Verification {
  /** Fields that are checked, or that hold no finding. */
  private static final Set<String> OF_A_RUN =
      Set.of("format", "plan", "data", "results", "warnings", "exact_bounds", "fit", Digest.KEY);

  private static final Set<String> OF_A_BOUND =
      Set.of(
          "name",
          "scenario",
          "kind",
          "status",
          "message",
          "lower",
          "upper",
          "sharp",
          "notes",
          "exact",
          "not_exact",
          "certificate");

  /** One thing that was looked at. */
  private record Line(Outcome outcome, String subject, String text) {}

  private final JsonNode stored;
  private final List<Line> lines = new ArrayList<>();

  /** For each field of a bound that could not be checked, the bounds that have it. */
  private final Map<String, List<String>> leftOver = new LinkedHashMap<>();

  private int checkedResults;
  private boolean hasOtherData;

  private Verification(JsonNode stored) {
    this.stored = stored;
  }

  public static Verification of(PlanFile file, DataSource source, Path results) {
    Verification verification = new Verification(StoredResults.read(results));
    verification.check(file.plan(), source);
    return verification;
  }

  public boolean anyRejected() {
    return lines.stream().anyMatch(line -> line.outcome() == Outcome.REJECTED);
  }

  /** Whether nothing was rejected, and some result was checked. */
  public boolean holds() {
    return !anyRejected() && checkedResults > 0;
  }

  private void check(CheckedPlan plan, DataSource source) {
    PlanSummary summary = Summaries.of(plan);
    String fingerprint = summary.fingerprint();
    if (!expect(
        "plan",
        fingerprint.equals(stored.at("/plan/fingerprint").asText()),
        fingerprint,
        "these results come from another plan: its fingerprint differs")) {
      return;
    }
    if (stored.at("/plan/level").asDouble() != summary.level()) {
      add(Outcome.REJECTED, "'level'", "it is not the plan's");
    }
    Model model = plan.model();
    Audit audit = plan.modelToRun().isEmpty() ? null : new Audit(plan, source);
    if ((audit != null || stored.has("data")) && !checkData(audit, plan, source)) {
      return;
    }
    Set<List<String>> expected = new LinkedHashSet<>();
    for (Scenario<List<Assumption>> scenario :
        model == null ? List.<Scenario<List<Assumption>>>of() : model.scenarios()) {
      Objects.requireNonNull(model)
          .analysis()
          .bounds()
          .forEach(bound -> expected.add(List.of(bound.name(), scenario.name())));
    }
    for (JsonNode result : stored.path("results")) {
      List<String> key = List.of(result.path("name").asText(), result.path("scenario").asText());
      String kind = result.path("kind").asText();
      if (audit != null && kind.equals("bound") && expected.remove(key)) {
        checkBound(audit, result, subject(key));
      } else if ((audit != null && kind.equals("bound")) || result.has("exact")) {
        add(Outcome.REJECTED, subject(key), "the plan has no such bound, or it is stated twice");
      } else {
        add(Outcome.UNCHECKED, subject(key), "this " + kind + " has no certificate");
      }
    }
    expected.forEach(key -> add(Outcome.REJECTED, subject(key), "it is missing from the results"));
    leftOver.forEach(
        (field, bounds) ->
            add(Outcome.UNCHECKED, "'" + field + "'", "of " + Suggestions.list(bounds)));
    checkRun(audit);
    checkDigest();
  }

  private void checkDigest() {
    if (!stored.has(Digest.KEY)) {
      add(Outcome.UNCHECKED, "'digest'", "it is missing, so an edit to the above would not show");
      return;
    }
    expect(
        "'digest'",
        StoredResults.digest(stored).value().equals(stored.get(Digest.KEY).asText()),
        "it matches the findings, which rules out a stray edit but does not prove them right",
        "a finding was changed after the run wrote this file");
  }

  private static String subject(List<String> key) {
    return key.get(0) + (key.get(1).equals(Scenario.BASELINE) ? "" : " (" + key.get(1) + ")");
  }

  private boolean checkData(@Nullable Audit audit, CheckedPlan plan, DataSource source) {
    DataSummary summary =
        audit != null ? audit.data() : Loader.load(source, plan.data(), List.of()).summary();
    JsonNode data = stored.path("data");
    List<DataSummary> samples = summary.samples() == null ? List.of() : summary.samples();
    boolean hold = true;
    for (int s = 0; s < samples.size(); s++) {
      hold &=
          checkSample(
              "data " + samples.get(s).name(), samples.get(s), data.path("samples").path(s), true);
    }
    return hold && checkSample("data", summary, data, audit != null);
  }

  private boolean checkSample(
      String subject, DataSummary summary, JsonNode data, boolean isCounted) {
    if (!summary.sha256().equals(data.path("sha256").asText())) {
      add(Outcome.REJECTED, subject, "these results come from other data: the SHA-256 differs");
      hasOtherData = true;
      return false;
    }
    JsonNode counted = StoredResults.stored(summary);
    List<String> fields =
        new ArrayList<>(List.of("name", "rows_read", "rows_used", "units", "clusters", "dropped"));
    if (data.has("arms")) {
      fields.addAll(List.of("units_dropped", "arms"));
    } else {
      // Earlier versions counted only the rows that were dropped.
      counted.path("dropped").forEach(cause -> ((ObjectNode) cause).remove("units"));
    }
    return expect(
        subject,
        !isCounted
            || fields.stream().allMatch(field -> counted.path(field).equals(data.path(field))),
        "SHA-256 " + summary.sha256(),
        "the rows are not counted as they are in the file");
  }

  private void checkBound(Audit audit, JsonNode result, String subject) {
    Audit.Stated stated;
    try {
      stated = StoredResults.bound(result);
    } catch (StoredResults.Malformed e) {
      add(Outcome.REJECTED, subject, String.valueOf(e.getMessage()));
      return;
    }
    Audit.Verdict verdict = audit.judge(stated);
    Optional<ActiveTerms> terms = audit.terms(stated.scenario(), stated.name());
    if (verdict.outcome() != Outcome.REJECTED
        && result.has("closed_form")
        && terms.isPresent()
        && !StoredResults.holds(result.get("closed_form"), terms.get())) {
      verdict = new Audit.Verdict(Outcome.REJECTED, "'closed_form' is not what the data give");
    }
    add(verdict.outcome(), subject, verdict.text());
    if (verdict.outcome() == Outcome.VERIFIED || verdict.outcome() == Outcome.AGREES) {
      checkedResults++;
      Map<String, Boolean> checked =
          Map.of(
              "closed_form", terms.isPresent(),
              "attained_by", verdict.outcome() == Outcome.VERIFIED,
              "stratum_share", audit.share(stated.scenario(), stated.name()).isPresent());
      for (String field : (Iterable<String>) result::fieldNames) {
        if (!OF_A_BOUND.contains(field) && !checked.getOrDefault(field, false)) {
          leftOver.computeIfAbsent(field, absent -> new ArrayList<>()).add(subject);
        }
      }
    }
  }

  private void checkRun(@Nullable Audit audit) {
    if (stored.path("exact_bounds").asDouble()
        != stored
            .path("results")
            .valueStream()
            .filter(result -> result.has("certificate"))
            .count()) {
      add(Outcome.REJECTED, "'exact_bounds'", "it is not the number of certificates");
    }
    if (audit != null) {
      stored.at("/fit/scenarios").forEach(fit -> checkFit(audit, fit));
    }
    Optional<Slacks> slacks = audit == null ? Optional.empty() : audit.slacks();
    for (String field : (Iterable<String>) stored::fieldNames) {
      if (field.equals("implications") && slacks.isPresent()) {
        boolean same = StoredResults.holds(stored.get(field), slacks.get());
        add(
            same ? Outcome.AGREES : Outcome.REJECTED,
            "'implications'",
            same ? "derived and evaluated afresh" : "they are not what the plan and data give");
      } else if (!OF_A_RUN.contains(field)) {
        add(Outcome.UNCHECKED, "'" + field + "'", "it has no certificate");
      }
    }
  }

  private void checkFit(Audit audit, JsonNode fit) {
    String name = fit.path("name").asText();
    Optional<Boolean> right = audit.fits(name).map(fits -> fits == fit.path("fits").asBoolean());
    Optional<Boolean> least =
        fit.has("minimum")
            ? audit.isMinimum(name, fit.at("/minimum/share").asDouble(Double.NaN))
            : Optional.of(true);
    if (!right.orElse(true) || !least.orElse(true)) {
      add(Outcome.REJECTED, "'fit' of " + name, "it is not what the plan and data give");
    } else if (least.isEmpty() || fit.has("refutation")) {
      add(Outcome.UNCHECKED, "'fit' of " + name, "its least relaxations have no certificate");
    }
  }

  private boolean expect(String subject, boolean holds, String ifSo, String ifNot) {
    add(holds ? Outcome.VERIFIED : Outcome.REJECTED, subject, holds ? ifSo : ifNot);
    return holds;
  }

  private void add(Outcome outcome, String subject, String text) {
    lines.add(new Line(outcome, subject, text));
  }

  /** What was found, under a heading for each outcome. */
  public String text() {
    TerminalText text = new TerminalText();
    for (Outcome outcome : Outcome.values()) {
      List<Line> under = lines.stream().filter(line -> line.outcome() == outcome).toList();
      if (!under.isEmpty()) {
        text.heading(
            switch (outcome) {
              case VERIFIED -> "Verified exactly";
              case AGREES -> "Agrees with a formula";
              case UNCHECKED -> "Not checked (run the plan again, and compare)";
              case REJECTED -> "Rejected";
            });
        under.forEach(line -> text.line(line.subject() + ": " + line.text()));
      }
    }
    if (hasOtherData) {
      text.line(
          "A data frame has another hash than its file. If the run was given a frame, use verify()"
              + " in R or Python, with the same rows and columns in the same order.");
    }
    int results = stored.path("results").size();
    return text.heading(
            anyRejected()
                ? "The results are rejected."
                : "Checked " + checkedResults + " of " + results + " results, and rejected none.")
        .toString();
  }
}
