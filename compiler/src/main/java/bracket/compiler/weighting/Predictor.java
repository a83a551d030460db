package bracket.compiler.weighting;

import bracket.compiler.model.ColumnExpression;

/** A column of a block of covariates or of mediators. */
public record Predictor(String block, boolean isMediator, ColumnExpression measure) {
  public String name() {
    return measure.text();
  }
}
