package bracket.compiler;

import bracket.compiler.check.ModelChecker;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Model;
import bracket.grammar.tree.SyntaxTree;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan that is free of errors.
 *
 * @param model its model of response types, if it has one
 * @param parts its other analyses
 */
public record CheckedPlan(
    ModelChecker.Input input, String title, String prose, @Nullable Model model, List<Part> parts) {
  public SyntaxTree tree() {
    return input.tree();
  }

  public DataSpec data() {
    return input.data();
  }

  public Inference inference() {
    return input.inference();
  }

  public <T extends Part> Optional<T> part(Class<T> kind) {
    return parts.stream().filter(kind::isInstance).map(kind::cast).findFirst();
  }

  /** The model, with the cuts that the data give its quantile bins. */
  public Model modelWith(Map<String, double[]> cuts) {
    return cuts.isEmpty() ? Objects.requireNonNull(model) : ModelChecker.withCuts(input, cuts);
  }
}
