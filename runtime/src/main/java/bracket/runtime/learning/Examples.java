package bracket.runtime.learning;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.LinkFunctions;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.SamplingDesign;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The units from which one response is learnt. They fall into groups, such as arms, whose fits
 * borrow from each other, and are listed by fold and then by group.
 *
 * @param starts where each fold's groups begin, and where the last ends
 * @param weights each example's units times their sampling weight, scaled so that a unit weighs one
 *     on average
 * @param values the response, which is 0 or 1 if {@code isBinary} and otherwise is {@code (y -
 *     centre) / scale}
 * @param centres one for each group
 */
public record Examples(
    int[] rows,
    int[] starts,
    double[] units,
    double[] weights,
    double[] values,
    boolean isBinary,
    double[] centres,
    double scale) {

  /** A row whose group is negative is left out. */
  public static Examples of(
      Split split,
      SamplingDesign design,
      int[] groupOf,
      IntToDoubleFunction response,
      boolean isBinary) {
    int groups = Arrays.stream(groupOf).max().orElseThrow() + 1;
    int[] starts = new int[split.folds().size() * groups + 1];
    for (int k = 0; k < split.folds().size(); k++) {
      for (int row : split.folds().get(k).rows()) {
        starts[k * groups + groupOf[row] + 1] += groupOf[row] < 0 ? 0 : 1;
      }
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    int[] rows = new int[starts[starts.length - 1]];
    double[] units = new double[rows.length];
    for (int k = 0; k < split.folds().size(); k++) {
      Split.Fold fold = split.folds().get(k);
      for (int i = 0; i < fold.rows().length; i++) {
        if (groupOf[fold.rows()[i]] >= 0) {
          int at = next[k * groups + groupOf[fold.rows()[i]]]++;
          rows[at] = fold.rows()[i];
          units[at] = fold.units()[i];
        }
      }
    }
    double[] weights = Vectors.pick(design.weights(), rows);
    double factor = Arrays.stream(units).sum() / Vectors.dot(units, weights);
    double[] values = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      weights[i] *= units[i] * factor;
      values[i] = response.applyAsDouble(rows[i]);
    }
    Examples raw =
        new Examples(rows, starts, units, weights, values, isBinary, new double[groups], 1);
    return isBinary ? raw : raw.standardised();
  }

  private Examples standardised() {
    double[] middles = new double[groups()];
    double[] centred = new double[size()];
    for (int group = 0; group < middles.length; group++) {
      int[] members = members(group);
      double[] own = Vectors.pick(values, members);
      middles[group] = Vectors.quantile(Features.sortedSample(own), 0.5);
      double[] fenced = Features.fenced(own);
      for (int i = 0; i < members.length; i++) {
        centred[members[i]] = fenced[i];
      }
    }
    double size =
        Math.max(Tolerance.UNDERFLOW, Arrays.stream(centred).map(Math::abs).average().orElse(0));
    return new Examples(
        rows, starts, units, weights, Vectors.scaled(centred, 1 / size), false, middles, size);
  }

  public int size() {
    return rows.length;
  }

  public int groups() {
    return centres.length;
  }

  public int folds() {
    return (starts.length - 1) / groups();
  }

  /** Where a group begins in a fold. It ends where the next begins. */
  int start(int fold, int group) {
    return starts[fold * groups() + group];
  }

  /** The examples of a group. */
  public int[] members(int group) {
    return IntStream.range(0, folds())
        .flatMap(fold -> IntStream.range(start(fold, group), start(fold, group + 1)))
        .toArray();
  }

  /** The weights with two folds left out, which may be the same one. */
  public double[] without(int first, int second) {
    double[] kept = weights.clone();
    Arrays.fill(kept, start(first, 0), start(first + 1, 0), 0);
    Arrays.fill(kept, start(second, 0), start(second + 1, 0), 0);
    return kept;
  }

  /** Each group's mean under some weights. Half a unit of each value keeps a chance off 0 and 1. */
  double[] means(double[] kept) {
    double[] sums = new double[groups()];
    double[] totals = new double[groups()];
    for (int part = 0; part + 1 < starts.length; part++) {
      for (int i = starts[part]; i < starts[part + 1]; i++) {
        sums[part % sums.length] += kept[i] * values[i];
        totals[part % sums.length] += kept[i];
      }
    }
    Arrays.setAll(
        sums,
        g ->
            isBinary
                ? (sums[g] + 0.5) / (totals[g] + 1)
                : totals[g] == 0 ? 0 : sums[g] / totals[g]);
    return sums;
  }

  /** For each example, its group's value. */
  double[] each(double[] byGroup) {
    double[] each = new double[size()];
    for (int part = 0; part + 1 < starts.length; part++) {
      Arrays.fill(each, starts[part], starts[part + 1], byGroup[part % byGroup.length]);
    }
    return each;
  }

  /** Learners add up on this scale: log odds, or the response's own. */
  double[] toIndices(double[] means) {
    return Arrays.stream(means)
        .map(mean -> isBinary ? StrictMath.log(mean / (1 - mean)) : mean)
        .toArray();
  }

  void toMeans(double[] indices, double[] means) {
    for (int i = 0; i < means.length; i++) {
      means[i] = toMean(indices[i]);
    }
  }

  double toMean(double index) {
    return isBinary ? LinkFunctions.roughLogistic(index) : index;
  }
}
