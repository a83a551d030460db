package bracket.compiler.check.types;

import bracket.compiler.check.CheckContext;
import bracket.compiler.check.SettingsBlock;
import bracket.compiler.design.Design;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Limits;
import bracket.compiler.model.Model;
import bracket.compiler.model.Setting;
import bracket.compiler.model.Settings;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.types.ResponseTypes;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the {@code simulation} and {@code population} blocks. */
public final class DesignChecker {

  private final CheckContext input;
  private final @Nullable Model model;
  private final Diagnostics diagnostics;
  private final SettingsBlock block;

  private DesignChecker(CheckContext input, @Nullable Model model, Diagnostics diagnostics) {
    this.input = input;
    this.model = model;
    this.diagnostics = diagnostics;
    block = SettingsBlock.of(input.tree(), Setting.Block.SIMULATION, diagnostics);
  }

  public static Optional<Design> check(CheckContext input, @Nullable Model model) {
    Diagnostics diagnostics = input.diagnostics();
    Optional<Statement> first = blocks(input).findFirst();
    if (first.isPresent() && input.data().isPopulation()) {
      diagnostics.error(
          first.get().span(),
          "a table of probabilities has no sampling error, so there is nothing to simulate",
          "remove 'probabilities' from the data block");
    }
    return first.map(present -> new DesignChecker(input, model, diagnostics).design());
  }

  private Design design() {
    // The model may be missing, or lack variables, only because of errors elsewhere.
    boolean sound = !diagnostics.hasErrors();
    Optional<Statement.Population> population =
        input.tree().all(Statement.Population.class).stream().findFirst();
    if (population.isPresent()) {
      refuse(Setting.PILOT, "a plan simulates from a 'population' or from a pilot, not from both");
      refuse(
          Setting.MIXING, "'mixing' applies to a pilot; a 'population' says what the effects are");
    }
    if (population.isEmpty() || input.data().cluster() == null) {
      Stream.of(Setting.CLUSTER_SIZE, Setting.ICC)
          .forEach(
              setting ->
                  block.refuse(
                      setting, "needs a 'population', and 'cluster' in the data block", ""));
    } else if (block.find(Setting.CLUSTER_SIZE).isEmpty() || block.find(Setting.ICC).isEmpty()) {
      diagnostics.error(
          population.get().span(),
          "the data are clustered, so a population needs 'cluster_size' and 'icc'",
          "for example: simulation { cluster_size 20; icc 0.05 }");
    }
    Settings settings = block.checked();
    for (Setting setting : List.of(Setting.SIZES, Setting.MIXING)) {
      if (settings.texts(setting).size() > Limits.DESIGN_POINTS) {
        block.refuse(setting, "may have at most " + Limits.DESIGN_POINTS + " values", "");
      }
    }
    int arms = model == null ? 1 : model.graph().arms();
    if (sound && arms == 1) {
      block.refuse(Setting.ALLOCATION, "needs an instrument or a randomized treatment", "");
    } else if (sound && model != null) {
      allocation(model.graph(), settings.text(Setting.BLOCKED).equals("true"));
    }
    if (sound && (arms == 1 || model == null || !model.graph().hasCovariates())) {
      block.refuse(
          Setting.BLOCKED,
          "needs a randomized variable, and a 'covariate' whose cells are the blocks",
          "");
    }
    return new Design(
        population.filter(p -> sound).map(this::population).orElse(List.of()),
        block.value(Setting.PILOT.key()).map(this::file).orElse(null),
        settings,
        blocks(input).map(s -> input.words().of(s).prose()).collect(Collectors.joining("\n\n")));
  }

  /**
   * A blocked study may give each of the covariates' cells its own proportions, if the plan lists
   * them.
   */
  private void allocation(Graph graph, boolean isBlocked) {
    int given = block.values(Setting.ALLOCATION.key()).size();
    boolean byCell = isBlocked && graph.covariates().stream().noneMatch(DesignChecker::awaitsData);
    if (given != graph.arms() && !(byCell && given == graph.arms() * graph.blocks().count())) {
      block.refuse(
          Setting.ALLOCATION,
          "takes one number for each of the "
              + graph.arms()
              + " arms"
              + (byCell
                  ? ", or that many for each of the "
                      + graph.blocks().count()
                      + " covariate cells in turn"
                  : ""),
          graph.hasCovariates() && !isBlocked
              ? "for proportions that differ by covariate cell, add: blocked true"
              : "");
    }
  }

  private static boolean awaitsData(Variable covariate) {
    return covariate.domain() instanceof Domain.Unlisted
        || (covariate.domain() instanceof Domain.Real real && real.awaitsCuts());
  }

  private static Stream<Statement> blocks(CheckContext input) {
    return input.tree().statements().stream()
        .filter(s -> s instanceof Statement.Simulation || s instanceof Statement.Population);
  }

  private void refuse(Setting key, String why) {
    block.find(key).ifPresent(setting -> diagnostics.error(setting.key().span(), why));
  }

  private String file(Expr expr) {
    String name =
        expr instanceof Expr.Text || expr instanceof Expr.Name ? block.text(expr).strip() : "";
    if (name.isEmpty()) {
      diagnostics.error(expr.span(), "'pilot' is the name of a file, in quotes");
    }
    return name;
  }

  private List<Design.Share> population(Statement.Population statement) {
    if (model == null) {
      diagnostics.error(
          statement.span(),
          "a 'population' lists response types, and this plan has no model of them",
          "simulate from pilot data: simulation { pilot \"pilot.csv\" }");
      return List.of();
    }
    for (Variable outcome : model.graph().realOutcomes()) {
      if (outcome.domain() instanceof Domain.Real real
          && (!real.isBounded() || real.awaitsCuts())) {
        diagnostics.error(
            statement.span(),
            "a 'population' cannot give values to the real outcome '" + outcome.name() + "'",
            "give it a range and cuts, as in [0, 100] cut at 25, 50; or simulate from a pilot");
        return List.of();
      }
    }
    for (Variable covariate : model.graph().covariates()) {
      if (awaitsData(covariate)) {
        diagnostics.error(
            statement.span(),
            "a 'population' cannot give values to '"
                + covariate.name()
                + "', which takes them from the data",
            "list its values or its cuts; or simulate from a pilot");
        return List.of();
      }
    }
    Scope scope = new Scope(model.graph(), input.tree(), true, diagnostics);
    List<Design.Share> shares = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    double total = 0;
    for (Statement.Share line : statement.members()) {
      total += line.share().value();
      if (line.share().value() < 0 || line.share().value() > 1) {
        diagnostics.error(line.share().span(), "a share is from 0 to 1", "for 5%, write 0.05");
      } else if (!seen.add(ExpressionPrinter.print(line.condition()))) {
        diagnostics.error(line.condition().span(), "this condition is listed twice");
      }
      Span span = line.condition().span();
      scope
          .statement(span, () -> scope.condition(line.condition(), Map.of()))
          .filter(condition -> describesTypes(scope.graph, condition, span))
          .ifPresent(
              c ->
                  shares.add(
                      new Design.Share(
                          line.share().value(),
                          c.always(),
                          List.of(
                              line.share().text(), ExpressionPrinter.print(line.condition())))));
    }
    if (Math.abs(total - 1) > Tolerance.NEGLIGIBLE) {
      diagnostics.error(
          statement.span(),
          "the population's shares sum to "
              + Words.number(Math.rint(total * 1e12) / 1e12)
              + ", not to 1");
    }
    return shares;
  }

  private boolean describesTypes(Graph graph, Quantity condition, Span span) {
    int errors = diagnostics.errorCount();
    try {
      new Definedness(graph, diagnostics).check(span, List.of(condition), List.of(), "");
      if (condition.dependsOnArm()) {
        diagnostics.error(
            span,
            "a realised value depends on the arm, so it does not describe a response type",
            "use potential values, such as Y(1)");
      } else if (condition.hasOrder()) {
        diagnostics.error(
            span,
            "a population places real values only in bins, and these do not settle this condition",
            "give the outcome a range and 'cut at', and compare it with its own potential values,"
                + " or by '>' or '<=' with a cut");
      } else if (ResponseTypes.example(graph, List.of(condition.always())).isEmpty()) {
        diagnostics.error(span, "no response type meets this condition");
      }
    } catch (ModelTooLargeException tooLarge) {
      diagnostics.error(span, String.valueOf(tooLarge.getMessage()), ModelTooLargeException.ADVICE);
    }
    return errors == diagnostics.errorCount();
  }
}
