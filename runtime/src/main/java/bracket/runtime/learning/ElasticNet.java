package bracket.runtime.learning;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Least squares or logistic regression under a falling elastic-net penalty, by coordinate descent
 * on the Gram matrix (Friedman, Hastie and Tibshirani 2010). A group's slope is a shared one plus
 * its own departure, and both are penalised, so groups differ only where the data insist. The
 * libraries that have such regressions are under the GPL or bring native code.
 */
final class ElasticNet implements FitPath.Starter {
  private static final int STEPS = 12;
  private static final double FALL = 0.55;

  /** The weight of the squared penalty beside the absolute one. */
  private static final double RIDGE = 0.5;

  /**
   * Bounds turn on the differences between the arms' chances, so noise in those is penalised more.
   */
  private static final double DEPARTURE = 3;

  private static final int SWEEPS = 30;

  /** Coefficients are of standardised columns, so moves this small change no prediction. */
  private static final double SETTLED = 2e-3;

  /**
   * A logistic fit's Gram matrices are kept until the units' variances have changed by this share.
   */
  private static final double STALE = 0.35;

  private static final double LONGEST_STEP = 4;

  private final Examples examples;
  private final List<Features> features;
  private final int groups;
  private final int width;

  /** For each fold's groups, the features of its examples, after a column of ones. */
  private final double[][][] columns;

  private final double[][][] grams;

  /** Each group has its own {@code features}, as many as the others. */
  ElasticNet(Examples examples, List<Features> features) {
    this.examples = examples;
    this.features = features;
    groups = examples.groups();
    width = features.get(0).size() + 1;
    columns = new double[examples.folds() * groups][width][];
    grams = new double[columns.length][width][width];
    for (int part = 0; part < columns.length; part++) {
      int[] rows =
          Arrays.copyOfRange(examples.rows(), examples.starts()[part], examples.starts()[part + 1]);
      columns[part][0] = new double[rows.length];
      Arrays.fill(columns[part][0], 1);
      for (int j = 1; j < width; j++) {
        columns[part][j] = Vectors.pick(features.get(part % groups).column(j - 1), rows);
      }
      addGram(grams[part], examples.weights(), part);
    }
  }

  private void addGram(double[][] gram, double[] weights, int part) {
    double[] weighted = new double[columns[part][0].length];
    for (int j = 0; j < width; j++) {
      product(weighted, columns[part][j], weights, examples.starts()[part]);
      for (int k = 0; k <= j; k++) {
        gram[j][k] += Vectors.dot(weighted, columns[part][k]);
        gram[k][j] = gram[j][k];
      }
    }
  }

  private static void product(double[] into, double[] column, double[] weights, int from) {
    for (int i = 0; i < into.length; i++) {
      into[i] = column[i] * weights[from + i];
    }
  }

  @Override
  public int steps() {
    return STEPS;
  }

  @Override
  public FitPath without(int first, int second) {
    return new PenaltyPath(first, second);
  }

  private final class PenaltyPath implements FitPath {
    private final int[] training;
    private final double[] weights;
    private final double[] shared = new double[width];
    private final double[][] coefficients = new double[groups][width];
    private final double[] indices;
    private final double[] means;
    private final double variance;
    private double[] curvatures;
    private double[][][] gram = new double[groups][width][width];
    private double penalty = Double.NaN;

    PenaltyPath(int first, int second) {
      training =
          IntStream.range(0, columns.length)
              .filter(part -> part / groups != first && part / groups != second)
              .toArray();
      weights = examples.without(first, second);
      double[] byGroup = examples.means(weights);
      double[] starts = examples.toIndices(byGroup);
      IntStream.range(0, groups).forEach(group -> coefficients[group][0] = starts[group]);
      indices = examples.each(starts);
      means = examples.each(byGroup);
      double[] variances =
          Arrays.stream(byGroup).map(mean -> examples.isBinary() ? mean * (1 - mean) : 1).toArray();
      variance = Arrays.stream(variances).average().orElseThrow();
      curvatures = curvatures();
      for (int part : training) {
        for (int j = 0; j < width; j++) {
          Vectors.add(gram[part % groups][j], variances[part % groups], grams[part][j]);
        }
      }
    }

    /** One Newton step at the next penalty, which starts near enough to need no more. */
    @Override
    public void advance() {
      double[][] gradients = new double[groups][width];
      for (int part : training) {
        double[] residuals = residuals(part);
        for (int j = 0; j < width; j++) {
          gradients[part % groups][j] += Vectors.dot(residuals, columns[part][j]);
        }
      }
      penalty = FALL * (Double.isNaN(penalty) ? largest(gradients) : penalty);
      double[] sharedStep = new double[width];
      double[][] steps = descend(gradients, sharedStep);
      double[] moves = new double[means.length];
      for (int part = 0; part < columns.length; part++) {
        double[] own = new double[columns[part][0].length];
        for (int j = 0; j < width; j++) {
          if (steps[part % groups][j] != 0) {
            Vectors.add(own, steps[part % groups][j], columns[part][j]);
          }
        }
        System.arraycopy(own, 0, moves, examples.starts()[part], own.length);
      }
      double length = examples.isBinary() ? Math.min(1, LONGEST_STEP / longest(moves)) : 1;
      Vectors.add(shared, length, sharedStep);
      IntStream.range(0, groups)
          .forEach(group -> Vectors.add(coefficients[group], length, steps[group]));
      Vectors.add(indices, length, moves);
      examples.toMeans(indices, means);
      if (examples.isBinary()) {
        refresh();
      }
    }

    private double[] residuals(int part) {
      int from = examples.starts()[part];
      double[] values = examples.values();
      double[] residuals = new double[columns[part][0].length];
      for (int i = 0; i < residuals.length; i++) {
        residuals[i] = weights[from + i] * (values[from + i] - means[from + i]);
      }
      return residuals;
    }

    private double longest(double[] moves) {
      double longest = 0;
      for (int i = 0; i < moves.length; i++) {
        longest = weights[i] > 0 && Math.abs(moves[i]) > longest ? Math.abs(moves[i]) : longest;
      }
      return longest;
    }

    /** The least penalty at which every slope is zero. */
    private double largest(double[][] gradients) {
      double largest = 0;
      for (int j = 1; j < width; j++) {
        double sum = 0;
        for (double[] own : gradients) {
          sum += own[j];
          largest = Math.max(largest, Math.abs(own[j]));
        }
        largest = Math.max(largest, Math.abs(sum));
      }
      return largest;
    }

    /** The changes to each group's coefficients, which include the {@code sharedStep}. */
    private double[][] descend(double[][] gradients, double[] sharedStep) {
      double[][] steps = new double[groups][width];
      double moved = Double.POSITIVE_INFINITY;
      for (int sweep = 0; sweep < SWEEPS && moved > SETTLED; sweep++) {
        moved = 0;
        for (int j = 0; j < width; j++) {
          moved = Math.max(moved, coordinate(j, gradients, steps, sharedStep));
        }
      }
      return steps;
    }

    private double coordinate(int j, double[][] gradients, double[][] steps, double[] sharedStep) {
      double gradient = 0;
      double curvature = 0;
      for (int group = 0; group < groups; group++) {
        gradient += gradients[group][j];
        curvature += gram[group][j][j];
      }
      double common =
          j == 0 || groups == 1
              ? 0
              : change(shared[j] + sharedStep[j], gradient, curvature, penalty);
      sharedStep[j] += common;
      double moved = 0;
      for (int group = 0; group < groups; group++) {
        double own = gram[group][j][j];
        double departure =
            coefficients[group][j] + steps[group][j] + common - shared[j] - sharedStep[j];
        double change =
            common
                + change(
                    departure,
                    gradients[group][j] - common * own,
                    own,
                    j == 0 ? 0 : penalty * (examples.isBinary() && groups > 1 ? DEPARTURE : 1));
        if (Math.abs(change) > Tolerance.LAST_DIGIT) {
          steps[group][j] += change;
          Vectors.add(gradients[group], -change, gram[group][j]);
          moved = Math.max(moved, Math.abs(change));
        }
      }
      return moved;
    }

    private double change(double value, double gradient, double curvature, double cost) {
      double pull = gradient + curvature * value;
      double resistance = curvature + RIDGE * variance * cost;
      return resistance > 0
          ? Math.copySign(Math.max(0, Math.abs(pull) - cost), pull) / resistance - value
          : 0;
    }

    private double[] curvatures() {
      double[] current = new double[examples.isBinary() ? means.length : 0];
      for (int i = 0; i < current.length; i++) {
        current[i] = weights[i] * means[i] * (1 - means[i]);
      }
      return current;
    }

    private void refresh() {
      double[] current = curvatures();
      double changed = 0;
      double total = 0;
      for (int i = 0; i < current.length; i++) {
        changed += Math.abs(current[i] - curvatures[i]);
        total += curvatures[i];
      }
      if (changed > STALE * total) {
        curvatures = current;
        gram = new double[groups][width][width];
        Arrays.stream(training).forEach(part -> addGram(gram[part % groups], current, part));
      }
    }

    @Override
    public double[] means() {
      return means;
    }

    @Override
    public Fit fit() {
      double[][] kept = Arrays.stream(coefficients).map(double[]::clone).toArray(double[][]::new);
      return (sums, rows, group) -> {
        Arrays.setAll(sums, i -> sums[i] + kept[group][0]);
        for (int j = 1; j < width; j++) {
          if (kept[group][j] != 0) {
            Vectors.add(
                sums, kept[group][j], Vectors.pick(features.get(group).column(j - 1), rows));
          }
        }
      };
    }
  }
}
