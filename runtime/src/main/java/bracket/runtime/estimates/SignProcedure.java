package bracket.runtime.estimates;

import bracket.compiler.estimates.SignTest;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.BivariateNormal;
import bracket.runtime.numerics.Tails;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Numbers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of the four tests in Miller, Molinari and Stoye (2024) of the null that two means agree in
 * sign, from t-statistics with a known correlation. With finite degrees of freedom, each
 * t-statistic is first replaced by the normal value that has the same tail.
 */
public record SignProcedure(SignTest.Rule rule, double alpha, double correlation, double df) {
  private static final double STRONGLY_NEGATIVE = -0.8;
  private static final int CURVE_POINTS = 24;
  private static final int MOST_BINS_DRAWN = 500;

  /** Beyond this normal value, a region's corner only has to be far away. */
  private static final double FAR_CORNER = 6;

  public SignProcedure(SignTest.Rule rule, double alpha, double correlation) {
    this(rule, alpha, correlation, Double.POSITIVE_INFINITY);
  }

  private double toNormal(double t) {
    return Double.isInfinite(df)
        ? t
        : Math.signum(t)
            * Math.min(
                BivariateNormal.FAR, Tails.quantile(Tails::normal, Tails.student(Math.abs(t), df)));
  }

  private double fromNormal(double z) {
    double near = Math.min(Math.abs(z), FAR_CORNER);
    return Double.isInfinite(df)
        ? z
        : Math.signum(z)
            * (Tails.quantile(t -> Tails.student(t, df), Tails.normal(near)) + Math.abs(z) - near);
  }

  /** The smaller |t|, negated unless the signs differ. */
  private static double statistic(double t1, double t2) {
    return -Math.signum(t1) * Math.signum(t2) * Math.min(Math.abs(t1), Math.abs(t2)) + 0.0;
  }

  public Finding.Test test(double t1, double t2) {
    double z1 = toNormal(t1);
    double z2 = toNormal(t2);
    Double critical = criticalValue();
    return new Finding.Test(
        rule.keyword(),
        Double.isFinite(df) ? true : null,
        statistic(t1, t2),
        null,
        critical == null ? null : fromNormal(critical),
        pValue(z1, z2),
        rejects(z1, z2));
  }

  /** For normal statistics. */
  public boolean rejects(double t1, double t2) {
    Double p = pValue(t1, t2);
    if (p == null) {
      return statistic(t1, t2) > 0 && bin(t1) == bin(t2);
    }
    return rule == SignTest.Rule.HEURISTIC_BOOTSTRAP ? p < alpha : p <= alpha;
  }

  /** The similar test has none: its regions at different levels are not nested. */
  private @Nullable Double pValue(double t1, double t2) {
    double statistic = statistic(t1, t2);
    if (rule == SignTest.Rule.SIMILAR) {
      return null;
    } else if (rule == SignTest.Rule.HEURISTIC_BOOTSTRAP) {
      return Math.min(
          1,
          BivariateNormal.orthant(t1, t2, correlation)
              + BivariateNormal.orthant(-t1, -t2, correlation));
    } else if (statistic <= 0) {
      return 1.0;
    }
    return rule == SignTest.Rule.BONFERRONI
        ? 2 * Tails.normal(statistic)
        : CriticalValues.size(statistic, correlation);
  }

  /** Only two of the tests compare the statistic with one number. */
  private @Nullable Double criticalValue() {
    return switch (rule) {
      case RECOMMENDED -> CriticalValues.criticalValue(alpha, correlation);
      case BONFERRONI -> Tails.normalQuantile(alpha / 2);
      case HEURISTIC_BOOTSTRAP, SIMILAR -> null;
    };
  }

  /** Bins of normal probability alpha, counted from the tail (eq. 3.1). */
  private long bin(double t) {
    return Math.min(bins() - 1, (long) (Tails.normal(Math.abs(t)) / alpha));
  }

  private long bins() {
    return Math.round(0.5 / alpha);
  }

  /** What the paper says against this test, here. */
  List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    switch (rule) {
      case RECOMMENDED -> {
        if (correlation < STRONGLY_NEGATIVE) {
          caveats.add(
              "The t-statistics tested have a correlation below -0.8. The test holds its level, but"
                  + " its authors do not recommend it there: a moment selection test may have more"
                  + " power.");
        }
      }
      case BONFERRONI ->
          caveats.add(
              "The Bonferroni test is valid but conservative: the recommended test rejects whenever"
                  + " it does, with half the p-value unless the correlation is strongly negative.");
      case HEURISTIC_BOOTSTRAP ->
          caveats.add(
              "The heuristic bootstrap is known to be valid only for uncorrelated estimators, and"
                  + " there the recommended test has more power. Otherwise it can reject a true"
                  + " null with any probability.");
      case SIMILAR ->
          caveats.add(
              "The exactly similar test is not recommended, even by its authors: it rejects some"
                  + " estimates arbitrarily close to the null, and not others much further from"
                  + " it. It needs uncorrelated estimators, and has no p-value.");
    }
    if (Math.abs(correlation) > Tolerance.NEGLIGIBLE
        && (rule == SignTest.Rule.HEURISTIC_BOOTSTRAP || rule == SignTest.Rule.SIMILAR)) {
      caveats.add(
          "The t-statistics tested have correlation "
              + Numbers.brief(correlation)
              + ", not zero, so this test may not hold its level.");
    }
    return caveats;
  }

  /**
   * Polygons that make up the rejection region where t1 exceeds t2, as far as both are within
   * {@code reach} of zero. The rest of the region is their negative.
   */
  List<List<double[]>> region(double reach) {
    return normalRegion(reach).stream()
        .map(
            polygon ->
                polygon.stream()
                    .map(point -> new double[] {fromNormal(point[0]), fromNormal(point[1])})
                    .toList())
        .toList();
  }

  private List<List<double[]>> normalRegion(double reach) {
    Double critical = criticalValue();
    if (critical != null) {
      return List.of(square(critical, reach + critical));
    } else if (rule == SignTest.Rule.HEURISTIC_BOOTSTRAP) {
      return List.of(curved(reach));
    }
    return IntStream.range(0, (int) Math.min(bins(), MOST_BINS_DRAWN))
        .mapToObj(
            bin ->
                square(
                    Tails.normalQuantile((bin + 1) * alpha),
                    bin == 0 ? reach + BivariateNormal.FAR : Tails.normalQuantile(bin * alpha)))
        .toList();
  }

  private static List<double[]> square(double near, double far) {
    return List.of(
        new double[] {near, -near},
        new double[] {far, -near},
        new double[] {far, -far},
        new double[] {near, -far});
  }

  /** At (v + u, v - u) the heuristic p-value falls as u grows, so each v has one boundary point. */
  private List<double[]> curved(double reach) {
    double far = reach + 10;
    Deque<double[]> outline = new ArrayDeque<>();
    for (int i = 0; i <= CURVE_POINTS; i++) {
      double v =
          i == CURVE_POINTS ? Math.max(reach, 6) : 5.0 * i * i / (CURVE_POINTS * CURVE_POINTS);
      double u = CriticalValues.boundary(0, v + 10, at -> !rejects(v + at, v - at));
      outline.addLast(new double[] {v + u, v - u});
      outline.addFirst(new double[] {u - v, -v - u});
    }
    outline.addLast(new double[] {4 * far, -2 * far});
    outline.addLast(new double[] {2 * far, -4 * far});
    return List.copyOf(outline);
  }
}
