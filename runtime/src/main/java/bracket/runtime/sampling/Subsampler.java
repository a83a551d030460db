package bracket.runtime.sampling;

import bracket.runtime.numerics.Vectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Draws units, or whole clusters, without replacement. */
public interface Subsampler {
  /** {@code counts[i]} units of {@code rows[i]}; the rows are in rising order. */
  record Subsample(int[] rows, double[] counts) {
    static Subsample of(double[] counts) {
      int[] rows = IntStream.range(0, counts.length).filter(row -> counts[row] > 0).toArray();
      return new Subsample(rows, Vectors.pick(counts, rows));
    }

    /** The count of every row of a sample. */
    public double[] counts(int allRows) {
      double[] all = new double[allRows];
      IntStream.range(0, rows.length).forEach(i -> all[rows[i]] = counts[i]);
      return all;
    }
  }

  /** How many clusters there are to draw from, or units if there are no clusters. */
  long size();

  Subsample subsample(UniformRandomProvider random, long wanted);
}
