package bracket.compiler.estimates;

import bracket.compiler.model.Method;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A test that two parameters have the same sign or, if {@code opposite}, opposite signs.
 *
 * @param correlation the estimators' correlation, if its {@code source} is {@code GIVEN}
 */
public record SignTest(
    String name,
    Estimate first,
    Estimate second,
    boolean opposite,
    @Nullable Cone cone,
    Rule rule,
    Source source,
    double correlation)
    implements EstimateQuestion {
  /** The tests of Miller, Molinari and Stoye (2024), named as in a plan. */
  public enum Rule {
    RECOMMENDED(Method.Kind.RECOMMENDED),
    BONFERRONI(Method.Kind.BONFERRONI),
    HEURISTIC_BOOTSTRAP(Method.Kind.HEURISTIC_BOOTSTRAP),
    SIMILAR(Method.Kind.SIMILAR);

    private final Method.Kind method;

    Rule(Method.Kind method) {
      this.method = method;
    }

    public String keyword() {
      return method.keyword();
    }
  }

  /** Where the correlation comes from. */
  public enum Source {
    GIVEN,
    INFLUENCE,
    BOOTSTRAP,
    TRIMMED_BOOTSTRAP;

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }

    public boolean resamples() {
      return this == BOOTSTRAP || this == TRIMMED_BOOTSTRAP;
    }
  }

  @Override
  public <R> R match(Function<Estimate, R> ifEstimate, Function<SignTest, R> ifTest) {
    return ifTest.apply(this);
  }

  /** Those of its two estimates that are computed from the data. */
  public Stream<Estimate.Computed> computed() {
    return Stream.concat(first.computed(), second.computed());
  }

  /** The cone which, with its negative, is the null. */
  public Cone nullCone() {
    return cone != null ? cone : new Cone(1, 0, 0, opposite ? -1 : 1);
  }
}
