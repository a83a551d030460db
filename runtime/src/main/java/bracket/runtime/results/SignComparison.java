package bracket.runtime.results;

import bracket.compiler.estimates.Cone;
import bracket.compiler.estimates.SignTest;
import java.util.List;
import java.util.Objects;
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
  public record Term(String name, double value, double se, @Nullable Double denominatorDf) {
    public Term(String name, double value, double se) {
      this(name, value, se, null);
    }
  }

  /**
   * The fewer of two estimates' degrees of freedom; infinite if both variances are taken as known.
   */
  public static double denominatorDf(Term first, Term second) {
    return Stream.of(first, second)
        .map(Term::denominatorDf)
        .filter(Objects::nonNull)
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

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
}
