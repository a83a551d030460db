package bracket.runtime.estimates;

import bracket.compiler.estimates.Cone;
import bracket.compiler.estimates.SignTest;
import bracket.runtime.results.SignComparison;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The regions of a sign test, in the plane of its two estimates. */
public record SignRegions(SignComparison signs) {

  /** Polygons that make up a method's rejection region, for estimates up to these sizes. */
  public List<List<double[]>> rejectionRegion(String method, double width, double height) {
    Cone.Spread spread =
        signs.cone().spread(signs.first().se(), signs.second().se(), signs.correlation());
    double reach =
        Stream.of(signs.cone().coordinates(width, height), signs.cone().coordinates(width, -height))
            .mapToDouble(c -> Math.abs(c[0]) / spread.first() + Math.abs(c[1]) / spread.second())
            .max()
            .orElseThrow();
    SignTest.Rule rule = SignTest.Rule.valueOf(method.toUpperCase(Locale.ROOT));
    return withNegatives(
        new SignProcedure(
                rule,
                signs.alpha(),
                signs.testedCorrelation(),
                SignComparison.denominatorDf(signs.first(), signs.second()))
            .region(reach),
        spread.first(),
        spread.second());
  }

  /** The null's two polygons, likewise. */
  public List<List<double[]>> nullRegion(double width, double height) {
    double[] a = signs.cone().coordinates(width, height);
    double[] b = signs.cone().coordinates(width, -height);
    return withNegatives(
        List.of(List.of(new double[] {0, 0}, new double[] {2, 0}, new double[] {0, 2})),
        Math.abs(a[0]) + Math.abs(b[0]),
        Math.abs(a[1]) + Math.abs(b[1]));
  }

  private List<List<double[]>> withNegatives(List<List<double[]>> polygons, double x, double y) {
    List<List<double[]>> all = new ArrayList<>();
    for (List<double[]> polygon : polygons) {
      all.add(polygon.stream().map(p -> signs.cone().point(p[0] * x, p[1] * y)).toList());
      all.add(polygon.stream().map(p -> signs.cone().point(-p[0] * x, -p[1] * y)).toList());
    }
    return all;
  }
}
