package bracket.compiler.check;

import bracket.compiler.design.Design;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Model;
import bracket.compiler.model.Variable;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.BeyondReach;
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
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** Checks the {@code simulation} and {@code population} blocks. */
public final class DesignChecker {
  private static final double ROUNDING = 1e-9;
  private static final List<String> KEYS =
      List.of(
          "sizes", "replications", "power", "allocation", "pilot", "mixing", "cluster_size", "icc");

  private final ModelChecker.Input input;
  private final @Nullable Model model;
  private final Diagnostics diagnostics;
  private final Block block;

  private DesignChecker(ModelChecker.Input input, @Nullable Model model, Diagnostics diagnostics) {
    this.input = input;
    this.model = model;
    this.diagnostics = diagnostics;
    block =
        new Block(
            "simulation",
            input.tree().all(Statement.Simulation.class).stream()
                .limit(1)
                .flatMap(s -> s.members().stream())
                .toList(),
            KEYS,
            diagnostics);
  }

  public static Optional<Design> check(
      ModelChecker.Input input, @Nullable Model model, Diagnostics diagnostics) {
    Optional<Statement> first =
        input.tree().statements().stream()
            .filter(s -> s instanceof Statement.Simulation || s instanceof Statement.Population)
            .findFirst();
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
      refuse("pilot", "a plan simulates from a 'population' or from a pilot, not from both");
      refuse("mixing", "'mixing' applies to a pilot; a 'population' says what the effects are");
    }
    if (population.isEmpty() || input.data().cluster() == null) {
      for (String key : List.of("cluster_size", "icc")) {
        refuse(key, "'" + key + "' needs a 'population', and 'cluster' in the data block");
      }
    } else if (block.find("cluster_size").isEmpty() || block.find("icc").isEmpty()) {
      diagnostics.error(
          population.get().span(),
          "the data are clustered, so a population needs 'cluster_size' and 'icc'",
          "for example: simulation { cluster_size 20; icc 0.05 }");
    }
    Design usual = Design.USUAL;
    List<Double> mixing = numbers("mixing", Design::isShare, "a number from 0 to 1");
    return new Design(
        population.filter(p -> sound).map(this::population).orElse(List.of()),
        block.value("pilot").map(this::file).orElse(null),
        numbers("sizes", Design::isSize, "a whole number from 2 to " + Design.LARGEST_SIZE).stream()
            .map(Double::intValue)
            .toList(),
        mixing.isEmpty() ? usual.mixing() : mixing,
        allocation(sound),
        (int)
            block.number(
                "replications",
                usual.replications(),
                Design::isReplications,
                "a whole number from 1 to " + Design.MOST_REPLICATIONS),
        block.number("power", usual.power(), Design::isPower, "above 0 and below 1, such as 0.8"),
        (int)
            block.number(
                "cluster_size",
                usual.clusterSize(),
                v -> v == 1 || Design.isSize(v),
                "a whole number from 1 to " + Design.LARGEST_SIZE),
        block.number("icc", usual.icc(), Design::isShare, "a number from 0 to 1"));
  }

  private void refuse(String key, String why) {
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

  private List<Double> numbers(String key, DoublePredicate allowed, String rule) {
    List<Double> numbers = new ArrayList<>();
    for (Expr value : block.values(key)) {
      if (value instanceof Expr.Numeral numeral && allowed.test(numeral.value())) {
        numbers.add(numeral.value() + 0.0);
      } else {
        diagnostics.error(value.span(), "each value of '" + key + "' is " + rule);
      }
    }
    if (numbers.size() > Design.MOST_POINTS && !key.equals("allocation")) {
      refuse(key, "'" + key + "' may have at most " + Design.MOST_POINTS + " values");
    }
    return numbers;
  }

  private List<Double> allocation(boolean sound) {
    List<Double> parts = numbers("allocation", v -> v > 0, "above zero");
    int arms = model == null ? 1 : model.graph().arms();
    if (sound && arms == 1) {
      refuse("allocation", "'allocation' needs an instrument or a randomized treatment");
    } else if (sound && block.values("allocation").size() != arms) {
      refuse("allocation", "'allocation' takes one number for each of the " + arms + " arms");
    }
    double total = parts.stream().mapToDouble(part -> part).sum();
    return parts.stream().map(part -> part / total).toList();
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
    Scope scope = new Scope(model.graph(), input.tree(), diagnostics);
    List<Design.Share> shares = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    double total = 0;
    for (Statement.Share line : statement.members()) {
      total += line.share().value();
      if (!Design.isShare(line.share().value())) {
        diagnostics.error(line.share().span(), "a share is from 0 to 1", "for 5%, write 0.05");
      } else if (!seen.add(ExpressionPrinter.print(line.condition()))) {
        diagnostics.error(line.condition().span(), "this condition is listed twice");
      }
      Span span = line.condition().span();
      scope
          .statement(span, () -> scope.condition(line.condition(), Map.of()))
          .filter(condition -> describesTypes(scope.graph, condition, span))
          .ifPresent(c -> shares.add(new Design.Share(line.share().value(), c.always())));
    }
    if (Math.abs(total - 1) > ROUNDING) {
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
      } else if (ResponseTypes.example(graph, List.of(condition.always())).isEmpty()) {
        diagnostics.error(span, "no response type meets this condition");
      }
    } catch (BeyondReach tooLarge) {
      diagnostics.error(span, String.valueOf(tooLarge.getMessage()), BeyondReach.ADVICE);
    }
    return errors == diagnostics.errorCount();
  }
}
