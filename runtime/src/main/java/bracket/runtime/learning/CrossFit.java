package bracket.runtime.learning;

import bracket.runtime.numerics.Vectors;
import bracket.runtime.work.Streams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Predicts a response in each fold from the other folds alone.
 *
 * <p>Each learner is fitted with every pair of folds left out. For fold k, the fits without k and j
 * are judged on j; that chooses the learner and how far it goes, and their average then predicts k.
 * So nothing that is seen in a fold bears on its own predictions.
 */
public final class CrossFit {
  /** With fewer units, or fewer of a binary response's rarer value, only a constant is fitted. */
  private static final int FEWEST_UNITS = 20;

  private static final int FEWEST_EVENTS = 6;

  /**
   * A path is left after so many steps that gain less than a share of the loss, and than a few
   * units' part in it.
   */
  private static final int PATIENCE = 2;

  private static final double SMALL_GAIN = 1e-3;

  private static final double FEW_UNITS = 3;

  private final Examples examples;
  private final Choice[] constants;
  private final Choice[] choices;

  /**
   * What predicts one fold.
   *
   * @param honest for each example in another fold, its mean by a fit that has not seen it
   * @param loss the squared error of those
   */
  private record Choice(Learner.Kind kind, List<FitPath.Fit> fits, double[] honest, double loss) {}

  /**
   * If {@code isCautious}, a learner must beat the constant by a standard error of their
   * difference.
   */
  public CrossFit(
      Examples examples,
      List<Learner> learners,
      int[] clusters,
      boolean isCautious,
      Streams streams) {
    this.examples = examples;
    constants =
        IntStream.range(0, examples.folds()).mapToObj(this::constant).toArray(Choice[]::new);
    choices = constants.clone();
    double units = Arrays.stream(examples.units()).sum();
    double events =
        examples.isBinary() ? Vectors.dot(examples.units(), examples.values()) : units / 2;
    if (units >= FEWEST_UNITS && Math.min(events, units - events) >= FEWEST_EVENTS) {
      learners.forEach(learner -> follow(learner, streams));
    }
    for (int fold = 0; isCautious && fold < choices.length; fold++) {
      choices[fold] = isClearGain(fold, clusters) ? choices[fold] : constants[fold];
    }
  }

  private Choice constant(int fold) {
    double[] honest = new double[examples.size()];
    for (int other = 0; other < examples.folds(); other++) {
      double[] means = examples.means(examples.without(fold, other));
      for (int group = 0; group < means.length; group++) {
        Arrays.fill(
            honest, examples.start(other, group), examples.start(other, group + 1), means[group]);
      }
    }
    double[] indices = examples.toIndices(examples.means(examples.without(fold, fold)));
    FitPath.Fit fit = (sums, rows, group) -> Arrays.fill(sums, indices[group]);
    return new Choice(Learner.Kind.NONE, List.of(fit), honest, loss(fold, other -> honest));
  }

  private double loss(int fold, IntFunction<double[]> means) {
    double loss = 0;
    for (int other = 0; other < examples.folds(); other++) {
      if (other != fold) {
        double[] own = means.apply(other);
        for (int i = examples.start(other, 0), end = examples.start(other + 1, 0); i < end; i++) {
          double error = examples.values()[i] - own[i];
          loss += examples.weights()[i] * error * error;
        }
      }
    }
    return loss;
  }

  private void follow(Learner learner, Streams streams) {
    int folds = examples.folds();
    FitPath.Starter starter = learner.on(examples, streams);
    FitPath[][] paths = new FitPath[folds][folds];
    for (int first = 0; first < folds; first++) {
      for (int second = 0; second < first; second++) {
        paths[first][second] = starter.without(first, second);
        paths[second][first] = paths[first][second];
      }
    }
    double[] least = Arrays.stream(constants).mapToDouble(Choice::loss).toArray();
    int[] stalled = new int[folds];
    double small = Math.min(SMALL_GAIN, FEW_UNITS / Arrays.stream(examples.units()).sum());
    for (int step = 0;
        step < starter.steps() && Arrays.stream(stalled).anyMatch(steps -> steps < PATIENCE);
        step++) {
      for (int first = 0; first < folds; first++) {
        for (int second = 0; second < first; second++) {
          if (Math.min(stalled[first], stalled[second]) < PATIENCE) {
            paths[first][second].advance();
          }
        }
      }
      for (int fold = 0; fold < folds; fold++) {
        if (stalled[fold] < PATIENCE) {
          FitPath[] own = paths[fold];
          double loss = loss(fold, other -> own[other].means());
          // A learner that would not catch up at this pace is not followed either.
          double gain = least[fold] - loss;
          boolean gains =
              gain > small * loss
                  && gain * (starter.steps() - step) / 4 > loss - choices[fold].loss;
          stalled[fold] = gains ? 0 : stalled[fold] + 1;
          least[fold] = Math.min(least[fold], loss);
          choices[fold] =
              loss < choices[fold].loss ? taken(learner.kind(), fold, own, loss) : choices[fold];
        }
      }
    }
  }

  private Choice taken(Learner.Kind kind, int fold, FitPath[] paths, double loss) {
    double[] honest = new double[examples.size()];
    List<FitPath.Fit> fits = new ArrayList<>();
    for (int other = 0; other < paths.length; other++) {
      if (other != fold) {
        int from = examples.start(other, 0);
        System.arraycopy(
            paths[other].means(), from, honest, from, examples.start(other + 1, 0) - from);
        fits.add(paths[other].fit());
      }
    }
    return new Choice(kind, fits, honest, loss);
  }

  private boolean isClearGain(int fold, int[] clusters) {
    double[] weights = examples.without(fold, fold);
    double gain = constants[fold].loss - choices[fold].loss;
    double mean = gain / Arrays.stream(weights).sum();
    double[] sums = new double[clusters.length == 0 ? weights.length : clusters.length];
    for (int i = 0; gain > 0 && i < weights.length; i++) {
      double plain = examples.values()[i] - constants[fold].honest[i];
      double error = examples.values()[i] - choices[fold].honest[i];
      double deviation = weights[i] * (plain * plain - error * error - mean);
      if (clusters.length == 0) {
        sums[i] = deviation / Math.sqrt(examples.units()[i]);
      } else {
        sums[clusters[examples.rows()[i]]] += deviation;
      }
    }
    return gain > Vectors.norm(sums);
  }

  public Examples examples() {
    return examples;
  }

  public Learner.Kind learner(int fold) {
    return choices[fold].kind;
  }

  /** The response's mean if some rows of a fold were in a group. They need not be examples. */
  public double[] predict(int fold, int[] rows, int group) {
    return predict(choices[fold], rows, group);
  }

  private double[] predict(Choice choice, int[] rows, int group) {
    double[] means = new double[rows.length];
    choice.fits.forEach(fit -> fit.addTo(means, rows, group));
    for (int i = 0; i < means.length; i++) {
      means[i] =
          examples.centres()[group]
              + examples.scale() * examples.toMean(means[i] / choice.fits.size());
    }
    return means;
  }

  /** For a fold, the mean of a group's example in another fold, by a fit that has seen neither. */
  public double honest(int fold, int example, int group) {
    return examples.centres()[group] + examples.scale() * choices[fold].honest[example];
  }

  /** For each group, the squared errors out of fold: of the learners chosen, and of a constant. */
  public double[][] errors() {
    double[][] errors = new double[examples.groups()][2];
    for (int fold = 0; fold < choices.length; fold++) {
      for (int group = 0; group < errors.length; group++) {
        errors[group][0] += error(choices[fold], fold, group);
        errors[group][1] += error(constants[fold], fold, group);
      }
    }
    return errors;
  }

  private double error(Choice choice, int fold, int group) {
    int from = examples.start(fold, group);
    double[] means =
        predict(
            choice,
            Arrays.copyOfRange(examples.rows(), from, examples.start(fold, group + 1)),
            group);
    double sum = 0;
    for (int i = 0; i < means.length; i++) {
      double error =
          examples.scale() * examples.values()[from + i] - (means[i] - examples.centres()[group]);
      sum += examples.weights()[from + i] * error * error;
    }
    return sum;
  }
}
