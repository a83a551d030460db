package bracket.runtime.sign;

import bracket.compiler.sign.Cone;
import bracket.compiler.sign.SignTest;
import bracket.runtime.results.Detail;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a sign test compared.
 *
 * @param hypothesis {@code same_sign} or {@code opposite_sign}
 * @param correlation that of the two estimators
 * @param t the t-statistics of the coordinates that agree in sign under the null
 * @param testedCorrelation theirs; it differs from the estimators' for opposite signs or a cone
 */
public record SignComparison(
    String hypothesis,
    Term first,
    Term second,
    double correlation,
    SignTest.Source correlationFrom,
    Cone cone,
    List<Double> t,
    double testedCorrelation,
    double alpha,
    @Nullable Resampled bootstrap)
    implements Detail {
  /** One of the two estimates. */
  public record Term(String name, double value, double se) {}

  /**
   * The bootstrap behind a correlation.
   *
   * @param failed how many draws gave no value for one of the estimates
   * @param trimmed how many had their deviations set to zero
   * @param covariance the two estimators' covariance matrix, by rows
   */
  public record Resampled(int draws, int failed, int trimmed, List<List<Double>> covariance) {}

  @Override
  public String key() {
    return "signs";
  }

  /** Polygons that make up a method's rejection region, for estimates up to these sizes. */
  public List<List<double[]>> rejectionRegion(String method, double width, double height) {
    Cone.Spread spread = cone.spread(first.se(), second.se(), correlation);
    double reach =
        Stream.of(cone.coordinates(width, height), cone.coordinates(width, -height))
            .mapToDouble(c -> Math.abs(c[0]) / spread.first() + Math.abs(c[1]) / spread.second())
            .max()
            .orElseThrow();
    SignTest.Rule rule = SignTest.Rule.valueOf(method.toUpperCase(Locale.ROOT));
    return withNegatives(
        new Procedure(rule, alpha, testedCorrelation).region(reach),
        spread.first(),
        spread.second());
  }

  /** The null's two polygons, likewise. */
  public List<List<double[]>> nullRegion(double width, double height) {
    double[] a = cone.coordinates(width, height);
    double[] b = cone.coordinates(width, -height);
    return withNegatives(
        List.of(List.of(new double[] {0, 0}, new double[] {2, 0}, new double[] {0, 2})),
        Math.abs(a[0]) + Math.abs(b[0]),
        Math.abs(a[1]) + Math.abs(b[1]));
  }

  private List<List<double[]>> withNegatives(List<List<double[]>> polygons, double x, double y) {
    List<List<double[]>> all = new ArrayList<>();
    for (List<double[]> polygon : polygons) {
      all.add(polygon.stream().map(p -> cone.point(p[0] * x, p[1] * y)).toList());
      all.add(polygon.stream().map(p -> cone.point(-p[0] * x, -p[1] * y)).toList());
    }
    return all;
  }
}
