package bracket.compiler.registration;

import bracket.compiler.CheckedPlan;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.sign.SignTest;
import bracket.compiler.sign.Signs;
import bracket.compiler.weighting.Request;
import bracket.compiler.weighting.Weighting;
import bracket.compiler.weighting.WeightingChecker;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a plan leaves unsaid, written out. Only the settings and options of the first release are
 * here: a later one enters the canonical form just where a plan writes it, so that older
 * fingerprints stand.
 */
final class Defaults {
  private Defaults() {}

  /** The values come from the checker, so a release that moved one would show as a deviation. */
  static Map<String, String> inference(CheckedPlan plan) {
    Inference usual = Inference.DEFAULT;
    Map<String, String> defaults = new HashMap<>();
    defaults.put("level", Words.number(usual.level()));
    defaults.put("draws", Integer.toString(usual.draws()));
    defaults.put("seed", Long.toString(usual.seed()));
    if (WeightingChecker.handles(plan.tree())) {
      defaults.put("link", usual.link().keyword());
      defaults.put("trim", Words.number(usual.trim()));
    }
    return defaults;
  }

  /** A sign test's claim, with where its correlation comes from. */
  static Expr signs(CheckedPlan plan, Statement.Test test) {
    Expr.Call call = (Expr.Call) test.claim();
    List<Expr> arguments = new ArrayList<>(call.arguments());
    if (arguments.stream()
        .noneMatch(a -> a instanceof Expr.Option o && o.name().text().equals("correlation"))) {
      SignTest.Source source =
          plan.part(Signs.class).orElseThrow().tests().stream()
              .filter(t -> t.name().equals(test.name().text()))
              .findFirst()
              .orElseThrow()
              .source();
      Span span = call.span();
      arguments.add(
          new Expr.Option(
              new Expr.Name("correlation", span), new Expr.Name(source.keyword(), span), span));
    }
    return new Expr.Call(call.callee(), arguments, call.span());
  }

  /** The method of a bound or a test, with all of its options. */
  static String method(CheckedPlan plan, Statement.Named statement, @Nullable Expr written) {
    if (statement instanceof Statement.Test test && test.signs().isPresent()) {
      return written == null ? SignTest.Rule.RECOMMENDED.keyword() : method(written);
    }
    Optional<Expr> general =
        plan.tree().all(Statement.Inference.class).stream()
            .flatMap(block -> block.members().stream())
            .filter(setting -> setting.key().text().equals("intervals"))
            .map(setting -> setting.values().get(0))
            .findFirst();
    Model model = plan.model();
    if (model == null) {
      return weighting(plan.part(Weighting.class).orElseThrow(), statement.name().text());
    }
    if (written != null) {
      return method(written);
    }
    Question question =
        model.questions().stream()
            .filter(q -> q.name().equals(statement.name().text()))
            .findFirst()
            .orElseThrow();
    if (question instanceof Question.Test test) {
      return method(test.method().kind().keyword(), List.of());
    }
    String chosen = ((Question.Bound) question).intervals().kind().keyword();
    return general
        .filter(expr -> keyword(expr).equals(chosen))
        .map(Defaults::method)
        .orElseGet(() -> method(chosen, List.of()));
  }

  /**
   * A subsample's size can come from the analysis, from the bound that it tests, or from the plan.
   */
  private static String weighting(Weighting plan, String name) {
    Request.Subject subject =
        plan.all(Request.Subject.class).stream()
            .filter(s -> s.name().equals(name))
            .findFirst()
            .orElseThrow();
    Method method = subject.method();
    return (subject.isJoint() ? "joint, " : "")
        + method.kind().keyword()
        + (method.size() == 0 ? "" : "(size: " + method.size() + ")");
  }

  private static String keyword(Expr method) {
    return Spelling.PLAIN.of(method instanceof Expr.Call call ? call.callee() : method);
  }

  private static String method(Expr written) {
    return method(keyword(written), written.children());
  }

  private static String method(String keyword, List<Expr> written) {
    Map<String, String> options = new TreeMap<>();
    if (keyword.equals("cox_shi")) {
      options.put("refine", String.valueOf(Method.of(Method.Kind.COX_SHI).refine()));
    } else if (keyword.equals("fsst")) {
      options.put("lambda", Method.of(Method.Kind.FSST).lambda().name().toLowerCase(Locale.ROOT));
    }
    for (Expr argument : written) {
      Expr.Option option = (Expr.Option) argument;
      options.put(option.name().text(), Spelling.PLAIN.of(option.value()));
    }
    return options.isEmpty()
        ? keyword
        : options.entrySet().stream()
            .map(option -> option.getKey() + ": " + option.getValue())
            .collect(Collectors.joining(", ", keyword + "(", ")"));
  }
}
