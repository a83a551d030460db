package bracket.compiler.check.types;

import bracket.compiler.check.MethodChecker;
import bracket.compiler.model.Claim;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.Regions;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Gives each bound and test its method, and refuses one that does not fit. With covariates the
 * analytic method serves every question, and is the default, since it goes cell by cell.
 */
record MethodChoice(DataSpec data, Inference inference, Graph graph, Diagnostics diagnostics) {
  private static final String NO_SAMPLE =
      "a table of probabilities has no sampling error, so no method applies";

  /** What a question reads of the data. */
  private enum Reads {
    CELLS,
    MEANS,
    ORDER,
    ORDER_WITH_BINS,
    QUANTILES
  }

  private boolean hasCovariates() {
    return graph.hasCovariates();
  }

  private boolean hasBins(Stream<Quantity> quantities) {
    return Arrays.stream(Regions.atoms(quantities.flatMap(Quantity::terms)))
        .allMatch(atom -> graph.owner(atom).size() > 1);
  }

  private Reads reads(Target target) {
    return target.isQuantile()
        ? Reads.QUANTILES
        : target.isDiscrete()
            ? Reads.CELLS
            : !target.onlyOrders()
                ? Reads.MEANS
                : hasBins(target.quantities().stream()) ? Reads.ORDER_WITH_BINS : Reads.ORDER;
  }

  private Method usual(Reads reads) {
    return hasCovariates() || data.isTightened() || (reads != Reads.CELLS && reads != Reads.MEANS)
        ? Method.of(Method.Kind.ANALYTIC)
        : inference.usual(reads == Reads.CELLS);
  }

  Method forBound(Statement.Bound bound, Target target) {
    if (bound.method() == null) {
      Method general = inference.intervals();
      return data.isPopulation()
          ? Method.of(Method.Kind.NONE)
          : general != null && fits(general, reads(target))
              ? inference.completed(general)
              : usual(reads(target));
    }
    Method method =
        MethodChecker.intervals(bound.method(), diagnostics).orElse(Method.of(Method.Kind.NONE));
    refuseMisfit(bound.method(), method, reads(target));
    return inference.completed(method);
  }

  Method forTest(
      Statement.Test test, Optional<Method> written, Claim claim, Optional<Target> target) {
    Reads reads = target.map(this::reads).orElse(claim.isDiscrete() ? Reads.CELLS : Reads.MEANS);
    boolean placesItsOwn =
        written.filter(method -> method.kind() == Method.Kind.KITAGAWA).isPresent();
    if (target.isEmpty()
        && !placesItsOwn
        && !data.isPopulation()
        && !hasBins(claim.everyQuantity())) {
      diagnostics.error(
          test.claim().span(),
          "this tests a model of a real outcome, and nothing is binned unasked",
          "add 'bins 5' or 'cut at ...' to the outcome's declaration; or test a share, as in P[Y(1)"
              + " < Y(0)] == 0");
    }
    if (!claim.isDiscrete()
        && target.isEmpty()
        && !(hasCovariates()
            && written.filter(method -> method.kind() != Method.Kind.ANALYTIC).isEmpty())) {
      diagnostics.error(
          test.claim().span(),
          "a test about the mean of a real outcome compares one target with a number",
          "for example: test zero: direct == 0");
    }
    if (written.isEmpty() || test.method() == null) {
      return data.isPopulation()
          ? Method.of(Method.Kind.NONE)
          : (target.isEmpty() ? untightened() : this).usual(reads);
    }
    if (written.get().kind() == Method.Kind.NONE) {
      diagnostics.error(test.method().span(), "a test needs a method", MethodChecker.FOR_CELLS);
    } else if (written.get().is(Method.Use.MEDIATION) && hasCovariates()) {
      diagnostics.error(
          test.method().span(),
          "'" + written.get().kind().keyword() + "' cannot test within the cells of covariates",
          "use analytic, cox_shi or fsst");
    } else if (written.get().kind() == Method.Kind.KITAGAWA && data.isAdjusted()) {
      diagnostics.error(
          test.method().span(),
          "'kitagawa' cannot adjust for covariates",
          "use cox_shi, fsst or arp");
    }
    (target.isEmpty() ? untightened() : this).refuseMisfit(test.method(), written.get(), reads);
    return inference.completed(written.get());
  }

  /** For a test of a model, which makes no use of baseline columns. */
  private MethodChoice untightened() {
    return new MethodChoice(data.untightened(), inference, graph, diagnostics);
  }

  private boolean fits(Method method, Reads reads) {
    if (data.isTightened()) {
      return method.kind() == Method.Kind.ANALYTIC || method.is(Method.Use.NOTHING);
    }
    return (hasCovariates() && method.kind() == Method.Kind.ANALYTIC)
        || method.is(Method.Use.NOTHING)
        || switch (reads) {
          case CELLS -> !method.is(Method.Use.MEANS);
          case MEANS, ORDER -> method.is(Method.Use.MEANS);
          case ORDER_WITH_BINS -> true;
          case QUANTILES -> method.kind() == Method.Kind.ANALYTIC;
        };
  }

  private void refuseMisfit(Expr written, Method method, Reads reads) {
    String name = method.kind().keyword();
    if (data.isPopulation() && method.kind() != Method.Kind.NONE) {
      diagnostics.error(written.span(), NO_SAMPLE, "remove 'using " + name + "', or give counts");
    } else if (data.isTightened() && !fits(method, reads)) {
      diagnostics.error(
          written.span(),
          "'" + name + "' cannot use baseline columns",
          "use analytic, or remove 'tighten by'");
    } else if (!fits(method, reads)) {
      diagnostics.error(
          written.span(),
          "'"
              + name
              + "' does not fit "
              + switch (reads) {
                case CELLS -> "a discrete target or claim";
                case MEANS -> "the mean of a real outcome";
                case ORDER, ORDER_WITH_BINS -> "a comparison of a real outcome that has no bins";
                case QUANTILES -> "a quantile";
              },
          reads == Reads.CELLS
              ? MethodChecker.FOR_CELLS
              : reads == Reads.QUANTILES ? "use analytic" : MethodChecker.FOR_MEANS);
    }
  }

  /** Reports a plan-wide method that fits none of the bounds. */
  void checkGeneral(SyntaxTree tree, List<Question.Bound<Target>> bounds) {
    Method general = inference.intervals();
    for (Statement.Setting setting : tree.settings(Statement.Kind.INFERENCE)) {
      if (general != null
          && setting.key().text().equals("intervals")
          && !bounds.isEmpty()
          && (data.isPopulation()
              || bounds.stream().noneMatch(bound -> fits(general, reads(bound.target()))))) {
        refuseMisfit(setting.values().get(0), general, reads(bounds.get(0).target()));
      }
    }
  }
}
