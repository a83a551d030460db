package bracket.compiler.exact;

import bracket.compiler.CheckedPlan;
import bracket.compiler.check.Limits;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.compiler.term.Operation;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Reads the {@link Recipe}s of a checked plan's targets and assumptions from its statements. */
public final class Recipes {
  /** That of a condition. */
  public static final Recipe TRUTH = new Recipe.Numerals(List.of("0", "1"));

  private static final Recipe ONE = new Recipe.Numerals(List.of("1"));

  /** The two quantities of a target; what is not {@code aboutMeans} has only a numerator. */
  public record Parts(Recipe numerator, Recipe denominator, boolean aboutMeans) {}

  private final SyntaxTree tree;
  private final Graph graph;

  public Recipes(CheckedPlan plan, Graph graph) {
    tree = plan.tree();
    this.graph = graph;
  }

  public Parts bound(String name) {
    return tree.all(Statement.Bound.class).stream()
        .filter(bound -> bound.name().text().equals(name))
        .map(bound -> parts(bound.target(), Map.of()))
        .findFirst()
        .orElseThrow();
  }

  /** What the constraints on means hold, in any assumption of a name; scenarios may share one. */
  public Recipe assumption(String name) {
    List<Recipe> found = new ArrayList<>();
    for (Statement statement : tree.statements()) {
      Stream.concat(Stream.of(statement), statement.members().stream())
          .filter(s -> s instanceof Statement.Assume assume && assume.name().text().equals(name))
          .forEach(s -> addConstraints(((Statement.Assume) s).claim(), Map.of(), found));
    }
    return new Recipe.Either(found);
  }

  private void addConstraints(Expr claim, Map<String, Recipe> bound, List<Recipe> found) {
    if (!claim.contains(Expr.Moment.class::isInstance)) {
      return;
    }
    if (claim instanceof Expr.Comparison chain) {
      List<Parts> sides = chain.operands().stream().map(side -> parts(side, bound)).toList();
      for (int i = 1; i < sides.size(); i++) {
        Recipe excess = sum(sides.get(i - 1), negated(sides.get(i))).numerator();
        found.addAll(List.of(excess, excess.negated()));
      }
    } else if (claim instanceof Expr.Quantified quantified) {
      Map<String, Recipe> inner = new HashMap<>(bound);
      for (Expr.Binding binding : quantified.bindings()) {
        inner.put(binding.name().text(), parts(binding.collection(), inner).numerator());
      }
      addConstraints(quantified.body(), inner, found);
    } else {
      claim.children().forEach(child -> addConstraints(child, bound, found));
    }
  }

  private Parts parts(Expr expr, Map<String, Recipe> bound) {
    if (expr instanceof Expr.Moment e) {
      Recipe given = e.condition() == null ? ONE : TRUTH;
      return new Parts(
          parts(e.body(), bound).numerator().with(Operation.PRODUCT, given), given, true);
    } else if (expr instanceof Expr.Negative e) {
      return negated(parts(e.operand(), bound));
    } else if (expr instanceof Expr.Binary e && !e.operator().isLogical()) {
      Parts a = parts(e.left(), bound);
      Parts b = parts(e.right(), bound);
      return switch (e.operator()) {
        case PLUS -> sum(a, b);
        case MINUS -> sum(a, negated(b));
        case TIMES ->
            b.aboutMeans() ? scaled(b, Operation.PRODUCT, a) : scaled(a, Operation.PRODUCT, b);
        default -> quotient(a, b);
      };
    }
    return new Parts(leaf(expr, bound), ONE, false);
  }

  private Recipe leaf(Expr expr, Map<String, Recipe> bound) {
    if (expr instanceof Expr.Numeral e) {
      return new Recipe.Numerals(List.of(e.text()));
    } else if (expr instanceof Expr.Name e) {
      return bound.getOrDefault(e.text(), named(e.text()));
    } else if (expr instanceof Expr.Range e) {
      return new Recipe.Levels(
          DoubleStream.iterate(e.low().value(), v -> v <= e.high().value(), v -> v + 1)
              .limit(Limits.EXPANSION)
              .toArray());
    } else if (expr instanceof Expr.SetOf) {
      return anyChild(expr, bound);
    } else if (expr instanceof Expr.Call e) {
      String name = e.callee().text();
      return switch (graph.find(name).isPresent() ? "" : name) {
        case "min", "max" -> anyChild(e, bound);
        case "abs" -> new Recipe.Unary(Operation.ABS, anyChild(e, bound));
        case "sqrt" -> new Recipe.Unary(Operation.SQRT, anyChild(e, bound));
        default -> named(name);
      };
    }
    return TRUTH;
  }

  private Recipe anyChild(Expr expr, Map<String, Recipe> bound) {
    return new Recipe.Either(
        expr.children().stream().map(child -> parts(child, bound).numerator()).toList());
  }

  /** Any name but a numeric variable's can enter discrete arithmetic only as a condition. */
  private Recipe named(String name) {
    return graph.find(name).map(Variable::domain).orElse(null) instanceof Domain.Numbers numbers
        ? new Recipe.Levels(numbers.values())
        : TRUTH;
  }

  private static Parts negated(Parts a) {
    return new Parts(a.numerator().negated(), a.denominator(), a.aboutMeans());
  }

  private static Parts scaled(Parts a, Operation operation, Parts factor) {
    return new Parts(
        a.numerator().with(operation, factor.numerator()), a.denominator(), a.aboutMeans());
  }

  private static Parts sum(Parts a, Parts b) {
    if (b.aboutMeans() && !a.aboutMeans()) {
      return sum(b, a);
    }
    Recipe added =
        b.aboutMeans() ? b.numerator() : b.numerator().with(Operation.PRODUCT, a.denominator());
    return new Parts(a.numerator().with(Operation.SUM, added), a.denominator(), a.aboutMeans());
  }

  private static Parts quotient(Parts a, Parts b) {
    if (!b.aboutMeans()) {
      return scaled(a, Operation.DIVIDE, b);
    }
    return new Parts(
        a.aboutMeans() ? a.numerator() : a.numerator().with(Operation.PRODUCT, b.denominator()),
        b.numerator(),
        true);
  }
}
