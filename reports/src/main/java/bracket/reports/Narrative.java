package bracket.reports;

import bracket.runtime.results.Detail;
import bracket.runtime.results.FamilyAdjustment;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Grids;
import bracket.runtime.results.PlanSummary;
import bracket.runtime.results.Registered;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.results.Subgroups;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A run's findings in plain sentences.
 *
 * @param setting what the variables are, and what is assumed
 * @param alerts what a reader must know before any of them
 * @param shared the notes that concern several of them, each led by their names
 */
public record Narrative(
    String setting, List<String> alerts, List<Passage> passages, List<String> shared) {
  /** More scenarios than this are summed up, and left to the tables. */
  private static final int READ_OUT = 3;

  private static final int LONGEST_SOURCE = 40;
  private static final Pattern SOURCE = Pattern.compile("[\\w}\\])] from (.+?)(?: seen if .*)?$");
  private static final List<String> ORDER =
      List.of("estimate", "bound", "test", "breakdown", "sweep");

  /**
   * One statement's question and its answers.
   *
   * @param standing how the answer stands with a registration, if there is one
   * @param others the answers in other scenarios and in grids
   */
  public record Passage(
      String name,
      String question,
      String standing,
      String answer,
      List<String> others,
      List<String> notes) {}

  /** A note, and the scenarios in which it holds unless that is all of them. */
  private record Caution(String text, List<String> scenarios) {
    String about(List<String> names) {
      String lead =
          (names.isEmpty() ? "" : "for " + listed(names) + " ")
              + (scenarios.isEmpty()
                  ? ""
                  : "in " + listed(scenarios.stream().map(Narrative::quoted).toList()));
      return lead.isEmpty() ? text : Remarks.capitalised(lead.strip()) + ": " + text;
    }
  }

  public static Narrative of(Results run) {
    Sentences sentences = new Sentences(run);
    Map<String, List<Result>> byName = new LinkedHashMap<>();
    run.results().stream()
        .sorted(Comparator.comparingInt(result -> ORDER.indexOf(result.finding().kind())))
        .forEach(
            result -> byName.computeIfAbsent(result.name(), name -> new ArrayList<>()).add(result));
    Map<Caution, List<String>> owners = new LinkedHashMap<>();
    byName.forEach(
        (name, results) ->
            cautions(results)
                .forEach(note -> owners.computeIfAbsent(note, key -> new ArrayList<>()).add(name)));
    owners.values().removeIf(names -> names.size() == 1);
    List<String> alerts = new ArrayList<>(sentences.refutation());
    for (Detail detail : run.details()) {
      if (detail instanceof Registered lock && !lock.matches()) {
        alerts.add(
            "The plan that ran deviates from its registration, as listed under Registration.");
      }
      if (detail instanceof Registered lock && lock.version() > 1) {
        alerts.add(
            "The registration was amended: results are compared with its version "
                + lock.version()
                + ".");
      }
    }
    return new Narrative(
        setting(run.plan()),
        alerts,
        byName.values().stream()
            .map(results -> passage(run, sentences, results, owners.keySet()))
            .toList(),
        owners.entrySet().stream().map(note -> note.getKey().about(note.getValue())).toList());
  }

  private static String setting(PlanSummary plan) {
    List<String> variables = new ArrayList<>();
    for (PlanSummary.Node node : plan.variables()) {
      Matcher from =
          SOURCE.matcher(
              plan.find("variable", node.name()).map(PlanSummary.Entry::formula).orElse(""));
      variables.add(
          "the "
              + node.role()
              + (node.role().equals("selection") ? " variable " : " ")
              + node.name()
              + (node.label() != null
                  ? " (" + node.label() + ")"
                  : from.find() && from.group(1).length() <= LONGEST_SOURCE
                      ? " (" + from.group(1) + ")"
                      : ""));
    }
    List<String> assumptions =
        plan.statements().stream()
            .filter(entry -> entry.kind().equals("assume"))
            .map(PlanSummary.Entry::name)
            .toList();
    boolean relaxed = plan.statements().stream().anyMatch(entry -> entry.kind().equals("relax"));
    return variables.isEmpty()
        ? ""
        : "The plan has "
            + listed(variables)
            + ". Its model is the causal diagram"
            + (assumptions.isEmpty()
                ? ""
                : " and the assumption"
                    + (assumptions.size() > 1 ? "s " : " ")
                    + listed(assumptions))
            + (relaxed ? ", relaxed as set out below." : ", as set out below.")
            + (plan.variables().stream().anyMatch(node -> node.role().equals("covariate"))
                ? " In an overall result, each combination of the covariates' values weighs as it"
                    + " does in the data."
                : "");
  }

  private static String quoted(String name) {
    return "\u2018" + name + "\u2019";
  }

  static String listed(List<String> items) {
    int last = items.size() - 1;
    return (last == 0 ? "" : String.join(", ", items.subList(0, last)) + " and ") + items.get(last);
  }

  private static List<Caution> cautions(List<Result> results) {
    Map<String, List<String>> scenarios = new LinkedHashMap<>();
    for (Result result : results) {
      Remarks.notes(result)
          .forEach(
              note ->
                  scenarios.computeIfAbsent(note, key -> new ArrayList<>()).add(result.scenario()));
    }
    return scenarios.entrySet().stream()
        .map(
            note ->
                new Caution(
                    note.getKey(),
                    note.getValue().size() >= results.size() ? List.of() : note.getValue()))
        .toList();
  }

  private static Passage passage(
      Results run, Sentences sentences, List<Result> results, Set<Caution> shared) {
    Result first = results.get(0);
    PlanSummary.Entry entry = run.plan().find(first.finding().kind(), first.name()).orElseThrow();
    List<Result> rest = results.subList(1, results.size());
    List<String> others = new ArrayList<>();
    if (first.detail(Subgroups.class).isPresent()) {
      others.add(sentences.subgroups(first).strip());
    }
    if (rest.size() > READ_OUT && !(first.finding() instanceof Finding.Estimate)) {
      others.add(
          sentences.across("other scenarios", rest.stream().map(Result::finding).toList(), entry));
    } else {
      for (Result other : rest) {
        others.add(
            "In the scenario "
                + quoted(other.scenario())
                + ", "
                + (other.status() == Status.OK
                        && other.finding().equals(first.finding())
                        && other.detail(Subgroups.class).isEmpty()
                        && FamilyAdjustment.pValue(other).equals(FamilyAdjustment.pValue(first))
                    ? "the answer is the same."
                    : sentences.of(other, entry) + sentences.subgroups(other)));
      }
    }
    for (Grids.Table grid : NotedTables.grids(run)) {
      if (grid.of().equals(first.name())) {
        others.add(
            sentences.across(
                "cells of the grid " + quoted(grid.name()),
                grid.cells().stream().map(Grids.Cell::finding).toList(),
                entry));
      }
    }
    return new Passage(
        first.name(),
        entry.words(),
        first
            .detail(Registered.Standing.class)
            .map(standing -> standing.value().toString())
            .orElse(""),
        Remarks.capitalised(sentences.of(first, entry)),
        others,
        cautions(results).stream()
            .filter(note -> !shared.contains(note))
            .map(note -> note.about(List.of()))
            .toList());
  }
}
