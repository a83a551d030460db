package bracket.reports;

import bracket.reports.typeset.Typeset;
import bracket.runtime.results.ArmOutcomes;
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
    outcomes
        .columns()
        .forEach(
            name ->
                header.add(
                    run.plan().variables().stream()
                        .filter(node -> node.name().equals(name))
                        .flatMap(node -> Stream.ofNullable(node.label()))
                        .findFirst()
                        .orElse(name)));
    List<NotedTable.Row> rows = new ArrayList<>();
    for (ArmOutcomes.ArmRow arm : outcomes.arms()) {
      List<String> cells = new ArrayList<>(List.of(arm.name().isEmpty() ? "all" : arm.name()));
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
        "Each mean is over the units for whom the variable is seen, with any sampling weights and"
            + " no adjustment. For a variable in {0, 1} it is the share with 1.",
        List.of(),
        List.of());
  }
}
