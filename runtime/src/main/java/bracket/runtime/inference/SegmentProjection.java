package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.SimplexQp;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One segment's best reweighting z under one variant: the least of {@code |z|^2 / 2} plus, for each
 * family of cuts, a weight times their maximum, among those that meet the model's cuts.
 *
 * @param cuts those that bind, with their Lagrange multipliers in {@code weights}
 * @param families for each of those its family's number, or {@link SimplexQp#FREE} for the model's
 * @param value that least sum; infinite if no reweighting meets the model's cuts
 */
record SegmentProjection(
    double[] z, List<SegmentCut> cuts, double[] weights, int[] families, double value) {
  /** Contradictory cuts show as a multiplier beyond any that a real distance could need. */
  private static final double CONTRADICTED = 1e7;

  static final SegmentProjection NONE =
      new SegmentProjection(
          new double[0], List.of(), new double[0], new int[0], Double.POSITIVE_INFINITY);

  static SegmentProjection of(
      List<SegmentCut> model, List<List<SegmentCut>> families, double[] familyWeights) {
    List<SegmentCut> all = new ArrayList<>(model);
    int size = model.size();
    for (int j = 0; j < familyWeights.length; j++) {
      if (families.get(j).isEmpty()) {
        return NONE;
      }
      size += familyWeights[j] > 0 ? families.get(j).size() : 0;
    }
    double[] scales = new double[size];
    double[] linear = new double[size];
    int[] groups = new int[size];
    int[] owners = new int[size];
    for (int k = 0; k < model.size(); k++) {
      double length = Vectors.norm(model.get(k).loadings());
      if (length == 0 && model.get(k).mean() > Tolerance.WORKING) {
        return NONE;
      }
      scales[k] = length == 0 ? 0 : 1 / length;
      linear[k] = scales[k] * model.get(k).mean();
      groups[k] = SimplexQp.FREE;
      owners[k] = SimplexQp.FREE;
    }
    for (int j = 0, group = 0; j < familyWeights.length; j++) {
      for (SegmentCut cut : familyWeights[j] > 0 ? families.get(j) : List.<SegmentCut>of()) {
        int k = all.size();
        all.add(cut);
        scales[k] = familyWeights[j];
        linear[k] = scales[k] * (cut.mean() - families.get(j).get(0).mean());
        groups[k] = group;
        owners[k] = j;
      }
      group += familyWeights[j] > 0 ? 1 : 0;
    }
    double[][] gram = new double[size][size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        gram[a][b] =
            scales[a] * scales[b] * SegmentCut.inner(all.get(a).loadings(), all.get(b).loadings());
        gram[b][a] = gram[a][b];
      }
    }
    return solved(all, SimplexQp.solve(gram, linear, groups), scales, owners);
  }

  private static SegmentProjection solved(
      List<SegmentCut> all, double[] scaled, double[] scales, int[] owners) {
    List<SegmentCut> cuts = new ArrayList<>();
    double[] weights = new double[all.size()];
    int[] families = new int[all.size()];
    double[] z = new double[0];
    double value = 0;
    for (int k = 0; k < scaled.length; k++) {
      if (scaled[k] > CONTRADICTED) {
        return NONE;
      } else if (scaled[k] > Tolerance.LAST_DIGIT) {
        weights[cuts.size()] = scaled[k] * scales[k];
        families[cuts.size()] = owners[k];
        cuts.add(all.get(k));
        z = SegmentCut.sum(z, -scaled[k] * scales[k], all.get(k).loadings());
        value += scaled[k] * scales[k] * all.get(k).mean();
      }
    }
    return new SegmentProjection(z, cuts, weights, families, value - Vectors.dot(z, z) / 2);
  }

  boolean exists() {
    return Double.isFinite(value);
  }

  double distance() {
    return exists() ? Vectors.dot(z, z) : value;
  }

  /** The binding cuts of one family, or the model's, summed with their multipliers. */
  SegmentCut total(int family, double divisor) {
    double mean = 0;
    double[] loadings = new double[0];
    for (int k = 0; k < cuts.size(); k++) {
      if (families[k] == family) {
        mean += weights[k] / divisor * cuts.get(k).mean();
        loadings = SegmentCut.sum(loadings, weights[k] / divisor, cuts.get(k).loadings());
      }
    }
    return new SegmentCut(mean, loadings, SegmentCut.Kind.FORM, List.of());
  }

  /**
   * The directions in which z is held: by empty cells, by the model, and by the kinks at which two
   * cuts of a family meet.
   *
   * @param empty how many of them are the empty cells', which come first
   */
  record Normals(Subspace span, int empty) {
    int df() {
      return span.dimension() - empty;
    }
  }

  /** Directions within {@code angle} of the others are one curved boundary with them. */
  Normals normals(int dimension, double angle) {
    Subspace span = new Subspace(dimension, angle);
    int empty = 0;
    for (SegmentCut.Kind kind :
        List.of(SegmentCut.Kind.CELL, SegmentCut.Kind.MODEL, SegmentCut.Kind.FORM)) {
      for (int k = 0; k < cuts.size(); k++) {
        boolean isKink = k > 0 && families[k] == families[k - 1];
        if (cuts.get(k).kind() == kind && (kind != SegmentCut.Kind.FORM || isKink)) {
          double[] own = Arrays.copyOf(cuts.get(k).loadings(), dimension);
          double length = Vectors.norm(own);
          if (kind == SegmentCut.Kind.FORM) {
            length = Math.max(length, Vectors.norm(cuts.get(k - 1).loadings()));
            Vectors.add(own, -1, cuts.get(k - 1).loadings());
          }
          span.add(Vectors.scaled(own, length == 0 ? 0 : 1 / length));
        }
      }
      empty = kind == SegmentCut.Kind.CELL ? span.dimension() : empty;
    }
    return new Normals(span, empty);
  }
}
