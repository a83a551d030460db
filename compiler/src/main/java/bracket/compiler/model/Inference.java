package bracket.compiler.model;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The plan's inference block. Without {@code intervals}, each bound gets its default method. */
public record Inference(Edition edition, Settings settings, @Nullable Method intervals) {
  public static final Inference DEFAULT = new Inference(Edition.FIRST, Settings.DEFAULTS, null);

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

  /** For a tightened plan, into how many parts the sample is dealt. */
  public int folds() {
    return (int) settings.number(Setting.FOLDS);
  }

  /** For a tightened plan, how often it is dealt. */
  public int splits() {
    return (int) settings.number(Setting.SPLITS);
  }

  public String learner() {
    return settings.text(Setting.LEARNER);
  }

  private String text(Setting setting) {
    return settings.written().getOrDefault(setting, edition.fallback(setting)).get(0);
  }

  /**
   * Whether tests and standard errors are corrected for small samples, unless a method says
   * otherwise.
   */
  public boolean isCorrected() {
    return text(Setting.CORRECTED).equals("true");
  }

  /** Whether a sweep's band is widened to hold the intervals at smaller relaxations. */
  public boolean nestsBands() {
    return text(Setting.BANDS).equals("nested");
  }

  /** Whether what goes with a method's results, such as a standard error, is corrected. */
  public boolean corrects(Method method) {
    return method.isCorrected()
        || (isCorrected() && !method.kind().options().contains(Method.CORRECTED));
  }

  /** The default method for a question about cells, or else for one about means. */
  public Method usual(boolean isDiscrete) {
    return completed(Method.of(isDiscrete ? Method.Kind.COX_SHI : edition.forMeans()));
  }

  /**
   * With this plan's default for {@code corrected}, which is left out if false, as in edition 1.
   */
  public Method completed(Method method) {
    Map<String, String> options = new HashMap<>(method.options());
    if (method.kind().options().contains(Method.CORRECTED)) {
      options.putIfAbsent(Method.CORRECTED.name(), text(Setting.CORRECTED));
      options.remove(Method.CORRECTED.name(), "false");
    }
    return Method.of(method.kind(), options);
  }

  /**
   * A warning for a sample in which edition 1's defaults are known to fail; none in later editions.
   */
  public List<String> advice(List<String> reasons) {
    return edition != Edition.FIRST || reasons.isEmpty()
        ? List.of()
        : List.of(
            "The defaults of edition 1 are known to fail with "
                + String.join(", and with ", reasons)
                + ", as here. For defaults that allow for that, add the line: edition "
                + Edition.LATEST.number());
  }

  public Inference withSeed(long seed) {
    return new Inference(edition, settings.with(Setting.SEED, List.of(seed)), intervals);
  }

  public double alpha() {
    return BigDecimal.ONE.subtract(BigDecimal.valueOf(level())).doubleValue();
  }
}
