package bracket.runtime.results;

import java.util.List;
import java.util.Map;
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
   *
   * @param valueLabels what the plan calls its values
   * @param indicator true if its label names what a unit has at 1 and lacks at 0
   */
  public record Node(
      String name,
      String role,
      boolean randomized,
      List<String> parents,
      @Nullable String seen,
      @Nullable String label,
      @Nullable Map<String, String> valueLabels,
      @Nullable Boolean indicator) {}

  /** A statement; {@code kind} is its keyword. */
  public record Entry(String kind, String name, String formula, String words, String prose) {}

  public Optional<Entry> find(String kind, String name) {
    return statements.stream()
        .filter(entry -> entry.kind().equals(kind) && entry.name().equals(name))
        .findFirst();
  }
}
