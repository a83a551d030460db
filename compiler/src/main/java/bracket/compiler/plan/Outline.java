package bracket.compiler.plan;

import bracket.compiler.model.Wording;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A plan's statements in words, in an order that is the same for its text and its YAML.
 *
 * @param dataRules what the data block says, a sentence for each setting
 */
public record Outline(List<Node> nodes, List<Entry> entries, List<String> dataRules) {
  /**
   * A variable or a block of columns, as a node of the causal diagram.
   *
   * @param seen if it is not in every record, where it is: "never", "if S == 1" or "in survey"
   * @param values the labels of its values
   * @param isIndicator whether its label names what a unit has at 1 and lacks at 0
   */
  public record Node(
      String name,
      String role,
      boolean randomized,
      List<String> parents,
      @Nullable String seen,
      @Nullable String label,
      Map<String, String> values,
      boolean isIndicator) {}

  /** A statement; {@code kind} is its keyword, or {@code variable}. */
  public record Entry(String kind, String name, Wording wording, List<Symbol> mathematics) {}
}
