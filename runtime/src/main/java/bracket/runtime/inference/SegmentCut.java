package bracket.runtime.inference;

import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A lower bound {@code mean + loadings'z} on a segment's part in something, from verified dual
 * prices, where z moves the segment's sample. It is in units of the whole population.
 *
 * @param loadings in the segment's own coordinates; entries past their end are zero
 * @param sources the prices that it is a sum of multiples of
 */
record SegmentCut(double mean, double[] loadings, Kind kind, List<Source> sources) {
  /** What a cut bounds. */
  enum Kind {
    /** The least value of a form. */
    FORM,
    /** Something that the model keeps at or below zero. */
    MODEL,
    /**
     * Minus a cell's probability. That is no restriction of the model, and costs no degree of
     * freedom.
     */
    CELL
  }

  /** One block's dual prices, and the optimum's derivatives by its arms' shares. */
  record BlockPrices(Reweighting.Prices prices, double[] armSlopes) {}

  /** The prices in each of a segment's blocks, by their place in it; a block left out has none. */
  record Source(double weight, Map<Integer, BlockPrices> blocks, double constant) {}

  double at(double[] z) {
    return mean + inner(loadings, z);
  }

  static double inner(double[] a, double[] b) {
    return a.length <= b.length ? Vectors.dot(a, b) : Vectors.dot(b, a);
  }

  /** A sum of a vector and a multiple of another, as long as the longer. */
  static double[] sum(double[] a, double multiple, double[] b) {
    double[] sum = Arrays.copyOf(a, Math.max(a.length, b.length));
    Vectors.add(sum, multiple, b);
    return sum;
  }

  SegmentCut plus(double multiple, SegmentCut other) {
    List<Source> all = new ArrayList<>(sources);
    other.sources.forEach(
        source -> all.add(new Source(multiple * source.weight, source.blocks, source.constant)));
    return new SegmentCut(
        mean + multiple * other.mean, sum(loadings, multiple, other.loadings), kind, all);
  }
}
