package bracket.runtime.results;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A plan as a report describes it. */
public record PlanSummary(
    String title,
    String fingerprint,
    String prose,
    int edition,
    double level,
    List<Node> variables,
    List<Entry> statements) {
  /**
   * A node of the causal diagram; {@code seen} says where it is recorded, unless that is
   * everywhere.
   */
  public record Node(
      String name,
      String role,
      boolean randomized,
      List<String> parents,
      @Nullable String seen,
      @Nullable String label) {}

  /** A statement; {@code kind} is its keyword. */
  public record Entry(String kind, String name, String formula, String words, String prose) {}

  public Optional<Entry> find(String kind, String name) {
    return statements.stream()
        .filter(entry -> entry.kind().equals(kind) && entry.name().equals(name))
        .findFirst();
  }

  /** What an axis calls a bound: its name, and its target in words if the plan has labels. */
  public String axisTitle(String bound) {
    return find("bound", bound)
        .filter(entry -> variables.stream().anyMatch(node -> node.label() != null))
        .map(entry -> bound + ": " + entry.words().replaceFirst("^Bounds on (the )?(.*)\\.$", "$2"))
        .orElse(bound);
  }
}
