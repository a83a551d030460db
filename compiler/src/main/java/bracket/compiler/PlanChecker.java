package bracket.compiler;

import bracket.compiler.check.DataSettings;
import bracket.compiler.check.DesignChecker;
import bracket.compiler.check.Feasibility;
import bracket.compiler.check.Methods;
import bracket.compiler.check.ModelChecker;
import bracket.compiler.check.Names;
import bracket.compiler.design.Design;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Model;
import bracket.compiler.sign.SignChecker;
import bracket.compiler.weighting.WeightingChecker;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The way into the compiler module. */
public final class PlanChecker {
  private PlanChecker() {}

  /**
   * Reports every error and warning; there is a plan only if there was no error, here or earlier.
   */
  public static Optional<CheckedPlan> check(
      SyntaxTree tree, Feasibility feasibility, Diagnostics diagnostics) {
    Names.check(tree, diagnostics);
    DataSpec data =
        tree.all(Statement.Data.class).stream()
            .findFirst()
            .map(s -> DataSettings.check(s, diagnostics))
            .orElse(DataSpec.NONE);
    Inference inference =
        tree.all(Statement.Inference.class).stream()
            .findFirst()
            .map(s -> Methods.inference(s, diagnostics))
            .orElse(Inference.DEFAULT);
    List<Statement.Test> modelTests =
        tree.all(Statement.Test.class).stream().filter(test -> test.signs().isEmpty()).toList();
    ModelChecker.Input input = new ModelChecker.Input(tree, modelTests, data, inference);

    List<Part> parts = new ArrayList<>();
    Model model = null;

    boolean weighting = WeightingChecker.handles(tree);
    if (weighting) {
      WeightingChecker.check(input, diagnostics).ifPresent(parts::add);
    } else if (needsModel(input)) {
      tree.all(Statement.Grid.class)
          .forEach(
              grid ->
                  diagnostics.error(
                      grid.name().span(),
                      "a grid relaxes only 'ignorable' assumptions",
                      "use scenarios or a sweep"));
      model = ModelChecker.check(input, feasibility, diagnostics).orElse(null);
    }
    if (!weighting) {
      WeightingChecker.refuseSettings(tree, diagnostics);
    }
    SignChecker.check(input, model, diagnostics).ifPresent(parts::add);
    Design design = DesignChecker.check(input, model, diagnostics).orElse(null);
    if (!diagnostics.hasErrors()
        && parts.isEmpty()
        && (model == null || model.graph().responses().isEmpty())) {
      diagnostics.error(
          tree.source().span(0, 0),
          "this plan declares no variable that responds to anything",
          "for example: outcome Y(D) in {0, 1}");
    }
    if (diagnostics.hasErrors()) {
      return Optional.empty();
    }
    Optional<Statement.Title> title = tree.all(Statement.Title.class).stream().findFirst();
    return Optional.of(
        new CheckedPlan(
            input,
            title.map(Statement.Title::text).orElse(""),
            title.map(s -> tree.notes(s).prose()).orElse(""),
            model,
            List.copyOf(parts),
            design));
  }

  private static boolean needsModel(ModelChecker.Input input) {
    return !input.tests().isEmpty()
        || input.tree().statements().stream()
            .anyMatch(
                s ->
                    s instanceof Statement.Relax
                        || (s instanceof Statement.Named
                            && !(s instanceof Statement.Estimate || s instanceof Statement.Test)));
  }
}
