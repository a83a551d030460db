package bracket.compiler.weighting;

import bracket.compiler.model.Measure;

/** A column of a block of covariates or of mediators. */
public record Predictor(String block, boolean isMediator, Measure measure) {
  public String name() {
    return measure.text();
  }
}
