package bracket.runtime.numerics;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.OutcomeScale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Covariates as a regression takes them. The factor with the most categories is absorbed: its
 * indicators are never written out, since taking out their effect only takes out group means.
 *
 * @param groups each row's category of that factor; without one, all rows are one group
 */
public record Regressors(int[] groups, int groupCount, List<Regressor> others) {

  /**
   * A centred column.
   *
   * @param reach the distance from the centre beyond which a value is an outlier
   * @param rounding the rounding error of its values
   */
  public record Regressor(Covariate of, double[] values, double reach, double rounding) {
    public static Regressor of(Covariate covariate, double[] values) {
      OutcomeScale scale = OutcomeScale.of(values);
      return new Regressor(
          covariate,
          Arrays.stream(values).map(value -> value - scale.centre()).toArray(),
          Tolerance.STRAY * scale.spread(),
          Math.ulp(scale.centre()));
    }
  }

  public static Regressors of(List<Covariate> covariates, int rows) {
    Optional<Covariate> absorbed =
        covariates.stream()
            .filter(Covariate::isFactor)
            .max(Comparator.comparingInt(c -> c.categories().size()));
    int[] groups =
        absorbed
            .map(c -> Arrays.stream(c.values()).mapToInt(value -> (int) value).toArray())
            .orElse(new int[rows]);
    int groupCount = absorbed.map(c -> c.categories().size()).orElse(1);
    List<Regressor> others = new ArrayList<>();
    for (Covariate covariate : covariates) {
      if (!covariate.isFactor()) {
        others.add(Regressor.of(covariate, covariate.values()));
      } else if (variesWithin(covariate.values(), groups, groupCount)) {
        IntStream.range(1, covariate.categories().size())
            .mapToObj(
                c -> Arrays.stream(covariate.values()).map(value -> value == c ? 1 : 0).toArray())
            .forEach(indicator -> others.add(new Regressor(covariate, indicator, 1, 0)));
      }
    }
    return new Regressors(groups, groupCount, others);
  }

  private static boolean variesWithin(double[] values, int[] groups, int groupCount) {
    double[] last = new double[groupCount];
    IntStream.range(0, groups.length).forEach(row -> last[groups[row]] = values[row]);
    return IntStream.range(0, groups.length).anyMatch(row -> last[groups[row]] != values[row]);
  }
}
