package bracket.compiler.model;

import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The plan's inference block. Without {@code intervals}, each bound gets its default method.
 *
 * @param link for weighting, that of the propensity models
 * @param trim for weighting, how near 0 or 1 a unit's scores may be; zero keeps every unit
 */
public record Inference(
    double level, int draws, long seed, @Nullable Method intervals, Link link, double trim) {
  public static final Inference DEFAULT = new Inference(0.95, 1000, 1, null);

  /** The link of a model for a yes-or-no response. */
  public enum Link {
    LOGIT,
    PROBIT;

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }

    public Link other() {
      return this == LOGIT ? PROBIT : LOGIT;
    }
  }

  public Inference(double level, int draws, long seed, @Nullable Method intervals) {
    this(level, draws, seed, intervals, Link.LOGIT, 0);
  }

  public double alpha() {
    return BigDecimal.ONE.subtract(BigDecimal.valueOf(level)).doubleValue();
  }
}
