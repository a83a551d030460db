package bracket.grammar;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.source.Diagnostic;
import bracket.grammar.tree.SyntaxTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The plan parser's target for {@code bench/fuzz}. Any bytes give messages or a tree, in either
 * form; a tree's standard layout says the same and is stable; and its other form can be read.
 */
public final class PlanFuzzer {
  private PlanFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    for (String name : List.of("plan.bracket", "plan.yaml")) {
      List<Diagnostic> errors = Plans.errors(name, bytes);
      errors.forEach(Diagnostic::render);
      if (errors.isEmpty()) {
        SyntaxTree tree = Plans.parse(name, bytes);
        String text = Syntax.format(tree, false);
        SyntaxTree again = Plans.text(text);
        assertTrue(Syntax.saySame(tree, again), text);
        if (!tree.source().isYaml()) {
          assertEquals(text, Syntax.format(again, false));
        }
        // A faulty plan, such as one with a name given twice, may have no YAML form.
        Plans.messages("plan.yaml", Syntax.format(tree, true));
      }
    }
  }

  /** Writes the first inputs into a folder. */
  public static void main(String[] arguments) throws IOException {
    for (int seed = 0; seed < 40; seed++) {
      String text = new RandomPlan(seed).text();
      Files.writeString(Path.of(arguments[0], seed + ".bracket"), text);
      Files.writeString(
          Path.of(arguments[0], seed + ".yaml"), Syntax.format(Plans.text(text), true));
    }
  }
}
