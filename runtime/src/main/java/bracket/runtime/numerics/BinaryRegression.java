package bracket.runtime.numerics;

import bracket.compiler.model.Inference;
import bracket.compiler.numerics.Tolerance;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Fits a logit or probit model by Newton's method; none of the libraries has one.
 *
 * <p>Under separation the likelihood has no maximum, but the probabilities have a limit: the
 * separated rows are predicted surely, and the rest are fitted as if alone. That limit is the fit.
 */
public final class BinaryRegression {
  private static final int ROUNDS = 200;
  private static final int HALVINGS = 50;
  // A row fitted this near probability one is ignored by the convergence test.
  private static final double SETTLED = Tolerance.NEGLIGIBLE;
  // A row fitted this near probability one is separated, if the other rows do not determine its
  // linear predictor.
  private static final double SUSPECT = Tolerance.CLEAR;
  // The Hessian is reused until some linear predictor has moved this far.
  private static final double STALE = 0.2;

  private final Inference.Link link;
  private final double[][] columns;
  private final double[] signs;
  private final double[] mass;
  private final double[] hit;
  private final double[] miss;
  private final double[] slopes;
  private final double[] curvatures;

  /** The columns include the constant; a sign is 1 where the response is yes, and else -1. */
  public BinaryRegression(Inference.Link link, double[][] columns, double[] signs, double[] mass) {
    this.link = link;
    this.columns = columns;
    this.signs = signs;
    this.mass = mass;
    hit = new double[mass.length];
    miss = new double[mass.length];
    slopes = new double[mass.length];
    curvatures = new double[mass.length];
  }

  /**
   * Iterates from {@code coefficients}, which it overwrites, until no linear predictor moves by
   * {@code precision}.
   */
  public BinaryFit fit(double[] coefficients, double precision) {
    double[] index = combine(coefficients);
    double loss = evaluate(index, index, 0);
    Gram gram = new Gram(columns, curvatures);
    boolean collinear = gram.isSingular();
    boolean converged = false;
    double drift = 0;
    for (int round = 0; round < ROUNDS && !converged; round++) {
      if (drift > STALE || round % 10 == 9) {
        gram = new Gram(columns, curvatures);
        drift = 0;
      }
      double[] step = gram.solve(gradient());
      double[] moves = combine(step);
      double gain = 0;
      double cost = 0;
      for (int i = 0; i < moves.length; i++) {
        gain = miss[i] > SETTLED && moves[i] > gain ? moves[i] : gain;
        cost = miss[i] > SETTLED && -moves[i] > cost ? -moves[i] : cost;
      }
      // A step that improves some rows and worsens almost none signals separation, where Newton's
      // method is slow: lengthen it.
      double length = gain > 0.1 && cost < 0.01 * gain ? 8 : 1;
      double next = evaluate(index, moves, length);
      for (int k = 0; k < HALVINGS && !(next <= loss * (1 + Tolerance.WORKING)); k++) {
        length /= 2;
        next = evaluate(index, moves, length);
      }
      loss = next;
      addTo(index, length, moves);
      addTo(coefficients, length, step);
      drift += length * Math.max(gain, cost);
      converged = Math.max(gain, cost) < precision && length == 1;
      if (converged && escape(coefficients, index, moves, loss, precision)) {
        loss = evaluate(index, index, 0);
        converged = false;
        drift = Double.POSITIVE_INFINITY;
      }
    }
    boolean separated = takeLimit();
    return new BinaryFit(
        coefficients,
        hit,
        miss,
        2 * loss,
        converged && Double.isFinite(loss),
        collinear,
        separated);
  }

  /**
   * A row with an outlying regressor reaches probability one long before the others are fitted, yet
   * still dominates the Hessian and stalls that coefficient. This tries the Newton step without
   * such rows, and says whether it lowered the loss.
   */
  private boolean escape(
      double[] coefficients, double[] index, double[] moves, double loss, double precision) {
    int[] creeping =
        IntStream.range(0, mass.length)
            .filter(i -> miss[i] <= SETTLED && moves[i] > 0 && isStray(i))
            .toArray();
    if (creeping.length == 0) {
      return false;
    }
    for (int i : creeping) {
      slopes[i] = 0;
      curvatures[i] = 0;
    }
    double[] step = new Gram(columns, curvatures).solve(gradient());
    double[] others = combine(step);
    boolean isMove =
        IntStream.range(0, mass.length)
            .anyMatch(i -> miss[i] > SETTLED && Math.abs(others[i]) > precision);
    if (isMove && evaluate(index, others, 1) < loss) {
      addTo(index, 1, others);
      addTo(coefficients, 1, step);
      return true;
    }
    evaluate(index, index, 0);
    return false;
  }

  private boolean isStray(int row) {
    return Arrays.stream(columns).anyMatch(column -> Math.abs(column[row]) > Tolerance.STRAY);
  }

  /** Each row's linear predictor, times the sign of its response. */
  private double[] combine(double[] coefficients) {
    double[] sum = new double[mass.length];
    for (int j = 0; j < columns.length; j++) {
      addTo(sum, coefficients[j], columns[j]);
    }
    for (int i = 0; i < sum.length; i++) {
      sum[i] *= signs[i];
    }
    return sum;
  }

  private static void addTo(double[] sum, double factor, double[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }

  private double evaluate(double[] index, double[] moves, double length) {
    LinkFunctions.Term term = new LinkFunctions.Term();
    double loss = 0;
    for (int i = 0; i < index.length; i++) {
      LinkFunctions.evaluate(link, index[i] + length * moves[i], term);
      hit[i] = term.hit;
      miss[i] = term.miss;
      slopes[i] = mass[i] * signs[i] * term.slope;
      // The floor keeps a row that is far on the wrong side from dropping out of the step.
      curvatures[i] = mass[i] * Math.max(term.curvature, Tolerance.LOOSE * term.miss);
      loss += mass[i] * term.loss;
    }
    return loss;
  }

  private double[] gradient() {
    double[] gradient = new double[columns.length];
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      double sum = 0;
      for (int i = 0; i < slopes.length; i++) {
        sum += column[i] * slopes[i];
      }
      gradient[j] = sum;
    }
    return gradient;
  }

  /**
   * Sets the fitted probability of separated rows to exactly one, and says whether there are any.
   */
  private boolean takeLimit() {
    double[] unsure = new double[mass.length];
    boolean suspects = false;
    for (int i = 0; i < mass.length; i++) {
      hit[i] = Math.max(hit[i], Tolerance.SUM);
      miss[i] = Math.max(miss[i], Tolerance.SUM);
      unsure[i] = miss[i] < SUSPECT ? 0 : 1;
      suspects |= unsure[i] == 0;
    }
    if (!suspects) {
      return false;
    }
    Gram rest = new Gram(columns, unsure);
    boolean separated = false;
    for (int j = 0; j < columns.length; j++) {
      double[] freedom = rest.spans(j) ? new double[0] : combine(rest.dependence(j));
      for (int i = 0; i < freedom.length; i++) {
        if (unsure[i] == 0 && Math.abs(freedom[i]) > 1e-4) {
          hit[i] = 1;
          miss[i] = 0;
          separated = true;
        }
      }
    }
    return separated;
  }

  /**
   * How the estimation of the coefficients moves a statistic of the fitted probabilities (the delta
   * method for a two-step estimator). The result maps the statistic's derivative by each row's
   * fitted log odds to the influence of that row's units, taken together. It is safe for several
   * threads.
   */
  public UnaryOperator<double[]> estimationEffect(BinaryFit fit) {
    double[] index = combine(fit.coefficients());
    evaluate(index, index, 0);
    for (int i = 0; i < mass.length; i++) {
      slopes[i] = fit.miss()[i] > 0 ? slopes[i] : 0;
      curvatures[i] = fit.miss()[i] > 0 ? curvatures[i] : 0;
    }
    Gram information = new Gram(columns, curvatures);
    return derivatives -> {
      double[] byIndex = new double[mass.length];
      Arrays.setAll(
          byIndex, i -> slopes[i] == 0 ? 0 : derivatives[i] * slopes[i] / (mass[i] * miss[i]));
      double[] influences =
          Vectors.combine(
              List.of(columns),
              information.solve(Vectors.times(List.of(columns), byIndex)),
              mass.length);
      Arrays.setAll(influences, i -> influences[i] * slopes[i]);
      return influences;
    };
  }
}
