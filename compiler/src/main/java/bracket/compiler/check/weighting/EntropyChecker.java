package bracket.compiler.check.weighting;

import bracket.compiler.check.ColumnFormulaChecker;
import bracket.compiler.model.Inference;
import bracket.compiler.weighting.Entropy;
import bracket.compiler.weighting.Predictor;
import bracket.compiler.weighting.Roles;
import bracket.compiler.weighting.Score;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import java.util.List;
import java.util.Optional;

/** Reads the entropies of {@code relax} and {@code grid}. */
record EntropyChecker(Roles roles, Inference.Link link, Diagnostics diagnostics) {
  /** The largest odds factor; beyond it the weights would lose all precision. */
  private static final double MOST_ODDS = 1e12;

  Optional<Entropy> check(Statement.Measure measure, Expr expr) {
    if (measure == Statement.Measure.ODDS) {
      return expr instanceof Expr.Numeral n && n.value() >= 1 && n.value() <= MOST_ODDS
          ? Optional.of(new Entropy.Odds(n.value()))
          : refuse(
              expr,
              "an odds factor is a number from 1 to 1e12",
              "1 is no relaxation, and 2 lets the odds be halved or doubled");
    } else if (expr instanceof Expr.Numeral n && isAmount(n)) {
      return Optional.of(new Entropy.Given(n.value() + 0.0, n.value() + 0.0));
    } else if (expr instanceof Expr.Tuple t
        && t.items().size() == 2
        && t.items().get(0) instanceof Expr.Numeral first
        && t.items().get(1) instanceof Expr.Numeral second
        && isAmount(first)
        && isAmount(second)) {
      return Optional.of(new Entropy.Given(first.value() + 0.0, second.value() + 0.0));
    } else if (expr instanceof Expr.Name word && word.text().equals(link.other().keyword())) {
      return Optional.of(new Entropy.Relinked(link.other()));
    } else if (expr instanceof Expr.Name word && word.text().equals(link.keyword())) {
      return refuse(
          expr,
          "the propensity models are " + link.keyword() + " already",
          "compare them with the other link: " + link.other().keyword());
    } else if (expr instanceof Expr.Call call && call.callee().text().equals("omitting")) {
      return omitting(call);
    }
    return refuse(
        expr,
        "an entropy is a number of at least 0, a pair of them, or a calibration",
        "for example: 0.05, (0.05, 0.08), omitting(X, 1), omitting(COLUMN) or "
            + link.other().keyword());
  }

  private static boolean isAmount(Expr.Numeral number) {
    return number.value() >= 0 && Double.isFinite(number.value());
  }

  private Optional<Entropy> omitting(Expr.Call call) {
    List<Expr> arguments = call.arguments();
    if (arguments.size() == 1) {
      return column(arguments.get(0), roles.predictors());
    }
    if (arguments.size() != 2 || !(arguments.get(0) instanceof Expr.Name block)) {
      return refuse(
          call,
          "'omitting' takes a block and a rank, or a column",
          "for example: omitting(X, 1) or omitting(age)");
    }
    List<Predictor> members =
        roles.predictors().stream().filter(p -> p.block().equals(block.text())).toList();
    if (members.isEmpty()) {
      diagnostics.unknown(block.span(), "block of predictors in use", block.text(), blocks());
      return Optional.empty();
    }
    if (!(arguments.get(1) instanceof Expr.Numeral rank)) {
      return column(arguments.get(1), members);
    }
    if (rank.value() != Math.rint(rank.value())
        || rank.value() < 1
        || rank.value() > members.size()) {
      return refuse(
          rank,
          "a rank in '" + block.text() + "' is a whole number from 1 to " + members.size(),
          "1 is the strongest predictor, and a factor counts as one");
    }
    return Optional.of(
        new Entropy.Ranked(block.text(), members.get(0).isMediator(), (int) rank.value()));
  }

  private Optional<Entropy> column(Expr expr, List<Predictor> among) {
    String name =
        expr instanceof Expr.Text text
            ? text.value()
            : new ColumnFormulaChecker(diagnostics).predictor(expr).text();
    Optional<Predictor> found = among.stream().filter(p -> p.name().equals(name)).findFirst();
    if (found.isEmpty() && blocks().contains(name)) {
      return refuse(
          expr,
          "'" + name + "' is a block, so it needs a rank",
          "for its strongest predictor: omitting(" + name + ", 1)");
    } else if (found.isEmpty()) {
      diagnostics.unknown(
          expr.span(), "predictor", name, among.stream().map(Predictor::name).toList());
    }
    return found.map(Entropy.Omitted::new);
  }

  private List<String> blocks() {
    return roles.predictors().stream().map(Predictor::block).distinct().toList();
  }

  /** Reports an entropy calibrated by omitting a predictor that the score's model does not have. */
  void unsuited(Span span, Entropy entropy, String assumption) {
    diagnostics.error(
        span,
        entropy.label()
            + " cannot relax '"
            + assumption
            + "': its score, "
            + roles.formula(Score.TREATMENT)
            + ", has no mediator to omit",
        "relax '" + assumption + "' on a line of its own, by a number or by omitting a covariate");
  }

  private Optional<Entropy> refuse(Expr expr, String message, String hint) {
    diagnostics.error(expr.span(), message, hint);
    return Optional.empty();
  }
}
