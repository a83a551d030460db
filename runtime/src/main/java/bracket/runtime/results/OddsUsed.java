package bracket.runtime.results;

import java.util.Map;

/** The odds factors behind a result, for each assumption that one relaxes. */
public record OddsUsed(Map<String, Double> value) implements Detail.Plain {
  @Override
  public String key() {
    return "odds";
  }

  /** Marks a breakdown point whose values are odds factors, and not shares or entropies. */
  public record Measure() implements Detail.Plain {
    @Override
    public String key() {
      return "measure";
    }

    @Override
    public Object value() {
      return "odds";
    }
  }
}
