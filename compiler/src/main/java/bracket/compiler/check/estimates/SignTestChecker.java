package bracket.compiler.check.estimates;

import bracket.compiler.check.CheckContext;
import bracket.compiler.check.SettingsBlock;
import bracket.compiler.estimates.Cone;
import bracket.compiler.estimates.Estimate;
import bracket.compiler.estimates.SignTest;
import bracket.compiler.model.Method;
import bracket.compiler.numerics.Tolerance;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks {@code same_sign} and {@code opposite_sign}, with their options and methods. */
record SignTestChecker(CheckContext input, EstimateChecker estimates, Diagnostics diagnostics) {
  private static final List<SignTest.Source> ESTIMATED =
      List.of(
          SignTest.Source.INFLUENCE, SignTest.Source.BOOTSTRAP, SignTest.Source.TRIMMED_BOOTSTRAP);

  private record Correlation(SignTest.Source source, double value) {}

  Optional<SignTest> check(Statement.Test statement) {
    Expr.Call call = statement.signs().orElseThrow();
    String callee = call.callee().text();
    boolean opposite = callee.equals("opposite_sign");
    int errors = diagnostics.errorCount();
    List<Expr> compared =
        call.arguments().stream().filter(a -> !(a instanceof Expr.Option)).toList();
    SettingsBlock options =
        SettingsBlock.ofOptions(
            callee, call.arguments(), List.of("correlation", "cone"), diagnostics);
    SignTest.Rule rule = rule(statement.method());
    Cone cone = options.value("cone").flatMap(expr -> cone(expr, opposite)).orElse(null);
    if (compared.size() != 2) {
      diagnostics.error(
          call.span(),
          "'" + callee + "' compares two estimates",
          "for example: " + callee + "(a, b, correlation: 0)");
      return Optional.empty();
    }
    List<Estimate> pair = compared.stream().flatMap(expr -> estimate(expr).stream()).toList();
    if (pair.size() < 2 || errors != diagnostics.errorCount()) {
      return Optional.empty();
    } else if (pair.get(0).equals(pair.get(1))) {
      diagnostics.error(compared.get(1).span(), "this compares an estimate with itself");
      return Optional.empty();
    }
    Optional<SignTest> test =
        correlation(call, options.value("correlation").orElse(null), pair)
            .map(
                c ->
                    new SignTest(
                        statement.name().text(),
                        pair.get(0),
                        pair.get(1),
                        opposite,
                        cone,
                        rule,
                        c.source(),
                        c.value()));
    if (rule == SignTest.Rule.SIMILAR) {
      test.ifPresent(t -> checkSimilar(t, Objects.requireNonNull(statement.method())));
    }
    return test;
  }

  private Optional<Estimate> estimate(Expr expr) {
    if (expr instanceof Expr.Name name) {
      return estimates.named(name);
    }
    diagnostics.error(
        expr.span(),
        "expected the name of an estimate here",
        "give it a statement of its own: estimate NAME: " + ExpressionPrinter.print(expr));
    return Optional.empty();
  }

  private SignTest.Rule rule(@Nullable Expr method) {
    if (method == null) {
      return SignTest.Rule.RECOMMENDED;
    }
    Expr head = method instanceof Expr.Call call ? call.callee() : method;
    String name = ExpressionPrinter.print(head);
    for (SignTest.Rule rule : SignTest.Rule.values()) {
      if (rule.keyword().equals(name)) {
        if (!method.children().isEmpty()) {
          diagnostics.error(method.span(), "'" + name + "' has no options");
        }
        return rule;
      }
    }
    diagnostics.error(
        head.span(),
        "there is no method named '" + name + "' for a sign test",
        Suggestions.hint(name, Method.Kind.keywords(Method.Use.SIGNS)));
    return SignTest.Rule.RECOMMENDED;
  }

  private Optional<Cone> cone(Expr expr, boolean opposite) {
    if (opposite) {
      diagnostics.error(
          expr.span(),
          "a cone states the whole null, so it goes with 'same_sign'",
          "what lies outside the cone (u, v) and its negative is the cone (u, -v) and its"
              + " negative");
      return Optional.empty();
    } else if (!isPair(expr) || !expr.children().stream().allMatch(SignTestChecker::isPair)) {
      diagnostics.error(
          expr.span(),
          "a cone is two vectors of two numbers",
          "for example: cone: ((2, 1), (1, 2))");
      return Optional.empty();
    }
    List<Double> n =
        expr.children().stream()
            .flatMap(vector -> vector.children().stream())
            .flatMap(e -> estimates.number(e, v -> true, "a cone's vectors hold numbers").stream())
            .toList();
    if (n.size() < 4) {
      return Optional.empty();
    }
    Cone cone = new Cone(n.get(0), n.get(1), n.get(2), n.get(3));
    if (cone.isFlat()) {
      diagnostics.error(
          expr.span(),
          "these vectors lie on one line, so they span no cone",
          "give two that point in different directions");
    }
    return Optional.of(cone);
  }

  private static boolean isPair(Expr expr) {
    return expr instanceof Expr.Tuple tuple && tuple.items().size() == 2;
  }

  private Optional<Correlation> correlation(
      Expr.Call call, @Nullable Expr option, List<Estimate> pair) {
    long reported = pair.stream().filter(Estimate.Reported.class::isInstance).count();
    if (reported == 0) {
      return source(option).map(source -> new Correlation(source, 0));
    } else if (reported == 1 && input.data().isPopulation()) {
      diagnostics.error(
          call.span(),
          "a number from a population table has no sampling error to set beside a reported one's",
          "compare two reported estimates, or two numbers from the table");
      return Optional.empty();
    } else if (option == null) {
      diagnostics.error(
          call.span(),
          "a test of a reported estimate needs the estimators' 'correlation'",
          "if they come from independent samples, add: correlation: 0");
      return Optional.empty();
    }
    return estimates
        .number(
            option,
            v -> Math.abs(v) <= 1,
            "with a reported estimate, 'correlation' is a number from -1 to 1")
        .map(value -> new Correlation(SignTest.Source.GIVEN, value));
  }

  private Optional<SignTest.Source> source(@Nullable Expr option) {
    boolean adjusted = input.data().isAdjusted() && !input.inference().isCorrected();
    if (option == null) {
      return Optional.of(adjusted ? SignTest.Source.BOOTSTRAP : SignTest.Source.INFLUENCE);
    }
    String word = ExpressionPrinter.print(option);
    Optional<SignTest.Source> source =
        ESTIMATED.stream().filter(s -> s.keyword().equals(word)).findFirst();
    if (input.data().isPopulation()) {
      diagnostics.error(
          option.span(), "a population table has no sampling error", "remove 'correlation'");
    } else if (source.isEmpty()) {
      diagnostics.error(
          option.span(),
          "the correlation of two estimates from the data is itself estimated",
          "remove 'correlation', or say how: influence, bootstrap or trimmed_bootstrap");
    } else if (adjusted && !source.get().resamples()) {
      diagnostics.error(
          option.span(),
          "adjusted estimates get their correlation by resampling",
          "use bootstrap or trimmed_bootstrap");
    }
    return source;
  }

  private void checkSimilar(SignTest test, Expr method) {
    double bins = 0.5 / input.inference().alpha();
    double correlation =
        test.first() instanceof Estimate.Reported a && test.second() instanceof Estimate.Reported b
            ? test.nullCone().spread(a.se(), b.se(), test.correlation()).correlation()
            : test.cone() == null ? test.correlation() : 0;
    String advice = "remove 'using similar' to get the recommended test";
    if (Math.abs(bins - Math.rint(bins)) > Tolerance.NEGLIGIBLE * bins) {
      diagnostics.error(
          method.span(),
          "'similar' needs a significance level that goes evenly into one half, as 0.05 does",
          advice);
    } else if (Math.abs(correlation) > Tolerance.NEGLIGIBLE) {
      diagnostics.error(
          method.span(),
          "'similar' holds its level only if the correlation is zero"
              + (test.cone() == null ? "" : " in the cone's coordinates"),
          advice);
    }
  }
}
