package bracket.api;

import bracket.runtime.results.Alternatives;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One of the claims that {@code or} joins in an assumption, and whether the data allow it. */
public final class Alternative {
  private final Alternatives.Alternative side;

  Alternative(Alternatives.Alternative side) {
    this.side = side;
  }

  /** The name of the assumption that offers it. */
  public String assumption() {
    return side.assumption();
  }

  /** Where the choice is made, such as {@code G = 1}; empty if it is made once for everyone. */
  public Optional<String> where() {
    return Optional.ofNullable(side.where());
  }

  /** The claim, in the plan's language. */
  public String claim() {
    return side.claim();
  }

  /** Whether it fits the data as observed. This is no test. */
  public boolean fits() {
    return side.fits();
  }

  /** The lower bound under it; empty if it does not fit, or is a choice within a few cells. */
  public OptionalDouble lower() {
    return optional(side.lower());
  }

  /** The upper bound under it, where there is a lower one. */
  public OptionalDouble upper() {
    return optional(side.upper());
  }

  private static OptionalDouble optional(@Nullable Double end) {
    return end == null ? OptionalDouble.empty() : OptionalDouble.of(end);
  }

  @Override
  public String toString() {
    return claim()
        + where().map(place -> " where " + place).orElse("")
        + (fits() ? ": fits" : ": does not fit");
  }
}
