package bracket.compiler.sign;

import java.util.Locale;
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
    double correlation) {
  /** The tests of Miller, Molinari and Stoye (2024), named as in a plan. */
  public enum Rule {
    RECOMMENDED,
    BONFERRONI,
    HEURISTIC_BOOTSTRAP,
    SIMILAR;

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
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

  /** The cone which, with its negative, is the null. */
  public Cone nullCone() {
    return cone != null ? cone : new Cone(1, 0, 0, opposite ? -1 : 1);
  }
}
