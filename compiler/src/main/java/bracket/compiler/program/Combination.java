package bracket.compiler.program;

import bracket.compiler.numerics.Tolerance;

/**
 * A {@link LinearForm} placed in a row (-1 for the cost): a constant, and a weight for each
 * quantity of the {@link BlockTypes}.
 */
record Combination(int row, double constant, double[] weights) {
  /** The value for a response type; the quantities are its first features. */
  double of(double[] features) {
    double value = constant;
    double size = Math.abs(constant);
    for (int k = 0; k < weights.length; k++) {
      value += weights[k] * features[k];
      size += Math.abs(weights[k] * features[k]);
    }
    return Math.abs(value) <= Tolerance.SUM * size ? 0 : value;
  }
}
