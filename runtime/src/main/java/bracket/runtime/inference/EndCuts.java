package bracket.runtime.inference;

import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.LinearForm;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The cuts on the gap between a target and a value beyond one end of its bounds.
 *
 * <p>With N and D the target's numerator and denominator, the gap at a distance u below the lower
 * end t is {@code N - t D + u D}, and its least value is positive if that value is ruled out. A cut
 * made at one distance serves at another with a cut on D added.
 *
 * <p>Cuts are valid whether or not a reweighting meets the model. Where the bound has only a few
 * linear pieces, the reweightings are left free of the model: holding them to it would bias the sum
 * over many cells, and cost degrees of freedom to undo.
 */
final class EndCuts {
  /** A segment that has moved less than this since it was last priced is not priced again. */
  private static final double STILL = 0.02;

  private final StratifiedProgram program;
  private final StratifiedFit fit;
  private boolean isIdentified;
  private final CutPool pool;
  private final LinearForm atEnd;
  private final LinearForm denominator;
  private final Denominator cutsOnDenominator;
  private final List<Family> families = new ArrayList<>();

  /** By cut, the distance that it was made at. */
  private final Map<SegmentCut, Double> distances =
      Collections.synchronizedMap(new IdentityHashMap<>());

  /** By segment, variant and family, where it was last priced. */
  private final Map<List<Integer>, double[]> priced = new ConcurrentHashMap<>();

  /** The multiples of the links, and the distance at which they were found. */
  private record Family(double[] multipliers, double distance) {}

  /**
   * For each segment and variant, a cut on D and one on minus D.
   *
   * @param isLinked whether they use the links, so that a family's cuts must share one distance
   */
  record Denominator(SegmentCut[][] least, SegmentCut[][] most, boolean isLinked) {
    static Denominator of(StratifiedProgram program, StratifiedFit fit, Target target) {
      boolean isOne = target.shape() == Target.Shape.MEAN;
      SegmentCut[][][] cuts = new SegmentCut[2][program.segments().size()][];
      boolean isLinked = false;
      for (int side = 0; side < 2; side++) {
        SegmentCut[][] own = cuts[side];
        LinearForm form = LinearForm.mean(target.denominator()).times(side == 0 ? 1 : -1);
        double[] multipliers = isOne ? new double[0] : program.multipliers(fit.point(), form);
        isLinked |= Vectors.norm(multipliers) > 0;
        program.sum(
            segment -> {
              List<SegmentProjection> variants = fit.point().variants().get(segment);
              own[segment] =
                  IntStream.range(0, variants.size())
                      .mapToObj(
                          variant ->
                              isOne || !variants.get(variant).exists()
                                  ? program.segments().get(segment).constant(form.constant())
                                  : program
                                      .price(
                                          segment,
                                          variant,
                                          fit.pool().variants(segment).get(variant).copy(),
                                          variants.get(variant).z(),
                                          form,
                                          multipliers)
                                      .orElseThrow(CutSearch::offTheEdge))
                      .toArray(SegmentCut[]::new);
              return 0;
            });
      }
      return new Denominator(cuts[0], cuts[1], isLinked);
    }
  }

  EndCuts(
      StratifiedProgram program,
      StratifiedFit fit,
      Denominator cutsOnDenominator,
      Target target,
      double end,
      boolean upper) {
    this.program = program;
    this.cutsOnDenominator = cutsOnDenominator;
    this.fit = fit;
    pool = fit.pool().copy();
    fit.linkMultipliers().forEach(multipliers -> families.add(new Family(multipliers, 0)));
    atEnd = LinearForm.gap(target, end).times(upper ? -1 : 1);
    denominator = LinearForm.mean(target.denominator());
    price(addFamily(program.multipliers(fit.point(), atEnd), 0), fit.point(), 0, 0);
    if (IntStream.range(0, program.segments().size())
        .anyMatch(segment -> first(segment, fit.point().chosen()[segment]).isEmpty())) {
      throw CutSearch.offTheEdge();
    }
  }

  /**
   * Says that the first cuts hold with equality for every population, so that no more are needed.
   */
  void markIdentified() {
    isIdentified = true;
  }

  /**
   * Alternatives and links need the model, and so does a trimmed mean, which is steep at its edge.
   */
  private boolean isFree(int segment) {
    return !program.isLinked()
        && pool.variants(segment).size() == 1
        && (isIdentified || !program.solver().admissible().usesExactValues());
  }

  /**
   * The reweighting that distances are measured beyond: the nearest that the model allows, where
   * that counts.
   */
  CutPool.Point base() {
    CutPool.Point base = at(0).solve(0, fit.point().weights());
    if (!Double.isFinite(base.distance())) {
      throw CutSearch.offTheEdge();
    }
    return base;
  }

  private int addFamily(double[] multipliers, double distance) {
    families.add(new Family(multipliers, distance));
    return pool.addFamily(true);
  }

  private LinearForm gap(double distance) {
    return atEnd.plus(denominator.times(distance));
  }

  /** The cuts as they bear on the gap at some distance. */
  CutPool at(double distance) {
    CutPool converted =
        pool.mapped((segment, variant, cut) -> converted(segment, variant, cut, distance));
    IntStream.range(0, program.segments().size())
        .filter(this::isFree)
        .forEach(
            segment ->
                converted
                    .variants(segment)
                    .get(0)
                    .model()
                    .removeIf(cut -> cut.kind() == SegmentCut.Kind.MODEL));
    return converted;
  }

  private SegmentCut converted(int segment, int variant, SegmentCut cut, double distance) {
    double further = distance - Objects.requireNonNull(distances.get(cut));
    return further == 0
        ? cut
        : cut.plus(
            Math.abs(further),
            (further > 0 ? cutsOnDenominator.least : cutsOnDenominator.most)[segment][variant]);
  }

  /**
   * The cuts of a variant in the target's first family, of which the first was made at the base.
   */
  List<SegmentCut> first(int segment, int variant) {
    return pool.variants(segment).get(variant).families().get(fit.pool().families());
  }

  /** Whether more than one inequality is known, so that the estimate may be near a kink. */
  boolean hasKinks() {
    return pool.families() > 1
        || IntStream.range(0, program.segments().size())
            .anyMatch(
                segment ->
                    pool.variants(segment).size() > 1
                        || first(segment, 0).size() > 1
                        || (!isFree(segment)
                            && pool.variants(segment).get(0).model().stream()
                                .anyMatch(cut -> cut.kind() == SegmentCut.Kind.MODEL)));
  }

  /**
   * Solves the programs at a point for new cuts, and returns by about how much they lengthen its
   * squared distance. The target has the {@code price} there.
   */
  double refine(CutPool.Point point, double distance, double price) {
    if (isIdentified) {
      return 0;
    }
    double gain = 0;
    for (int family = 0; family < point.weights().length; family++) {
      if (point.weights()[family] > 0) {
        gain += price(family, point, distance, point.weights()[family]);
      }
    }
    if (!program.isLinked()) {
      return gain;
    }
    double[] multipliers = program.multipliers(point, gap(distance));
    int known =
        IntStream.range(0, families.size())
            .filter(
                j ->
                    pool.isOfTarget(j)
                        && StratifiedFit.areAlike(families.get(j).multipliers, multipliers)
                        && (!cutsOnDenominator.isLinked || families.get(j).distance == distance))
            .findFirst()
            .orElse(-1);
    double before = at(distance).value(point);
    int family = known < 0 ? addFamily(multipliers, distance) : known;
    gain += price(family, point, distance, known < 0 ? 0 : price) * (known < 0 ? 1 : 0);
    if (known < 0) {
      price(family, fit.point(), distance, price);
    }
    return gain + 2 * price * Math.max(0, at(distance).value(point) - before);
  }

  /** Prices one family in every segment at a point, and returns the gain at its {@code weight}. */
  private double price(int family, CutPool.Point point, double distance, double weight) {
    double own = cutsOnDenominator.isLinked ? families.get(family).distance : distance;
    LinearForm form = pool.isOfTarget(family) ? gap(own) : LinearForm.constant(0);
    return program.sum(
        segment -> {
          double gain = 0;
          for (int variant = 0; variant < pool.variants(segment).size(); variant++) {
            SegmentProjection at = point.variants().get(segment).get(variant);
            double[] z = at.z();
            List<Integer> key = List.of(segment, variant, family);
            double[] last = priced.get(key);
            if (!at.exists()
                || (last != null
                    && Vectors.norm(SegmentCut.sum(z, -1, last))
                        < STILL * Math.min(1, 10 * Vectors.norm(z)))) {
              continue;
            }
            priced.put(key, z);
            CutPool.Variant cuts = pool.variants(segment).get(variant);
            int before = cuts.model().size();
            SegmentCut cut =
                program
                    .price(segment, variant, cuts, z, form, families.get(family).multipliers)
                    .orElse(null);
            for (SegmentCut broken : cuts.model().subList(before, cuts.model().size())) {
              gain +=
                  isFree(segment) && broken.kind() == SegmentCut.Kind.MODEL
                      ? 0
                      : Math.pow(broken.at(z) / Vectors.norm(broken.loadings()), 2);
            }
            gain += cut == null ? 0 : add(segment, variant, family, cut, own, z, weight);
          }
          return gain;
        });
  }

  private double add(
      int segment,
      int variant,
      int family,
      SegmentCut cut,
      double distance,
      double[] z,
      double weight) {
    List<SegmentCut> known = pool.variants(segment).get(variant).families().get(family);
    double gain =
        known.isEmpty()
            ? 0
            : 2
                * weight
                * (cut.at(z)
                    - known.stream()
                        .mapToDouble(
                            old ->
                                (pool.isOfTarget(family)
                                        ? converted(segment, variant, old, distance)
                                        : old)
                                    .at(z))
                        .max()
                        .orElseThrow());
    if (known.isEmpty() || gain > Tolerance.LOOSE) {
      known.add(cut);
      distances.put(cut, distance);
    }
    return Math.max(0, gain);
  }
}
