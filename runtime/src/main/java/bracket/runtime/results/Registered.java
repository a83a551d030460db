package bracket.runtime.results;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a run compares with the lock beside its plan.
 *
 * @param fingerprint that of the lock's last version
 * @param matches whether the plan that ran has that fingerprint
 * @param changes every difference from that version, in words
 * @param omitted the registered analyses and scenarios that the plan no longer has
 */
public record Registered(
    String fingerprint,
    int version,
    boolean matches,
    List<Amendment> amendments,
    List<Change> changes,
    List<Omitted> omitted)
    implements Detail {
  public record Amendment(int version, String reason, String fingerprint) {}

  /** A difference, with the canonical forms {@code before} and {@code after} it. */
  public record Change(String words, @Nullable String before, @Nullable String after) {}

  public record Omitted(String kind, String name, String statement) {}

  /** The registration status of one result. */
  public enum Standing implements Detail.Plain {
    REGISTERED,
    CHANGED,
    EXPLORATORY;

    @Override
    public String key() {
      return "registration";
    }

    @Override
    public Object value() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What a changed result rests on that is not as registered. */
  public record Changes(List<String> value) implements Detail.Plain {
    @Override
    public String key() {
      return "registration_changes";
    }
  }

  /** The version of the lock since which a registered result has been as it is. */
  public record Since(Integer value) implements Detail.Plain {
    @Override
    public String key() {
      return "registered_since";
    }
  }

  @Override
  public String key() {
    return "registration";
  }
}
