package bracket.compiler.check;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.BaselineColumns;
import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Formula;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.model.Setting;
import bracket.compiler.model.Target;
import bracket.compiler.model.Variable;
import bracket.compiler.term.Quantity;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks {@code tighten by}, {@code propensity} and {@code predictions}. */
public final class BaselineChecker {
  private static final List<Setting> SETTINGS =
      List.of(Setting.TIGHTEN_BY, Setting.PROPENSITY, Setting.PREDICTIONS);

  private BaselineChecker() {}

  static BaselineColumns columns(
      SettingsBlock block, ColumnFormulaChecker formulas, Diagnostics diagnostics) {
    List<ColumnExpression> columns = new ArrayList<>();
    for (Expr written : block.values(Setting.TIGHTEN_BY.key())) {
      ColumnExpression column = formulas.predictor(written);
      if (columns.contains(column)) {
        diagnostics.error(written.span(), "'" + column.text() + "' is listed twice");
      }
      columns.add(column);
    }
    Optional<Expr> chance = block.value(Setting.PROPENSITY.key());
    boolean isEstimated =
        chance
            .filter(
                e -> e instanceof Expr.Name name && name.text().equals(BaselineColumns.ESTIMATED))
            .isPresent();
    if (isEstimated && columns.isEmpty()) {
      block.refuse(
          Setting.PROPENSITY,
          "has nothing to be estimated from",
          "list the columns under 'tighten by'");
    }
    for (Setting setting : SETTINGS) {
      for (Setting other : List.of(Setting.ADJUST_FOR, Setting.INSTRUMENTED_BY)) {
        if (block.find(other).isPresent()) {
          block.refuse(
              setting,
              "cannot apply together with '" + other.key() + "'",
              other == Setting.ADJUST_FOR
                  ? "list those columns under 'tighten by'; if assignment depends on them, add"
                      + " 'propensity estimated'"
                  : "declare the instrument as a variable");
        }
      }
    }
    return new BaselineColumns(
        List.copyOf(columns),
        chance
            .filter(e -> !isEstimated)
            .map(e -> propensity(e, formulas, diagnostics))
            .orElse(null),
        isEstimated,
        predictions(block, formulas, diagnostics));
  }

  private static ColumnExpression propensity(
      Expr written, ColumnFormulaChecker formulas, Diagnostics diagnostics) {
    if (!(written instanceof Expr.Numeral number)) {
      return formulas.measure(written);
    }
    if (number.value() <= 0 || number.value() >= 1) {
      diagnostics.error(written.span(), "a propensity is above 0 and below 1");
    }
    return new ColumnExpression(formulas.formula(written), number.text(), false);
  }

  private static Map<String, List<ColumnExpression>> predictions(
      SettingsBlock block, ColumnFormulaChecker formulas, Diagnostics diagnostics) {
    Map<String, List<ColumnExpression>> predictions = new TreeMap<>();
    for (Expr written : block.values(Setting.PREDICTIONS.key())) {
      if (!(written instanceof Expr.Call call) || call.arguments().isEmpty()) {
        diagnostics.error(
            written.span(),
            "a prediction names its variable, then a column for each arm",
            "for example: predictions Y(if_control, if_treated)");
      } else if (predictions.put(
              call.callee().text(), call.arguments().stream().map(formulas::measure).toList())
          != null) {
        diagnostics.error(written.span(), "'" + call.callee().text() + "' is predicted twice");
      }
    }
    return Collections.unmodifiableMap(predictions);
  }

  /**
   * Checks the settings against the rest of the plan. A weighting plan has refused them already.
   */
  public static void check(CheckContext context, @Nullable Model model, boolean isWeighting) {
    Diagnostics diagnostics = context.diagnostics();
    List<Statement.Setting> written =
        context.tree().settings(Statement.Kind.DATA).stream()
            .filter(s -> Setting.of(s.key().text()).filter(SETTINGS::contains).isPresent())
            .toList();
    if (written.isEmpty()) {
      context
          .settings(Setting.Trait.ONLY_IF_TIGHTENED)
          .forEach(
              s ->
                  diagnostics.error(
                      s.key().span(),
                      "'" + s.key().text() + "' applies only to a plan with 'tighten by'",
                      ""));
    } else if (model != null && model.graph().arms() > 1) {
      written.forEach(setting -> checkSetting(setting, model.graph(), diagnostics));
      checkQuestions(context, model);
    } else if (!isWeighting && (model != null || !diagnostics.hasErrors())) {
      Expr.Name key = written.get(0).key();
      diagnostics.error(
          key.span(),
          "'" + key.text() + "' needs bounds with an instrument or a randomized treatment",
          "if the treatment is random given these columns, declare it 'randomized' and add"
              + " 'propensity estimated'");
    }
  }

  private static void checkSetting(
      Statement.Setting setting, Graph graph, Diagnostics diagnostics) {
    Setting kind = Setting.of(setting.key().text()).orElseThrow();
    for (Expr value : setting.values()) {
      if (kind == Setting.PREDICTIONS && value instanceof Expr.Call call) {
        List<String> names = graph.responses().stream().map(Variable::name).toList();
        if (!names.contains(call.callee().text())) {
          diagnostics.error(
              call.callee().span(),
              "'" + call.callee().text() + "' is not a variable that responds to the arms",
              Suggestions.hint(call.callee().text(), names));
        } else if (call.arguments().size() > 1 && call.arguments().size() != graph.arms()) {
          diagnostics.error(
              call.span(),
              "there are "
                  + graph.arms()
                  + " arms, and "
                  + call.arguments().size()
                  + " predictions",
              "give one for each arm, in order, or one for all");
        }
      }
      if (kind == Setting.PROPENSITY
          && graph.arms() != 2
          && !(value instanceof Expr.Name name && name.text().equals(BaselineColumns.ESTIMATED))) {
        diagnostics.error(
            value.span(),
            "a known propensity needs two arms, and there are " + graph.arms(),
            "write 'propensity estimated', or declare the blocks of the design as a 'covariate'");
      }
      for (Variable variable : graph.variables()) {
        if (variable.role() != Role.COVARIATE
            && variable.source().formula() instanceof Formula.Column own
            && value.contains(e -> e instanceof Expr.Name name && name.text().equals(own.name()))) {
          diagnostics.error(
              value.span(),
              "'"
                  + own.name()
                  + "' is the "
                  + variable.role().keyword()
                  + " '"
                  + variable.name()
                  + "', not a baseline column",
              "use only columns that are fixed before assignment");
        }
      }
    }
  }

  /** Only a bound's own scores can weigh realised values by each unit's chance of the arms. */
  private static void checkQuestions(CheckContext context, Model model) {
    Map<String, Span> spans = new HashMap<>();
    context.tree().all(Statement.Named.class).stream()
        .filter(s -> s.kind().namespace() == Statement.Namespace.RESULT)
        .forEach(s -> spans.putIfAbsent(s.name().text(), s.name().span()));
    boolean reweights = context.data().baseline().hasPropensity();
    String hint = "write it in potential values, such as D(1) and Y(1)";
    for (Question<Target> question : model.analysis().questions()) {
      Span span = Objects.requireNonNull(spans.get(question.name()));
      Target target = question.about().orElse(null);
      boolean isOwn = target != null && !target.isQuantile() && target.means().isEmpty();
      Stream<Quantity> read =
          target != null
              ? target.quantities().stream()
              : question.match(b -> Stream.empty(), t -> t.claim().everyQuantity());
      if (reweights && !isOwn && read.anyMatch(Quantity::dependsOnArm)) {
        context
            .diagnostics()
            .error(
                span,
                "with a 'propensity', only a single mean or ratio can read realised values",
                hint);
      } else if (target != null && target.isQuantile()) {
        context
            .diagnostics()
            .warn(
                span,
                "baseline columns do not narrow a quantile",
                "they do narrow a share, such as P[Y(1) <= 10]");
      }
    }
    Set<String> mixing =
        model.assumptions().stream()
            .filter(a -> reweights && a.claim().everyQuantity().anyMatch(Quantity::dependsOnArm))
            .map(Assumption::name)
            .collect(Collectors.toSet());
    context.tree().statements().stream()
        .flatMap(s -> Stream.concat(Stream.of(s), s.members().stream()))
        .filter(s -> s instanceof Statement.Assume a && mixing.contains(a.name().text()))
        .forEach(
            s ->
                context
                    .diagnostics()
                    .error(
                        s.span(),
                        "with a 'propensity', an assumption cannot read realised values",
                        hint));
  }
}
