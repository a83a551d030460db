package bracket.compiler.check.estimates;

import bracket.compiler.check.CheckContext;
import bracket.compiler.check.weighting.WeightingChecker;
import bracket.compiler.estimates.Arithmetic;
import bracket.compiler.estimates.Estimate;
import bracket.compiler.estimates.Step;
import bracket.compiler.model.Formula;
import bracket.compiler.model.Variable;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/** Checks the estimates, and gathers their arithmetic. */
final class EstimateChecker {
  private static final int MOST_NESTED = 20;
  private static final Map<String, Formula.Kind> FUNCTIONS =
      Map.of(
          "log", Formula.Kind.LOG,
          "exp", Formula.Kind.EXP,
          "sqrt", Formula.Kind.SQRT,
          "abs", Formula.Kind.ABS);

  private final CheckContext input;
  private final MeanChecker means;
  private final Diagnostics diagnostics;
  private final Map<String, Statement.Estimate> written = new LinkedHashMap<>();
  private final Set<String> bounds = new LinkedHashSet<>();
  private final Map<String, Optional<Estimate>> checked = new HashMap<>();
  private final Set<String> open = new HashSet<>();
  private final List<Step> steps = new ArrayList<>();
  private final Map<Step, Integer> places = new HashMap<>();

  EstimateChecker(CheckContext input, List<Variable> variables, Diagnostics diagnostics) {
    this.input = input;
    this.diagnostics = diagnostics;
    means = new MeanChecker(input.tree(), variables, diagnostics);
    input
        .tree()
        .all(Statement.Estimate.class)
        .forEach(s -> written.putIfAbsent(s.name().text(), s));
    input.tree().all(Statement.Bound.class).forEach(s -> bounds.add(s.name().text()));
  }

  List<Estimate> all() {
    return written.values().stream().flatMap(s -> named(s.name()).stream()).toList();
  }

  Arithmetic arithmetic() {
    return new Arithmetic(List.copyOf(steps));
  }

  /** The estimate or bound of this name, unless it has an error. */
  Optional<Estimate> named(Expr.Name name) {
    String text = name.text();
    Statement.Estimate statement = written.get(text);
    if (statement == null) {
      return bound(name);
    }
    Optional<Estimate> known = checked.get(text);
    if (known != null) {
      return known;
    }
    if (open.contains(text) || open.size() > MOST_NESTED) {
      diagnostics.error(
          name.span(),
          open.contains(text)
              ? "the estimate '" + text + "' is defined by itself"
              : "more than " + MOST_NESTED + " estimates in a row are used before they are given",
          open.contains(text) ? "" : "put each estimate before those that use it");
      return Optional.empty();
    }
    open.add(text);
    Optional<Estimate> estimate = check(statement);
    open.remove(text);
    checked.put(text, estimate);
    return estimate;
  }

  private Optional<Estimate> bound(Expr.Name name) {
    if (!bounds.contains(name.text())) {
      List<String> known = Stream.concat(written.keySet().stream(), bounds.stream()).toList();
      diagnostics.unknown(
          name.span(),
          "estimate or bound",
          name.text(),
          Suggestions.nearest(name.text(), known)
              .map(near -> "did you mean '" + near + "'?")
              .orElse(
                  "for the mean of a variable or a column, write: estimate NAME: mean("
                      + Words.name(name.text())
                      + ")"));
      return Optional.empty();
    } else if (WeightingChecker.handles(input.tree()) || input.data().isTightened()) {
      diagnostics.error(
          name.span(),
          "a bound found "
              + (input.data().isTightened() ? "with baseline columns" : "by weighting")
              + " cannot serve as an estimate",
          "report its value and standard error: estimate NAME: VALUE se ERROR");
      return Optional.empty();
    }
    return Optional.of(new Estimate.Computed(name.text(), place(new Step.Bound(name.text()))));
  }

  private Optional<Estimate> check(Statement.Estimate statement) {
    String name = statement.name().text();
    Expr error = statement.standardError();
    OptionalInt step = step(statement.value());
    if (step.isEmpty()) {
      return Optional.empty();
    }
    if (!(steps.get(step.getAsInt()) instanceof Step.Constant value)) {
      if (error != null) {
        diagnostics.error(
            error.span(),
            "an estimate from the data gets its standard error from them",
            "remove 'se'");
      }
      return Optional.of(new Estimate.Computed(name, step.getAsInt()));
    } else if (error == null) {
      diagnostics.error(
          statement.value().span(),
          "a reported estimate needs its standard error",
          "for example: estimate " + Words.name(name) + ": 0.31 se 0.12");
      return Optional.empty();
    }
    return number(error, se -> se > 0, "a standard error is a number above zero")
        .map(se -> new Estimate.Reported(name, value.value(), se));
  }

  /** A number, or arithmetic of numbers, that keeps a rule. */
  Optional<Double> number(Expr expr, DoublePredicate allowed, String rule) {
    if (!expr.contains(e -> e instanceof Expr.Name || e instanceof Expr.Text)) {
      OptionalInt step = step(expr);
      if (step.isEmpty()) {
        return Optional.empty();
      } else if (steps.get(step.getAsInt()) instanceof Step.Constant constant
          && allowed.test(constant.value())) {
        return Optional.of(constant.value());
      }
    }
    diagnostics.error(expr.span(), rule);
    return Optional.empty();
  }

  private OptionalInt step(Expr expr) {
    if (expr instanceof Expr.Numeral number) {
      return constant(number.value(), expr);
    } else if (expr instanceof Expr.Name name) {
      return reference(name);
    } else if (expr instanceof Expr.Negative e) {
      return apply(Formula.Kind.MINUS, constant(0, e), step(e.operand()), e);
    } else if (expr instanceof Expr.Binary e && !e.operator().isLogical()) {
      return apply(Formula.Kind.valueOf(e.operator().name()), step(e.left()), step(e.right()), e);
    } else if (expr instanceof Expr.Call call) {
      return call(call);
    }
    return expr instanceof Expr.Moment
        ? faulty(
            expr,
            "E[...] and P[...] belong in a bound",
            "write mean(value | condition) for an observed mean, or name a bound that is a point")
        : faulty(
            expr,
            "this cannot stand in an estimate",
            "an estimate is arithmetic of numbers, of mean(value | condition), and of bounds");
  }

  private OptionalInt reference(Expr.Name name) {
    Estimate estimate = named(name).orElse(null);
    if (estimate instanceof Estimate.Reported) {
      return faulty(
          name,
          "'" + name.text() + "' is reported, so its covariance with other numbers is unknown",
          "report the result itself, with its standard error");
    }
    return estimate instanceof Estimate.Computed computed
        ? OptionalInt.of(computed.step())
        : OptionalInt.empty();
  }

  private OptionalInt call(Expr.Call call) {
    String name = call.callee().text();
    Formula.Kind kind = FUNCTIONS.get(name);
    if (kind == null && !name.equals("mean")) {
      diagnostics.unknown(
          call.callee().span(),
          "function of estimates",
          name,
          Stream.concat(Stream.of("mean"), FUNCTIONS.keySet().stream().sorted()).toList());
      return OptionalInt.empty();
    } else if (call.arguments().size() != 1) {
      return faulty(
          call,
          "'" + name + "' takes one argument",
          kind == null ? "for example: mean(Y | D == 1 and Z == 0)" : "");
    } else if (kind != null) {
      OptionalInt operand = step(call.arguments().get(0));
      return apply(kind, operand, operand, call);
    } else if (input.data().baseline().hasPropensity()) {
      return faulty(
          call,
          "mean(...) is a plain observed mean, and cannot follow the 'propensity'",
          "write a bound, such as E[Y(1)]");
    } else if (input.data().isAdjusted()) {
      return faulty(
          call,
          "mean(...) is a plain observed mean, and cannot follow the data block's adjustment",
          "bounds are adjusted: write 'bound m: E[Y | Z == 1]' and use 'm' here");
    }
    return OptionalInt.of(place(means.check(call)));
  }

  private OptionalInt apply(Formula.Kind kind, OptionalInt left, OptionalInt right, Expr whole) {
    if (left.isEmpty() || right.isEmpty()) {
      return OptionalInt.empty();
    }
    return steps.get(left.getAsInt()) instanceof Step.Constant a
            && steps.get(right.getAsInt()) instanceof Step.Constant b
        ? constant(Arithmetic.apply(kind, a.value(), b.value()), whole)
        : OptionalInt.of(place(new Step.Apply(kind, left.getAsInt(), right.getAsInt())));
  }

  private OptionalInt constant(double value, Expr expr) {
    return Double.isFinite(value)
        ? OptionalInt.of(place(new Step.Constant(value + 0.0)))
        : faulty(expr, "this has no finite value", "");
  }

  private int place(Step step) {
    return places.computeIfAbsent(
        step,
        absent -> {
          steps.add(step);
          return steps.size() - 1;
        });
  }

  private OptionalInt faulty(Expr expr, String message, String hint) {
    diagnostics.error(expr.span(), message, hint);
    return OptionalInt.empty();
  }
}
