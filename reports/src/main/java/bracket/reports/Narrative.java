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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A run's findings in plain sentences.
 *
 * @param setting what the variables are, and what is assumed
 * @param alerts what a reader must know before any of them
 * @param shared the caveats that concern several of them, each led by their names
 */
public record Narrative(
    String setting, List<String> alerts, List<Passage> passages, List<Caveat> shared) {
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
      Answer answer,
      List<Answer> others,
      List<Caveat> notes) {}

  /** Sentences, and the texts of the caveats that they must be read with. */
  public record Answer(String text, List<String> caveats) {}

  /** {@code lead} says whom it concerns, such as "For ate in 'loose'"; it may be empty. */
  public record Caveat(String lead, String text) {}

  /** A statement, and for a sweep the points that a caveat concerns. */
  private record Owner(String name, String points) {}

  public static Narrative of(Results run) {
    Sentences sentences = new Sentences(run);
    Map<String, List<Result>> byName = new LinkedHashMap<>();
    run.results().stream()
        .sorted(Comparator.comparingInt(result -> ORDER.indexOf(result.finding().kind())))
        .forEach(
            result -> byName.computeIfAbsent(result.name(), name -> new ArrayList<>()).add(result));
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

    // For each caveat, the statements that need it, and the scenarios in which each does.
    Map<String, Map<Owner, List<String>>> owners = new LinkedHashMap<>();
    for (List<Result> results : byName.values()) {
      for (Result result : results) {
        for (String text : sentences.caveats(result, entry(run, result))) {
          owners
              .computeIfAbsent(Remarks.bare(text), key -> new LinkedHashMap<>())
              .computeIfAbsent(
                  new Owner(result.name(), Remarks.points(text)), key -> new ArrayList<>())
              .add(result.scenario());
        }
      }
    }
    alerts.forEach(owners::remove);
    List<Caveat> shared = new ArrayList<>();
    Map<String, List<Caveat>> own = new HashMap<>();
    owners.forEach(
        (text, scenarios) -> {
          scenarios.replaceAll(
              (owner, some) ->
                  some.size() < Objects.requireNonNull(byName.get(owner.name())).size()
                      ? some
                      : List.of());
          (scenarios.size() > 1
                  ? shared
                  : own.computeIfAbsent(
                      scenarios.keySet().iterator().next().name(), key -> new ArrayList<>()))
              .add(new Caveat(lead(scenarios), text));
        });
    return new Narrative(
        setting(run.plan()),
        alerts,
        byName.values().stream()
            .map(
                results ->
                    passage(
                        run,
                        sentences,
                        results,
                        own.getOrDefault(results.get(0).name(), List.of())))
            .toList(),
        shared);
  }

  private static PlanSummary.Entry entry(Results run, Result result) {
    return run.plan().find(result.finding().kind(), result.name()).orElseThrow();
  }

  /**
   * A statement with no scenarios listed has the caveat in all of them. A lone one needs no name.
   */
  private static String lead(Map<Owner, List<String>> scenarios) {
    Map<List<String>, List<String>> names = new LinkedHashMap<>();
    scenarios.forEach(
        (owner, some) ->
            names
                .computeIfAbsent(some, key -> new ArrayList<>())
                .add(owner.name() + owner.points()));
    boolean isNamed =
        scenarios.size() > 1 || !scenarios.keySet().iterator().next().points().isEmpty();
    return Remarks.capitalised(
        names.entrySet().stream()
            .map(
                group ->
                    ((isNamed ? "for " + listed(group.getValue()) : "")
                            + (group.getKey().isEmpty()
                                ? ""
                                : " in "
                                    + listed(
                                        group.getKey().stream().map(Narrative::quoted).toList())))
                        .strip())
            .collect(Collectors.joining(", and ")));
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

  private static Passage passage(
      Results run, Sentences sentences, List<Result> results, List<Caveat> notes) {

    Result first = results.get(0);
    PlanSummary.Entry entry = entry(run, first);
    List<Result> rest = results.subList(1, results.size());
    List<Answer> others = new ArrayList<>();
    List<String> overall = new ArrayList<>(sentences.caveats(first, entry));
    if (first.detail(Subgroups.class).isPresent()) {
      List<String> ofSubgroups = new SubgroupWords(run, first).notesForFindings();
      overall.removeIf(text -> ofSubgroups.contains(text) && !first.notes().contains(text));
      others.add(new Answer(sentences.subgroups(first).strip(), ofSubgroups));
    }
    if (rest.size() > READ_OUT && !(first.finding() instanceof Finding.Estimate)) {
      others.add(
          new Answer(
              sentences.across(
                  "other scenarios", rest.stream().map(Result::finding).toList(), entry),
              rest.stream()
                  .flatMap(r -> sentences.caveats(r, entry).stream())
                  .distinct()
                  .toList()));
    } else {
      for (Result other : rest) {
        others.add(
            new Answer(
                "In the scenario "
                    + quoted(other.scenario())
                    + ", "
                    + (isSame(other, first)
                        ? "the answer is the same."
                        : sentences.of(other, entry) + sentences.subgroups(other)),
                sentences.caveats(other, entry)));
      }
    }
    for (Grids.Table grid : NotedTables.grids(run)) {
      if (grid.of().equals(first.name())) {
        List<Finding> cells = grid.cells().stream().map(Grids.Cell::finding).toList();
        others.add(
            new Answer(
                sentences.across("cells of the grid " + quoted(grid.name()), cells, entry),
                List.of()));
      }
    }
    return new Passage(
        first.name(),
        // The answer may be a single number, and says itself whether it gives bounds.
        entry.words().replaceFirst("^Bounds on the ", "The "),
        first
            .detail(Registered.Standing.class)
            .map(standing -> standing.value().toString())
            .orElse(""),
        new Answer(Remarks.capitalised(sentences.of(first, entry)), overall),
        others,
        notes);
  }

  private static boolean isSame(Result other, Result first) {
    return other.status() == Status.OK
        && other.finding().equals(first.finding())
        && other.detail(Subgroups.class).isEmpty()
        && FamilyAdjustment.pValue(other).equals(FamilyAdjustment.pValue(first));
  }
}
