package bracket.compiler;

import bracket.compiler.canonical.Canonicalizer;
import bracket.compiler.check.BaselineChecker;
import bracket.compiler.check.CheckContext;
import bracket.compiler.check.DataSettings;
import bracket.compiler.check.FamilyChecker;
import bracket.compiler.check.LabelChecker;
import bracket.compiler.check.MethodChecker;
import bracket.compiler.check.NameChecker;
import bracket.compiler.check.estimates.EstimatesChecker;
import bracket.compiler.check.types.CompleteDataNeeds;
import bracket.compiler.check.types.DesignChecker;
import bracket.compiler.check.types.Feasibility;
import bracket.compiler.check.types.ModelChecker;
import bracket.compiler.check.weighting.WeightingChecker;
import bracket.compiler.design.Design;
import bracket.compiler.estimates.Estimates;
import bracket.compiler.model.Family;
import bracket.compiler.model.Model;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.weighting.Weighting;
import bracket.compiler.words.Outliner;
import bracket.compiler.words.PlainWords;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The entry point of the compiler module. */
public final class PlanChecker {
  private PlanChecker() {}

  /**
   * Reports every error and warning; there is a plan only if there was no error, here or earlier.
   */
  public static Optional<CheckedPlan> check(
      SyntaxTree tree, Feasibility feasibility, Diagnostics diagnostics) {
    NameChecker.check(tree, diagnostics);
    LabelChecker.check(tree, diagnostics);
    PlainWords words = new PlainWords(tree);
    CheckContext context =
        new CheckContext(
            tree,
            DataSettings.check(tree, diagnostics),
            MethodChecker.inference(tree, diagnostics),
            words,
            diagnostics);
    tree.all(Statement.Test.class).stream()
        .filter(test -> test.signs().isPresent() && !test.by().isEmpty())
        .forEach(
            test ->
                diagnostics.error(
                    test.by().get(0).span(),
                    "a sign test has no subgroups",
                    "make an estimate for each subgroup, and test those"));
    Model model = null;
    Weighting weighting = null;
    if (WeightingChecker.handles(tree)) {
      weighting = WeightingChecker.check(context).orElse(null);
    } else {
      model = needsModel(tree) ? ModelChecker.check(context, feasibility).orElse(null) : null;
      WeightingChecker.refuseSettings(context);
    }

    BaselineChecker.check(context, model, WeightingChecker.handles(tree));
    Estimates estimates = EstimatesChecker.check(context, model).orElse(null);
    CompleteDataNeeds.check(context, model, estimates, WeightingChecker.handles(tree));
    List<Family> families = FamilyChecker.check(context);
    Design design = DesignChecker.check(context, model).orElse(null);
    if (!diagnostics.hasErrors()
        && weighting == null
        && estimates == null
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
            title.map(Statement.Title::text).orElse(""),
            title.map(s -> tree.notes(s).prose()).orElse(""),
            tree.source(),
            context.samples(),
            context.inference(),
            model,
            weighting,
            estimates,
            families,
            design,
            Outliner.of(tree, context.samples(), words),
            new Canonicalizer(tree, words)
                .of(
                    context.samples(),
                    context.inference().edition(),
                    model,
                    weighting,
                    estimates,
                    design != null),
            columns(tree)));
  }

  private static boolean needsModel(SyntaxTree tree) {
    return tree.statements().stream()
        .anyMatch(
            s ->
                s instanceof Statement.Test test
                    ? test.signs().isEmpty()
                    : s instanceof Statement.Relax
                        || (s instanceof Statement.Named
                            && !(s instanceof Statement.Estimate
                                || s instanceof Statement.Family)));
  }

  private static List<String> columns(SyntaxTree tree) {
    List<Expr> readers = new ArrayList<>();
    tree.settings(Statement.Kind.DATA).stream()
        .filter(setting -> !Words.VARIABLE_SETTINGS.contains(setting.key().text()))
        .forEach(setting -> readers.addAll(setting.values()));
    tree.all(Statement.Declaration.class).stream()
        .filter(s -> !s.unobserved())
        .forEach(s -> readers.add(s.from() == null ? s.name() : s.from()));
    tree.all(Statement.ColumnBlock.class).forEach(s -> readers.addAll(s.columns()));
    tree.all(Statement.Estimate.class).forEach(s -> readers.add(s.value()));
    return readers.stream().flatMap(PlanChecker::names).sorted().distinct().toList();
  }

  private static Stream<String> names(Expr expr) {
    return expr instanceof Expr.Name name
        ? Stream.of(name.text())
        : expr.children().stream().flatMap(PlanChecker::names);
  }
}
