package bracket.reports;

import bracket.reports.typeset.Labels;
import bracket.reports.typeset.Typeset;
import bracket.runtime.results.ArmOutcomes;
import bracket.runtime.results.PlanSummary;
import bracket.runtime.results.Results;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The units and outcomes by arm. */
final class ArmTable {
  private static final int MOST_ARMS = 24;

  private ArmTable() {}

  static Optional<NotedTable> of(Results run) {
    return run.details().stream()
        .flatMap(detail -> detail instanceof ArmOutcomes own ? Stream.of(own) : Stream.empty())
        .filter(own -> own.arms().size() <= MOST_ARMS)
        .findFirst()
        .map(own -> table(run, own));
  }

  private static NotedTable table(Results run, ArmOutcomes outcomes) {
    boolean hasUnits = outcomes.arms().get(0).units() != null;
    List<String> header = new ArrayList<>(hasUnits ? List.of("Arm", "Units") : List.of("Arm"));
    Labels labels = Labels.of(run);
    outcomes
        .columns()
        .forEach(
            name ->
                header.add(
                    labels.variable(name).equals(name)
                        ? labels.cell(name)
                        : labels.variable(name)));
    List<NotedTable.Row> rows = new ArrayList<>();
    for (ArmOutcomes.ArmRow arm : outcomes.arms()) {
      List<String> cells =
          new ArrayList<>(List.of(arm.name().isEmpty() ? "all" : labels.cell(arm.name())));
      if (hasUnits) {
        cells.add(String.format(Locale.ROOT, "%,d", arm.units()));
      }
      arm.means().forEach(mean -> cells.add(mean.isNaN() ? "not seen" : Typeset.number(mean)));
      rows.add(new NotedTable.Row(cells, ""));
    }
    return new NotedTable(
        "arms",
        "arms",
        "Units and means by arm",
        1,
        header,
        rows,
        List.of(),
        "Each mean is over the units for whom the variable is seen, with any sampling weights and"
            + " no adjustment. For a variable in {0, 1} it is the share with 1."
            + values(run, outcomes),
        List.of(),
        List.of());
  }

  /** A mean of codes says nothing without what they stand for. */
  private static String values(Results run, ArmOutcomes outcomes) {
    StringBuilder text = new StringBuilder();
    for (PlanSummary.Node node : run.plan().variables()) {
      if (node.valueLabels() != null && outcomes.columns().contains(node.name())) {
        List<String> codes = new ArrayList<>();
        node.valueLabels()
            .forEach((code, label) -> codes.add(code + " is \u2018" + label + "\u2019"));
        text.append(" In ")
            .append(node.label())
            .append(", ")
            .append(Narrative.listed(codes))
            .append('.');
      }
    }
    return text.toString();
  }
}
