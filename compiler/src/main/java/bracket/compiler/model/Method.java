package bracket.compiler.model;

import java.util.Locale;

/**
 * A way to test, or to make an interval.
 *
 * @param refine for Cox-Shi, whether to use the refinement
 * @param lambda for FSST, the rule for lambda, which is {@code fixedLambda} if it is {@code FIXED}
 * @param size for subsampling, the subsample size, or zero for the default
 */
public record Method(Kind kind, boolean refine, Lambda lambda, double fixedLambda, int size) {
  /** The methods, named as in a plan. */
  public enum Kind {
    NONE,
    COX_SHI,
    FSST,
    ARP,
    KITAGAWA,
    SUBSAMPLING;

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** FSST's two rules for lambda, or a number. */
  public enum Lambda {
    BOOTSTRAP,
    RULE,
    FIXED
  }

  public static Method of(Kind kind) {
    return new Method(kind, true, Lambda.BOOTSTRAP, 0, 0);
  }
}
