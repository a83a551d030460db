package bracket.compiler.check.weighting;

import bracket.compiler.check.AnalysisChecker;
import bracket.compiler.check.CheckContext;
import bracket.compiler.check.MethodChecker;
import bracket.compiler.model.Method;
import bracket.compiler.model.Setting;
import bracket.compiler.weighting.Roles;
import bracket.compiler.weighting.Weighting;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks a plan that rests on ignorability assumptions. */
public final class WeightingChecker {

  private WeightingChecker() {}

  /** Whether a plan has anything that only weighting gives a meaning to. */
  public static boolean handles(SyntaxTree tree) {
    return tree.statements().stream().anyMatch(WeightingChecker::isWeighting);
  }

  private static boolean isWeighting(Statement s) {
    return s instanceof Statement.ColumnBlock
        || (s instanceof Statement.Assume a && a.claim() instanceof Expr.Ignorable);
  }

  public static Optional<Weighting> check(CheckContext input) {
    Diagnostics diagnostics = input.diagnostics();
    SyntaxTree tree = input.tree();
    Optional<Statement> first =
        tree.statements().stream().filter(WeightingChecker::isWeighting).findFirst();
    refuseStrangers(input, diagnostics);
    return new RoleChecker(tree, diagnostics)
        .check(first.orElseThrow().span())
        .map(roles -> weighting(input, inUse(roles, tree, diagnostics), diagnostics));
  }

  /** For a plan that has no weighting. */
  public static void refuseSettings(CheckContext input) {
    Diagnostics diagnostics = input.diagnostics();
    input
        .settings(Setting.Trait.ONLY_IN_WEIGHTING)
        .forEach(
            setting ->
                diagnostics.error(
                    setting.key().span(),
                    "'"
                        + setting.key().text()
                        + "' applies only to a plan with 'ignorable' assumptions",
                    "it concerns the propensity models, and this plan has none"));
  }

  private static Weighting weighting(CheckContext input, Roles roles, Diagnostics diagnostics) {
    EntropyChecker entropies = new EntropyChecker(roles, input.inference().link(), diagnostics);
    AssumptionChecker assumptions = new AssumptionChecker(input.tree(), roles, diagnostics);
    return new Weighting(
        roles,
        assumptions.names(),
        new AnalysisChecker<>(input, new WeightingRules(input, assumptions, entropies)).check());
  }

  /** Covariates enter the models only through the assumptions that name them. */
  private static Roles inUse(Roles roles, SyntaxTree tree, Diagnostics diagnostics) {
    Set<String> named = new HashSet<>();
    boolean any = false;
    for (Statement.Assume assume : tree.all(Statement.Assume.class)) {
      if (assume.claim() instanceof Expr.Ignorable claim) {
        any = true;
        claim.given().forEach(name -> named.add(name.text()));
      }
    }
    if (!any && !roles.treatment().isRandomized()) {
      // Every target is about to be refused, by a message that should name the covariates.
      return roles;
    }
    for (Statement.ColumnBlock block : tree.all(Statement.ColumnBlock.class)) {
      if (!block.isMediators() && !named.contains(block.name().text())) {
        diagnostics.warn(
            block.name().span(),
            "no assumption is given '"
                + block.name().text()
                + "', so these covariates are not used",
            "name them after 'given'");
      }
    }
    return roles.keeping(named);
  }

  private static void refuseStrangers(CheckContext input, Diagnostics diagnostics) {
    SyntaxTree tree = input.tree();
    Stream.of(
            tree.all(Statement.Bound.class).stream().map(Statement.Bound::by),
            tree.all(Statement.Test.class).stream()
                .filter(s -> s.signs().isEmpty())
                .map(Statement.Test::by),
            tree.all(Statement.Assume.class).stream().map(Statement.Assume::by))
        .flatMap(lists -> lists)
        .filter(by -> !by.isEmpty())
        .forEach(
            by ->
                diagnostics.error(
                    by.get(0).span(),
                    "a weighting plan has no subgroups",
                    "to study one, keep it with 'where' in the data block, so that it has scores of"
                        + " its own"));
    for (Statement.Stratum stratum : tree.all(Statement.Stratum.class)) {
      diagnostics.error(
          stratum.name().span(),
          "a weighting plan has no response types, and so no strata",
          "to study a subgroup, keep it with 'where' in the data block");
    }
    input
        .settings(Setting.Trait.NOT_IN_WEIGHTING)
        .forEach(
            setting ->
                diagnostics.error(
                    setting.key().span(),
                    "'" + setting.key().text() + "' cannot apply in a weighting plan",
                    setting.key().text().equals("probabilities")
                        ? "give them as 'weights', with: inference { intervals none }"
                        : "put columns in a block of covariates, and assume the treatment ignorable"
                            + " given it"));
    Method intervals = input.inference().intervals();
    if (intervals != null) {
      tree.settings(Statement.Kind.INFERENCE).stream()
          .filter(setting -> setting.key().text().equals(Setting.INTERVALS.key()))
          .forEach(setting -> requireMethodForMeans(intervals, setting.span(), diagnostics));
    }
  }

  static void requireMethodForMeans(Method method, Span span, Diagnostics diagnostics) {
    if (!method.is(Method.Use.MEANS) && !method.is(Method.Use.NOTHING)) {
      diagnostics.error(
          span,
          "'" + method.kind().keyword() + "' cannot apply in a weighting plan",
          MethodChecker.FOR_MEANS);
    }
  }
}
