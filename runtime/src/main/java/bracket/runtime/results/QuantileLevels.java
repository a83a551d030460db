package bracket.runtime.results;

import java.util.List;

/**
 * A quantile's bounds at other levels, each by itself. They are for a figure, and a little wide.
 */
public record QuantileLevels(List<Level> value) implements Detail.Plain {
  /** An infinite end is infinite. */
  public record Level(double level, double lower, double upper) {}

  @Override
  public String key() {
    return "levels";
  }
}
