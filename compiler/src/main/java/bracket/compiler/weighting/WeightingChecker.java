package bracket.compiler.weighting;

import bracket.compiler.Part;
import bracket.compiler.check.ModelChecker;
import bracket.compiler.model.Method;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks a plan that rests on ignorable assumptions. */
public final class WeightingChecker {
  private static final List<String> OWN_SETTINGS = List.of("link", "trim");

  private WeightingChecker() {}

  /** Whether a plan has anything that only weighting gives a meaning to. */
  public static boolean handles(SyntaxTree tree) {
    return tree.statements().stream().anyMatch(WeightingChecker::isWeighting);
  }

  private static boolean isWeighting(Statement s) {
    return s instanceof Statement.ColumnBlock
        || (s instanceof Statement.Assume a && a.claim() instanceof Expr.Ignorable);
  }

  public static Optional<Part> check(ModelChecker.Input input, Diagnostics diagnostics) {
    SyntaxTree tree = input.tree();
    Optional<Statement> first =
        tree.statements().stream().filter(WeightingChecker::isWeighting).findFirst();
    refuseStrangers(input, diagnostics);
    return new RoleChecker(tree, diagnostics)
        .check(first.orElseThrow().span())
        .map(roles -> weighting(input, inUse(roles, tree, diagnostics), diagnostics));
  }

  /** For a plan that has no weighting. */
  public static void refuseSettings(SyntaxTree tree, Diagnostics diagnostics) {

    settings(tree, Statement.Inference.class, OWN_SETTINGS)
        .forEach(
            setting ->
                diagnostics.error(
                    setting.key().span(),
                    "'"
                        + setting.key().text()
                        + "' applies only to a plan with 'ignorable' assumptions",
                    "it concerns the propensity models, and this plan has none"));
  }

  private static Weighting weighting(
      ModelChecker.Input input, Roles roles, Diagnostics diagnostics) {
    EntropyChecker entropies = new EntropyChecker(roles, input.inference().link(), diagnostics);
    AssumptionChecker assumptions = new AssumptionChecker(input.tree(), entropies);
    List<Relaxation> scenarios = assumptions.scenarios();
    return new Weighting(
        roles,
        assumptions.names(),
        scenarios,
        new RequestChecker(input, assumptions, entropies).check());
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

  private static void refuseStrangers(ModelChecker.Input input, Diagnostics diagnostics) {
    SyntaxTree tree = input.tree();
    for (Statement.Stratum stratum : tree.all(Statement.Stratum.class)) {
      diagnostics.error(
          stratum.name().span(),
          "a weighting plan has no response types, and so no strata",
          "to study a subgroup, keep it with 'where' in the data block");
    }
    settings(tree, Statement.Data.class, List.of("adjust for", "instrumented_by", "probabilities"))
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
      settings(tree, Statement.Inference.class, List.of("intervals"))
          .forEach(setting -> requireSubsampling(intervals, setting.span(), diagnostics));
    }
  }

  static void requireSubsampling(Method method, Span span, Diagnostics diagnostics) {
    if (method.kind() != Method.Kind.SUBSAMPLING && method.kind() != Method.Kind.NONE) {
      diagnostics.error(
          span,
          "'" + method.kind().keyword() + "' cannot apply in a weighting plan",
          "use subsampling");
    }
  }

  private static Stream<Statement.Setting> settings(
      SyntaxTree tree, Class<? extends Statement> block, List<String> keys) {
    return tree.all(block).stream()
        .flatMap(statement -> statement.members().stream())
        .map(Statement.Setting.class::cast)
        .filter(setting -> keys.contains(setting.key().text()));
  }
}
