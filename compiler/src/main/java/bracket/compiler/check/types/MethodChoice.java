package bracket.compiler.check.types;

import bracket.compiler.check.MethodChecker;
import bracket.compiler.model.Claim;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.List;
import java.util.Optional;

/**
 * Gives each bound and test its method, and refuses one that does not fit. With covariates the
 * analytic method serves every question, and is the default, since it goes cell by cell.
 */
record MethodChoice(
    DataSpec data, Inference inference, boolean hasCovariates, Diagnostics diagnostics) {
  private static final String NO_SAMPLE =
      "a table of probabilities has no sampling error, so no method applies";

  private Method usual(boolean isDiscrete) {
    return hasCovariates ? Method.of(Method.Kind.ANALYTIC) : inference.usual(isDiscrete);
  }

  Method forBound(Statement.Bound bound, Target target) {
    Method usual = usual(target.isDiscrete());
    if (bound.method() == null) {
      Method general = inference.intervals();
      return data.isPopulation()
          ? Method.of(Method.Kind.NONE)
          : general != null && fits(general, target.isDiscrete())
              ? inference.completed(general)
              : usual;
    }
    Method method =
        MethodChecker.intervals(bound.method(), diagnostics).orElse(Method.of(Method.Kind.NONE));
    refuseMisfit(bound.method(), method, target.isDiscrete());
    return inference.completed(method);
  }

  Method forTest(Statement.Test test, Optional<Method> written, Claim claim, boolean isThreshold) {
    if (!claim.isDiscrete()
        && !isThreshold
        && !(hasCovariates
            && written.filter(method -> method.kind() != Method.Kind.ANALYTIC).isEmpty())) {
      diagnostics.error(
          test.claim().span(),
          "a test about the mean of a real outcome compares one target with a number",
          "for example: test zero: direct == 0");
    }
    if (written.isEmpty() || test.method() == null) {
      return data.isPopulation() ? Method.of(Method.Kind.NONE) : usual(claim.isDiscrete());
    }
    if (written.get().kind() == Method.Kind.NONE) {
      diagnostics.error(test.method().span(), "a test needs a method", MethodChecker.FOR_CELLS);
    } else if (written.get().is(Method.Use.MEDIATION) && hasCovariates) {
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
    refuseMisfit(test.method(), written.get(), claim.isDiscrete());
    return inference.completed(written.get());
  }

  private boolean fits(Method method, boolean discrete) {
    return (hasCovariates && method.kind() == Method.Kind.ANALYTIC)
        || method.is(Method.Use.NOTHING)
        || discrete != method.is(Method.Use.MEANS);
  }

  private void refuseMisfit(Expr written, Method method, boolean discrete) {
    String name = method.kind().keyword();
    if (data.isPopulation() && method.kind() != Method.Kind.NONE) {
      diagnostics.error(written.span(), NO_SAMPLE, "remove 'using " + name + "', or give counts");
    } else if (!fits(method, discrete)) {
      diagnostics.error(
          written.span(),
          "'"
              + name
              + "' does not fit "
              + (discrete ? "a discrete target or claim" : "the mean of a real outcome"),
          discrete ? MethodChecker.FOR_CELLS : MethodChecker.FOR_MEANS);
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
              || bounds.stream().noneMatch(bound -> fits(general, bound.target().isDiscrete())))) {
        refuseMisfit(setting.values().get(0), general, bounds.get(0).target().isDiscrete());
      }
    }
  }
}
