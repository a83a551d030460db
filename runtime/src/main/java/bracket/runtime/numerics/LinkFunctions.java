package bracket.runtime.numerics;

import bracket.compiler.model.Inference;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * The tails of the logit and probit links.
 *
 * <p>The normal tail is Mills's ratio R, expanded about tabulated points through R' = x R - 1.
 * Commons Math's erfc fills the table, but is a continued fraction, too slow for millions of calls.
 */
public final class LinkFunctions {
  private static final int STEPS = 8;
  private static final int REACH = 36;
  private static final int TERMS = 16;
  private static final double LOG_ROOT_TWO_PI = 0.5 * StrictMath.log(2 * Math.PI);
  private static final double[][] MILLS =
      IntStream.rangeClosed(0, STEPS * REACH)
          .mapToObj(LinkFunctions::series)
          .toArray(double[][]::new);

  /** One unit's likelihood terms, at its linear predictor times the sign of its response. */
  public static final class Term {
    double hit;
    double miss;
    double loss;
    double slope;
    double curvature;
  }

  private LinkFunctions() {}

  public static void evaluate(Inference.Link link, double index, Term term) {
    double size = Math.abs(index);
    boolean right = index >= 0;
    if (link == Inference.Link.LOGIT) {
      double odds = StrictMath.exp(-size);
      double large = 1 / (1 + odds);
      term.hit = right ? large : odds * large;
      term.miss = right ? odds * large : large;
      term.loss = StrictMath.log1p(odds) + (right ? 0 : size);
      term.slope = term.miss;
      term.curvature = term.hit * term.miss;
      return;
    }
    double logDensity = -size * size / 2 - LOG_ROOT_TWO_PI;
    double density = StrictMath.exp(logDensity);
    double ratio = mills(size);
    double tail = density * ratio;
    term.hit = right ? 1 - tail : tail;
    term.miss = right ? tail : 1 - tail;
    term.loss = right ? -StrictMath.log1p(-tail) : -logDensity - StrictMath.log(ratio);
    term.slope = right ? density / (1 - tail) : 1 / ratio;
    term.curvature = term.slope * (term.slope + index);
  }

  /**
   * The logistic function, to four digits and kept off 0 and 1. It is for predictions, which need
   * no more, and it is many times faster than the exponential.
   */
  public static double roughLogistic(double index) {
    double x = Math.min(12, Math.abs(index)) / 16;
    double odds = 1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120)))));
    odds *= odds;
    odds *= odds;
    odds *= odds;
    odds *= odds;
    return 0.5 + Math.copySign(0.5 - 1 / (1 + odds), index);
  }

  private static double mills(double x) {
    if (!(x < REACH)) {
      return 1 / (x + 1 / (x + 2 / (x + 3 / (x + 4 / x))));
    }
    int node = (int) (x * STEPS + 0.5);
    double offset = x - (double) node / STEPS;
    double sum = 0;
    for (int k = TERMS - 1; k >= 0; k--) {
      sum = sum * offset + MILLS[node][k];
    }
    return sum;
  }

  private static double[] series(int node) {
    double x = (double) node / STEPS;
    double[] terms = new double[TERMS];
    terms[0] = Erf.erfc(x / Math.sqrt(2)) / 2 * StrictMath.exp(x * x / 2 + LOG_ROOT_TWO_PI);
    terms[1] = x * terms[0] - 1;
    for (int k = 1; k + 1 < TERMS; k++) {
      terms[k + 1] = (x * terms[k] + terms[k - 1]) / (k + 1);
    }
    return terms;
  }
}
