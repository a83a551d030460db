package bracket.reports.typeset;

import bracket.runtime.results.PlanSummary;
import bracket.runtime.results.Results;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts the plan's labels in the place of its names. Without labels, every text stays as it is. */
public final class Labels {
  /** For files that programs read. */
  public static final Labels NONE = new Labels(null);

  private final @Nullable PlanSummary plan;
  private final Map<String, PlanSummary.Node> labelled = new HashMap<>();

  private Labels(@Nullable PlanSummary plan) {
    this.plan = plan;
    if (plan != null) {
      plan.variables().stream()
          .filter(node -> node.label() != null)
          .forEach(node -> labelled.put(node.name(), node));
    }
  }

  public static Labels of(Results run) {
    return of(run.plan());
  }

  public static Labels of(PlanSummary plan) {
    return new Labels(plan);
  }

  public String variable(String name) {
    PlanSummary.Node node = labelled.get(name);
    return node == null ? name : Objects.requireNonNull(node.label());
  }

  public String value(String variable, String value) {
    PlanSummary.Node node = labelled.get(variable);
    return node == null || node.valueLabels() == null
        ? value
        : node.valueLabels().getOrDefault(value, value);
  }

  /** Such as "with the offer", "the dose = high" or "Z = 1". */
  public String equality(String variable, String value) {
    PlanSummary.Node node = labelled.get(variable);
    return node != null && node.indicator() != null && value.matches("[01]")
        ? (value.equals("1") ? "with " : "without ") + variable(variable)
        : variable(variable) + " = " + value(variable, value);
  }

  /** The name of an arm or a cell, such as {@code Z = 1, D = 0 in trial}, in the labels' words. */
  public String cell(String name) {
    if (labelled.isEmpty()) {
      return name;
    }
    String variables =
        labelled.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|"));
    return Pattern.compile("(?<=^|, )(" + variables + ")( = | set to | in )(.+?)(?=, | in |$)")
        .matcher(name)
        .replaceAll(
            part ->
                Matcher.quoteReplacement(
                    part.group(2).equals(" = ")
                        ? equality(part.group(1), part.group(3))
                        : variable(part.group(1))
                            + part.group(2)
                            + value(part.group(1), part.group(3))));
  }

  /** What an axis calls a bound or an estimate: its name, and in a plan with labels its words. */
  public String title(String name) {
    if (plan == null || labelled.isEmpty()) {
      return name;
    }
    return plan.find("bound", name)
        .or(() -> Objects.requireNonNull(plan).find("estimate", name))
        .map(PlanSummary.Entry::words)
        .filter(words -> words.startsWith("Bounds on ") || words.startsWith("An estimate of "))
        .map(words -> words.replaceFirst("^(Bounds on|An estimate of) (the )?", ""))
        .map(
            words ->
                name + ": " + words.replaceFirst("(, overall and for each value of .*)?\\.$", ""))
        .orElse(name);
  }
}
