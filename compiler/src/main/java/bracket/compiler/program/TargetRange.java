package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import java.util.List;

/** The least and greatest value that a target with real outcomes could have, whatever the data. */
public final class TargetRange {
  private TargetRange() {}

  public static double[] of(
      Graph graph, List<Assumption> assumptions, Target target, double[] armShares) {
    Linear numerator = target.numerator().mixed(armShares);
    Quantity top = Quantity.of(numerator);
    Quantity bottom = Quantity.of(target.denominator().mixed(armShares));
    List<Quantity> open =
        List.of(
            RealFeatures.unbounded(graph, numerator, false),
            RealFeatures.unbounded(graph, numerator.times(-1), false));
    List<Assumption> sure =
        assumptions.stream()
            .filter(a -> a.hold() == Assumption.Hold.STRICT)
            .map(a -> a.withClaim(new Claim(a.claim().condition(), List.of())))
            .toList();
    AdmissibleTypes types =
        new AdmissibleTypes(graph, sure, List.of(top, bottom, open.get(0), open.get(1)), null);
    double[] range;
    if (bottom.isDiscrete() || graph.realOutcomes().stream().allMatch(v -> v.range().isBounded())) {
      range = types.range(new Target(target.shape(), top, bottom));
    } else {
      // Over a denominator that may be any size, only the numerator's sign is known.
      double[] signs = types.range(top);
      range =
          new double[] {
            signs[0] < 0 ? Double.NEGATIVE_INFINITY : 0, signs[1] > 0 ? Double.POSITIVE_INFINITY : 0
          };
    }
    return new double[] {
      types.range(open.get(0))[1] > 0 ? Double.NEGATIVE_INFINITY : range[0],
      types.range(open.get(1))[1] > 0 ? Double.POSITIVE_INFINITY : range[1]
    };
  }
}
