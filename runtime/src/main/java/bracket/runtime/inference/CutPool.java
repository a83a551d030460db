package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.SimplexQp;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The cuts known for each segment and variant, and the best reweighting of the whole sample under
 * them.
 *
 * <p>A family is a form with a multiple of each linking row added. Its least value is a sum over
 * the segments, so each may take its own best cut. Given the families' weights the segments are
 * independent; those weights are found in turn, as in block coordinate ascent on the dual.
 */
final class CutPool {
  private static final int ALTERNATIONS = 200;

  /** One segment's cuts under one variant: the model's, and those of each family. */
  record Variant(List<SegmentCut> model, List<List<SegmentCut>> families) {
    Variant copy() {
      return new Variant(
          new ArrayList<>(model),
          families.stream().map(ArrayList::new).collect(Collectors.toList()));
    }
  }

  /**
   * A reweighting of the whole sample.
   *
   * @param variants for each segment, each variant's best reweighting
   * @param chosen for each segment, its best variant
   * @param weights of the families
   */
  record Point(List<List<SegmentProjection>> variants, int[] chosen, double[] weights) {
    SegmentProjection of(int segment) {
      return variants.get(segment).get(chosen[segment]);
    }

    double distance() {
      double distance = 0;
      for (int segment = 0; segment < chosen.length; segment++) {
        distance += of(segment).distance();
      }
      return distance;
    }
  }

  private final List<List<Variant>> segments;

  /**
   * For each family, whether it bounds the target; otherwise the model keeps it at or below zero.
   */
  private final List<Boolean> ofTarget;

  CutPool(List<List<Variant>> segments, List<Boolean> ofTarget) {
    this.segments = segments;
    this.ofTarget = ofTarget;
  }

  CutPool copy() {
    return new CutPool(
        segments.stream().map(variants -> variants.stream().map(Variant::copy).toList()).toList(),
        new ArrayList<>(ofTarget));
  }

  /** With a change to each cut of the target. */
  CutPool mapped(CutChange change) {
    CutPool copy = copy();
    for (int segment = 0; segment < segments.size(); segment++) {
      for (int variant = 0; variant < segments.get(segment).size(); variant++) {
        for (int family = 0; family < ofTarget.size(); family++) {
          List<SegmentCut> cuts = copy.variants(segment).get(variant).families.get(family);
          for (int k = 0; k < cuts.size() && ofTarget.get(family); k++) {
            cuts.set(k, change.apply(segment, variant, cuts.get(k)));
          }
        }
      }
    }
    return copy;
  }

  interface CutChange {
    SegmentCut apply(int segment, int variant, SegmentCut cut);
  }

  List<Variant> variants(int segment) {
    return segments.get(segment);
  }

  int families() {
    return ofTarget.size();
  }

  boolean isOfTarget(int family) {
    return ofTarget.get(family);
  }

  /** Adds a family without cuts, and returns its number. */
  int addFamily(boolean isOfTarget) {
    segments.forEach(
        variants -> variants.forEach(variant -> variant.families.add(new ArrayList<>())));
    ofTarget.add(isOfTarget);
    return ofTarget.size() - 1;
  }

  /** The best of some cuts at a reweighting. */
  static SegmentCut best(List<SegmentCut> cuts, double[] z) {
    SegmentCut best = cuts.get(0);
    for (SegmentCut cut : cuts) {
      best = cut.at(z) > best.at(z) ? cut : best;
    }
    return best;
  }

  /** A family's least value at a point. */
  double value(int family, Point point) {
    double value = 0;
    for (int segment = 0; segment < segments.size(); segment++) {
      double[] z = point.of(segment).z();
      value += best(segments.get(segment).get(point.chosen[segment]).families.get(family), z).at(z);
    }
    return value;
  }

  /** The target's. */
  double value(Point point) {
    return IntStream.range(0, families())
        .filter(ofTarget::get)
        .mapToDouble(family -> value(family, point))
        .max()
        .orElseThrow();
  }

  /**
   * The reweighting with the least {@code |z|^2 / 2 + price * target}, among those that the model
   * allows. The search for the families' weights starts from some {@code earlier} ones.
   */
  Point solve(double price, double[] earlier) {
    double[] weights = Arrays.copyOf(earlier, families());
    double total =
        IntStream.range(0, families())
            .filter(ofTarget::get)
            .mapToDouble(family -> weights[family])
            .sum();
    for (int family = 0; family < weights.length; family++) {
      if (ofTarget.get(family)) {
        weights[family] =
            total > 0
                ? price * weights[family] / total
                : family == ofTarget.lastIndexOf(true) ? price : 0;
      }
    }
    Point point = at(weights);
    for (int round = 0;
        round < ALTERNATIONS
            && (ofTarget.contains(false) || (price > 0 && families() > 1))
            && Double.isFinite(point.distance());
        round++) {
      Point next = at(reweighed(point, price));
      double change = 0;
      for (int segment = 0; segment < segments.size(); segment++) {
        change +=
            Math.pow(
                Vectors.norm(SegmentCut.sum(next.of(segment).z(), -1, point.of(segment).z())), 2);
      }
      point = next;
      if (change < (price == 0 ? Tolerance.CANCELLED : Tolerance.CLEAR)) {
        break;
      }
    }
    return point;
  }

  private Point at(double[] weights) {
    List<List<SegmentProjection>> all = new ArrayList<>(segments.size());
    int[] chosen = new int[segments.size()];
    for (List<Variant> variants : segments) {
      List<SegmentProjection> own = new ArrayList<>(variants.size());
      for (Variant variant : variants) {
        own.add(SegmentProjection.of(variant.model, variant.families, weights));
        chosen[all.size()] =
            own.get(own.size() - 1).value() < own.get(chosen[all.size()]).value()
                ? own.size() - 1
                : chosen[all.size()];
      }
      all.add(own);
    }
    return new Point(all, chosen, weights);
  }

  /** The families' best weights while each segment keeps its mixture of cuts within each. */
  private double[] reweighed(Point point, double price) {
    int count = families();
    double[][] gram = new double[count][count];
    double[] linear = new double[count];
    for (int segment = 0; segment < segments.size(); segment++) {
      SegmentProjection own = point.of(segment);
      double[] held = Vectors.scaled(own.total(SimplexQp.FREE, 1).loadings(), -1);
      SegmentCut[] mixed = new SegmentCut[count];
      for (int j = 0; j < count; j++) {
        mixed[j] =
            point.weights[j] > 0
                ? own.total(j, point.weights[j])
                : best(segments.get(segment).get(point.chosen[segment]).families.get(j), own.z());
        linear[j] += mixed[j].at(held);
        for (int k = 0; k <= j; k++) {
          gram[j][k] += SegmentCut.inner(mixed[j].loadings(), mixed[k].loadings());
        }
      }
    }
    double[] scales = new double[count];
    Arrays.setAll(
        scales, j -> ofTarget.get(j) ? price : gram[j][j] > 0 ? 1 / Math.sqrt(gram[j][j]) : 0);
    for (int j = 0; j < count; j++) {
      linear[j] *= scales[j];
      for (int k = 0; k <= j; k++) {
        gram[j][k] *= scales[j] * scales[k];
        gram[k][j] = gram[j][k];
      }
    }
    double[] weights =
        SimplexQp.solve(
            gram,
            linear,
            ofTarget.stream().mapToInt(isOfTarget -> isOfTarget ? 0 : SimplexQp.FREE).toArray());
    Arrays.setAll(weights, j -> weights[j] * scales[j]);
    return weights;
  }

  /** How many more families bind at a point than the target's one. */
  int bindingFamilies(Point point, double angle) {
    List<double[]> gradients = new ArrayList<>();
    int[] binding =
        IntStream.range(0, point.weights.length).filter(j -> point.weights[j] > 0).toArray();
    if (binding.length == 1 && ofTarget.get(binding[0])) {
      return 0;
    }
    int[] offsets = new int[segments.size() + 1];
    IntStream.range(0, segments.size())
        .forEach(s -> offsets[s + 1] = offsets[s] + point.of(s).z().length);
    Subspace span = new Subspace(offsets[segments.size()], angle);
    for (int family : binding) {
      double[] gradient = new double[offsets[segments.size()]];
      for (int s = 0; s < segments.size(); s++) {
        double[] own = point.of(s).total(family, point.weights[family]).loadings();
        System.arraycopy(own, 0, gradient, offsets[s], own.length);
      }
      gradients.add(gradient);
    }
    gradients.stream()
        .filter(gradient -> Vectors.norm(gradient) > 0)
        .forEach(gradient -> span.add(Vectors.scaled(gradient, 1 / Vectors.norm(gradient))));
    return Math.max(0, span.dimension() - (Arrays.stream(binding).anyMatch(ofTarget::get) ? 1 : 0));
  }
}
