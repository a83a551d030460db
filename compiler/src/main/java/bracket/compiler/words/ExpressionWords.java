package bracket.compiler.words;

import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts expressions into plain words. */
final class ExpressionWords {
  private final Map<String, List<Expr.Name>> parents = new HashMap<>();
  private final Set<String> strata = new HashSet<>();
  private final Set<String> covariates = new HashSet<>();
  private final BinComparisons bins;
  private final VariableLabels labels;

  ExpressionWords(SyntaxTree tree, BinComparisons bins) {
    this.bins = bins;
    labels = new VariableLabels(tree);
    tree.all(Statement.Declaration.class).forEach(d -> parents.put(d.name().text(), d.parents()));
    tree.all(Statement.ColumnBlock.class).forEach(d -> parents.put(d.name().text(), d.parents()));
    tree.all(Statement.Declaration.class).stream()
        .filter(d -> d.role() == Role.COVARIATE)
        .forEach(d -> covariates.add(d.name().text()));
    tree.all(Statement.Stratum.class).forEach(s -> strata.add(s.name().text()));
  }

  String say(Expr expr) {
    if (expr instanceof Expr.Name e && strata.contains(e.text())) {
      return "the unit is in the stratum " + e.text();
    } else if (expr instanceof Expr.Name e && parents.containsKey(e.text())) {
      return labels
          .find(e.text())
          .map(label -> label + (covariates.contains(e.text()) ? "" : " (as realised)"))
          .orElse((covariates.contains(e.text()) ? "" : "the realised ") + e.text());
    } else if (expr instanceof Expr.Call e) {
      return call(e);
    } else if (expr instanceof Expr.Moment e) {
      String among =
          e.condition() == null
              ? ""
              : e.condition() instanceof Expr.Name name
                  ? ", in the stratum " + name.text()
                  : ", among those for whom " + say(e.condition());
      if (e.isProbability() && e.body() instanceof Expr.Name name) {
        return "the share of the stratum " + name.text() + among;
      }
      Optional<String> effect =
          e.level() == null && !e.isProbability() ? labels.effect(e.body()) : Optional.empty();
      if (effect.isPresent()) {
        return "the average " + effect.get() + among;
      }
      return (e.level() != null
              ? (e.level().value() == 0.5
                  ? "the median of "
                  : "the " + e.level().text() + " quantile of ")
              : e.isProbability() ? "the share of units for whom " : "the mean of ")
          // Unlike a mean, the quantile of a difference is not the difference of the quantiles.
          + (e.level() != null && e.body() instanceof Expr.Binary
              ? "(" + say(e.body()) + ")"
              : say(e.body()))
          + among;
    } else if (expr instanceof Expr.Not e) {
      return "it is false that " + part(e.operand(), e);
    } else if (expr instanceof Expr.Binary e) {
      return binary(e);
    } else if (expr instanceof Expr.Comparison e) {
      return IntStream.range(0, e.relations().size())
          .mapToObj(
              i ->
                  compared(
                      e.operands().get(i),
                      relation(e.relations().get(i)),
                      e.operands().get(i + 1),
                      e))
          .collect(Collectors.joining(" and "));
    } else if (expr instanceof Expr.Membership e) {
      boolean byBins = bins.byBins(e.element(), e.collection());
      return (byBins ? "the bin of " : "")
          + part(e.element(), e)
          + (byBins ? " is that of one of " : " is one of ")
          + ExpressionPrinter.print(e.collection());
    } else if (expr instanceof Expr.Quantified e) {
      return e.bindings().stream()
              .map(
                  b ->
                      (e.isUniversal() ? "for every " : "for some ")
                          + b.name().text()
                          + (b.collection() instanceof Expr.Name ? " among the values of " : " in ")
                          + ExpressionPrinter.print(b.collection()))
              .collect(Collectors.joining(" and "))
          + ", "
          + say(e.body());
    } else if (expr instanceof Expr.Ignorable e) {
      return e.subject().text()
          + " is as good as randomly assigned"
          + (e.given().isEmpty() ? "" : " given " + names(e.given()));
    }
    return ExpressionPrinter.print(expr);
  }

  private String compared(Expr left, String relation, Expr right, Expr whole) {
    String bin = bins.byBins(left, right) ? "the bin of " : "";
    return bin
        + part(left, whole)
        + relation
        + bin
        + labels.value(left, right).orElseGet(() -> part(right, whole));
  }

  private String binary(Expr.Binary e) {
    String left =
        ExpressionPrinter.strength(e.left()) == ExpressionPrinter.strength(e)
                && e.operator() != Operator.IMPLIES
            ? say(e.left())
            : part(e.left(), e);
    String right = part(e.right(), e);
    return switch (e.operator()) {
      case IMPLIES -> "if " + left + ", then " + right;
      case OR, AND -> left + " " + e.operator().symbol() + " " + right;
      case PLUS -> left + " plus " + right;
      case MINUS -> left + " minus " + right;
      case TIMES -> left + " times " + right;
      case DIVIDE -> left + " divided by " + right;
    };
  }

  /** In brackets where the words alone would not show the grouping. */
  private String part(Expr part, Expr whole) {
    return ExpressionPrinter.strength(part) <= ExpressionPrinter.strength(whole)
        ? "(" + say(part) + ")"
        : say(part);
  }

  private static String relation(Relation relation) {
    return switch (relation) {
      case EQUAL -> " equals ";
      case UNEQUAL -> " differs from ";
      case LESS -> " is below ";
      case AT_MOST -> " is at most ";
      case GREATER -> " is above ";
      case AT_LEAST -> " is at least ";
    };
  }

  private String call(Expr.Call call) {
    String name = call.callee().text();
    List<Expr> arguments = call.arguments();
    List<Expr.Name> causes = parents.get(name);
    if (causes != null && causes.size() == arguments.size()) {
      return labels.of(name) + " (" + labels.supposing(causes, arguments) + ")";
    }
    if (isEither(call)) {
      return arguments.stream()
          .map(side -> (isAboutUnits(side) ? "for every unit " : "") + say(side))
          .collect(Collectors.joining(", or ", "either ", ""));
    }
    if (name.equals("bin") && arguments.size() == 1) {
      return "the bin of " + say(arguments.get(0));
    }
    if (name.equals("full_mediation")) {
      return "the treatment affects the outcome"
          + (bins.binned().isEmpty() ? "" : "'s bin")
          + " only through "
          + ExpressionPrinter.list(arguments);
    }
    if ((name.equals("same_sign") || name.equals("opposite_sign")) && arguments.size() >= 2) {
      boolean cone =
          arguments.stream()
              .anyMatch(
                  a -> a instanceof Expr.Option option && option.name().text().equals("cone"));
      return ExpressionPrinter.print(arguments.get(0))
          + " and "
          + ExpressionPrinter.print(arguments.get(1))
          + (cone
              ? " lie in the given cone or its mirror image"
              : name.equals("same_sign") ? " have the same sign" : " have opposite signs");
    }
    return ExpressionPrinter.print(call);
  }

  static boolean isEither(Expr expr) {
    return expr instanceof Expr.Call call
        && call.callee().text().equals("either")
        && call.arguments().stream().noneMatch(Expr.Leaf.class::isInstance);
  }

  static boolean isAboutUnits(Expr claim) {
    return !claim.contains(
        e -> e instanceof Expr.Moment || e instanceof Expr.Ignorable || isEither(e));
  }

  static String names(List<Expr.Name> names) {
    return Suggestions.quoted(names.stream().map(Expr.Name::text).toList()).replace("'", "");
  }
}
