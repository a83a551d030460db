package bracket.compiler;

import bracket.compiler.check.ModelChecker;
import bracket.compiler.design.Design;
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
 * @param design its {@code simulation} and {@code population} blocks, if it has either
 */
public record CheckedPlan(
    ModelChecker.Input input,
    String title,
    String prose,
    @Nullable Model model,
    List<Part> parts,
    @Nullable Design design) {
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

  /** The plan under another seed, for its model alone: other parts may hold their own copy. */
  public CheckedPlan withSeed(long seed) {
    Inference old = inference();
    Inference seeded =
        new Inference(old.level(), old.draws(), seed, old.intervals(), old.link(), old.trim());
    return new CheckedPlan(
        new ModelChecker.Input(tree(), input.tests(), data(), seeded),
        title,
        prose,
        model,
        List.of(),
        design);
  }

  /** The model, with the cuts that the data give its quantile bins. */
  public Model modelWith(Map<String, double[]> cuts) {
    return cuts.isEmpty() ? Objects.requireNonNull(model) : ModelChecker.withCuts(input, cuts);
  }
}
