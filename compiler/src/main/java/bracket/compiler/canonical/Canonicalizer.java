package bracket.compiler.canonical;

import bracket.compiler.estimates.Estimates;
import bracket.compiler.estimates.SignTest;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Edition;
import bracket.compiler.model.Method;
import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.model.Setting;
import bracket.compiler.model.Settings;
import bracket.compiler.plan.CanonicalPlan;
import bracket.compiler.plan.Clause;
import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.Weighting;
import bracket.compiler.words.PlainWords;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.NameResolver;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes the canonical form of a plan that has passed its checks, with its defaults written out. */
public final class Canonicalizer {
  private final SyntaxTree tree;
  private final PlainWords words;
  private final Map<String, String> methods = new HashMap<>();
  private final IdentityHashMap<Statement, List<Clause.Key>> uses = new IdentityHashMap<>();

  public Canonicalizer(SyntaxTree tree, PlainWords words) {
    this.tree = tree;
    this.words = words;
    for (NameResolver.Link link : NameResolver.all(tree)) {
      Statement.Named used = link.statement();
      if (link.user() != null
          && used != null
          && (used instanceof Statement.Stratum
              || used.kind().namespace() == Statement.Namespace.RESULT)) {
        String name = used.name().text();
        uses.computeIfAbsent(link.user(), first -> new ArrayList<>())
            .add(
                used instanceof Statement.Stratum
                    ? new Clause.Key("stratum", name, null)
                    : Clause.Key.analysis(name));
      }
    }
  }

  public CanonicalPlan of(
      List<DataSpec> samples,
      Edition edition,
      @Nullable Model model,
      @Nullable Weighting weighting,
      @Nullable Estimates estimates,
      boolean hasDesign) {
    Map<Clause.Key, Clause> clauses = new HashMap<>();
    // The defaults come from the table, so a release that moved one would show as a deviation.
    for (Setting.Block block :
        hasDesign
            ? List.of(Setting.Block.INFERENCE, Setting.Block.SIMULATION)
            : List.of(Setting.Block.INFERENCE)) {
      block.settings().stream()
          .filter(
              s ->
                  s.has(Setting.Trait.DEFAULT_IN_FINGERPRINT)
                      && (weighting != null || !s.has(Setting.Trait.ONLY_IN_WEIGHTING))
                      && (samples.get(0).isTightened() || !s.has(Setting.Trait.ONLY_IF_TIGHTENED)))
          .map(s -> CanonicalForms.setting(block, s, Settings.DEFAULTS.text(s)))
          .forEach(clause -> clauses.put(clause.key(), clause));
    }
    if (model != null) {
      model.analysis().questions().forEach(q -> methods.put(q.name(), spelt(q.method())));
    }
    if (weighting != null) {
      weighting.analysis().questions().forEach(q -> methods.put(q.name(), spelt(q)));
    }
    Map<String, SignTest> signTests =
        estimates == null
            ? Map.of()
            : estimates.tests().stream().collect(Collectors.toMap(SignTest::name, test -> test));
    CanonicalForms forms = new CanonicalForms(tree, samples, edition, methods, signTests);
    Map<Clause.Key, CanonicalPlan.Meaning> meanings = new HashMap<>();
    for (Statement statement : tree.statements()) {
      for (CanonicalForms.Written written : statement.accept(forms)) {
        clauses.put(written.clause().key(), written.clause());
        meanings.put(written.clause().key(), meaning(written.statement()));
      }
    }
    return new CanonicalPlan(
        clauses.values().stream().sorted(Comparator.comparing(Clause::form)).toList(),
        Map.copyOf(meanings));
  }

  private String spelt(Method method) {
    String keyword = method.kind().keyword();
    return method.options().isEmpty()
        ? keyword
        : method.options().entrySet().stream()
            .map(
                option ->
                    option.getKey()
                        + ": "
                        + CanonicalText.option(option.getValue(), tree.source().span(0, 0)))
            .collect(Collectors.joining(", ", keyword + "(", ")"));
  }

  /** A weighting plan spells a subsample's size as a number, even if it has a leading zero. */
  private static String spelt(Question<Contrast> question) {
    Method method = question.method();
    return (question.about().orElseThrow().isJoint() ? "joint, " : "")
        + method.kind().keyword()
        + (method.size() == 0 ? "" : "(size: " + method.size() + ")");
  }

  private CanonicalPlan.Meaning meaning(Statement statement) {
    return new CanonicalPlan.Meaning(
        statement instanceof Statement.Scenario ? null : words.sentence(statement),
        List.copyOf(uses.getOrDefault(statement, List.of())),
        basis(statement),
        statement instanceof Statement.Relax relax
            ? (relax.amount() instanceof Expr.Tuple pair
                    ? pair.items()
                    : List.of(relax.amount(), relax.amount()))
                .stream()
                    .map(amount -> amount instanceof Expr.Numeral n ? n.value() : Double.NaN)
                    .map(
                        amount ->
                            relax.measure() == Statement.Measure.ODDS ? -Math.log(amount) : amount)
                    .toList()
            : List.of());
  }

  private CanonicalPlan.Basis basis(Statement statement) {
    if (!(statement instanceof Statement.Estimate estimate)) {
      return statement instanceof Statement.Test test && test.signs().isPresent()
          ? CanonicalPlan.Basis.SIGN_TEST
          : CanonicalPlan.Basis.MODEL;
    }
    Predicate<Expr> isColumn =
        e ->
            e instanceof Expr.Name name
                && tree.all(Statement.Named.class).stream()
                    .noneMatch(
                        s ->
                            s.kind() == Statement.Kind.VARIABLE
                                && s.name().text().equals(name.text()));
    return estimate.standardError() != null
        ? CanonicalPlan.Basis.REPORTED
        : estimate
                .value()
                .contains(
                    e ->
                        e instanceof Expr.Call call
                            && call.callee().text().equals("mean")
                            && call.contains(isColumn))
            ? CanonicalPlan.Basis.ESTIMATE_OF_COLUMNS
            : CanonicalPlan.Basis.ESTIMATE;
  }
}
