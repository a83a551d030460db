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
      String among = e.condition() == null ? "" : among(e.condition());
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
              i -> compared(e.operands().get(i), e.relations().get(i), e.operands().get(i + 1), e))
          .collect(Collectors.joining(" and "));
    } else if (expr instanceof Expr.Membership e) {
      boolean byBins = bins.byBins(e.element(), e.collection());
      return (byBins ? "the bin of " : "")
          + part(e.element(), e)
          + (byBins ? " is that of one of " : " is one of ")
          + choices(e);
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
      return labels.of(e.subject().text())
          + " is as good as randomly assigned"
          + (e.given().isEmpty() ? "" : " given " + variables(e.given()));
    }
    return ExpressionPrinter.print(expr);
  }

  private String among(Expr condition) {
    return condition instanceof Expr.Name name && strata.contains(name.text())
        ? ", in the stratum " + name.text()
        : ", among those " + having(condition).orElseGet(() -> "for whom " + say(condition));
  }

  private Optional<String> having(Expr condition) {
    return condition instanceof Expr.Binary e && e.operator() == Operator.AND
        ? having(e.left()).flatMap(left -> having(e.right()).map(right -> left + " and " + right))
        : labels.having(condition);
  }

  private String choices(Expr.Membership e) {
    return e.collection() instanceof Expr.SetOf set
            && set.items().stream().anyMatch(item -> labels.value(e.element(), item).isPresent())
        ? set.items().stream()
            .map(item -> labels.value(e.element(), item).orElse(ExpressionPrinter.print(item)))
            .collect(Collectors.joining(", ", "{", "}"))
        : ExpressionPrinter.print(e.collection());
  }

  private String compared(Expr left, Relation relation, Expr right, Expr whole) {
    String bin = bins.byBins(left, right) ? "the bin of " : "";
    return labels
        .action(left, relation, right)
        .filter(action -> bin.isEmpty())
        .orElseGet(
            () ->
                bin
                    + part(left, whole)
                    + relation(relation)
                    + bin
                    + labels.value(left, right).orElseGet(() -> part(right, whole)));
  }

  private String binary(Expr.Binary e) {
    String left =
        ExpressionPrinter.strength(e.left()) == ExpressionPrinter.strength(e)
                && e.operator() != Operator.IMPLIES
            ? say(e.left())
            : part(e.left(), e);
    String right = part(e.right(), e);
    // Without a comma, the operation would seem to be part of the mean before it.
    left += e.operator() != Operator.IMPLIES && runsOn(e.left()) ? "," : "";
    return switch (e.operator()) {
      case IMPLIES -> "if " + left + ", then " + right;
      case OR, AND -> left + " " + e.operator().symbol() + " " + right;
      case PLUS -> left + " plus " + right;
      case MINUS -> left + " minus " + right;
      case TIMES -> left + " times " + right;
      case DIVIDE -> left + " divided by " + right;
    };
  }

  private boolean runsOn(Expr expr) {
    return expr instanceof Expr.Moment e
        ? e.condition() != null
            || (e.level() == null
                && !(e.body() instanceof Expr.Call || e.body() instanceof Expr.Leaf))
        : isLabelledMean(expr);
  }

  /** Without labels, an estimate's mean is clearer as it is written. */
  private boolean isLabelledMean(Expr expr) {
    return !labels.isEmpty()
        && expr instanceof Expr.Call call
        && call.callee().text().equals("mean")
        && !parents.containsKey("mean")
        && call.arguments().size() == 1;
  }

  private String mean(Expr of) {
    return of instanceof Expr.Given given
        ? mean(given.value()) + among(given.condition())
        : "the mean of " + (of instanceof Expr.Name name ? labels.of(name.text()) : say(of));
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
    Optional<String> potential = labels.potential(call);
    if (potential.isPresent()) {
      return potential.get();
    } else if (isLabelledMean(call)) {
      return mean(arguments.get(0));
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
          + arguments.stream()
              .map(mediator -> labels.of(ExpressionPrinter.print(mediator)))
              .collect(Collectors.joining(labels.isEmpty() ? ", " : " and "));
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

  /** By their labels, where they have any. */
  String variables(List<Expr.Name> names) {
    List<String> shown = names.stream().map(name -> labels.of(name.text())).toList();
    int last = shown.size() - 1;
    return names.stream().allMatch(name -> labels.find(name.text()).isEmpty())
        ? names(names)
        : (last == 0 ? "" : String.join(", ", shown.subList(0, last)) + " and ") + shown.get(last);
  }

  static String names(List<Expr.Name> names) {
    return Suggestions.quoted(names.stream().map(Expr.Name::text).toList()).replace("'", "");
  }
}
