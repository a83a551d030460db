package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The least and greatest value that a target could have, whatever the data. */
public final class TargetRange {
  private TargetRange() {}

  public static double[] of(
      Graph graph, List<Assumption> assumptions, Target target, double[] armShares) {
    if (target.isQuantile()) {
      return sum(
          target.quantiles().stream()
              .map(
                  quantile ->
                      of(graph, assumptions, quantile.asMean(quantile.factor()), new double[0]))
              .toList(),
          target.offset());
    }
    if (!target.means().isEmpty()) {
      return sum(
          target.terms().stream().map(term -> of(graph, assumptions, term, armShares)).toList());
    }
    // A share of an arm that varies by block, or is not given, lets the target be as in either arm.
    if ((graph.hasCovariates() || armShares.length == 0)
        && target.quantities().stream().anyMatch(Quantity::dependsOnArm)) {
      boolean isRatio = target.shape() == Target.Shape.RATIO;
      Target whole = isRatio ? Target.mean(target.numerator()) : target;
      List<double[]> ranges =
          IntStream.range(0, graph.arms())
              .mapToObj(
                  arm -> of(graph, assumptions, whole.map(q -> Quantity.of(q.in(arm))), armShares))
              .toList();
      double[] hull = {
        ranges.stream().mapToDouble(range -> range[0]).min().orElseThrow(),
        ranges.stream().mapToDouble(range -> range[1]).max().orElseThrow()
      };
      return isRatio ? signs(hull) : hull;
    }
    Linear numerator = target.numerator().mixed(armShares);
    Quantity top = Quantity.of(numerator);
    Quantity bottom = Quantity.of(target.denominator().mixed(armShares));
    List<Quantity> open =
        List.of(
            UnboundedValues.of(graph, numerator, false),
            UnboundedValues.of(graph, numerator.times(-1), false));
    List<Assumption> sure =
        assumptions.stream()
            .filter(a -> a.hold() == Assumption.Hold.STRICT)
            .map(a -> a.withClaim(new Claim(a.claim().condition(), List.of())))
            .toList();
    AdmissibleTypes types =
        AdmissibleTypes.of(graph, sure, List.of(top, bottom, open.get(0), open.get(1)), null);
    double[] range;
    if (bottom.isDiscrete() || graph.realOutcomes().stream().allMatch(v -> v.range().isBounded())) {
      range = types.range(new Target(target.shape(), top, bottom));
    } else {
      range = signs(types.range(top));
    }
    return range[0] > range[1] && graph.hasCovariates()
        ? range
        : new double[] {
          types.range(open.get(0))[1] > 0 ? Double.NEGATIVE_INFINITY : range[0],
          types.range(open.get(1))[1] > 0 ? Double.POSITIVE_INFINITY : range[1]
        };
  }

  /** Over a denominator that may be any size, only the numerator's sign is known. */
  private static double[] signs(double[] numerator) {
    return new double[] {
      numerator[0] < 0 ? Double.NEGATIVE_INFINITY : 0,
      numerator[1] > 0 ? Double.POSITIVE_INFINITY : 0
    };
  }

  private static double[] sum(List<double[]> ranges, double constant) {
    return Arrays.stream(sum(ranges)).map(end -> end + constant).toArray();
  }

  /** The range of a sum; it is empty if that of any term is. */
  static double[] sum(List<double[]> ranges) {
    return ranges.stream()
        .filter(range -> range[0] > range[1])
        .findFirst()
        .orElseGet(
            () ->
                new double[] {
                  ranges.stream().mapToDouble(range -> range[0]).sum(),
                  ranges.stream().mapToDouble(range -> range[1]).sum()
                });
  }
}
