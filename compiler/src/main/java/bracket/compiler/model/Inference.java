package bracket.compiler.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The plan's inference block. Without {@code intervals}, each bound gets its default method. */
public record Inference(Settings settings, @Nullable Method intervals) {
  public static final Inference DEFAULT = new Inference(Settings.DEFAULTS, null);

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

  public double level() {
    return settings.number(Setting.LEVEL);
  }

  public int draws() {
    return (int) settings.number(Setting.DRAWS);
  }

  public long seed() {
    return (long) settings.number(Setting.SEED);
  }

  /** For weighting, that of the propensity models. */
  public Link link() {
    return Link.valueOf(settings.text(Setting.LINK).toUpperCase(Locale.ROOT));
  }

  /** For weighting, how near 0 or 1 a unit's scores may be; zero keeps every unit. */
  public double trim() {
    return settings.number(Setting.TRIM);
  }

  public Inference withSeed(long seed) {
    return new Inference(settings.with(Setting.SEED, List.of(seed)), intervals);
  }

  public double alpha() {
    return BigDecimal.ONE.subtract(BigDecimal.valueOf(level())).doubleValue();
  }
}
