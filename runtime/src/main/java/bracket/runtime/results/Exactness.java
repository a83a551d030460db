package bracket.runtime.results;

import java.util.List;

/** What a run says of its bounds' exactness. */
public final class Exactness {
  private Exactness() {}

  /** Whether a bound was confirmed in rational arithmetic. */
  public record Mark(boolean isExact) implements Detail.Plain {
    @Override
    public String key() {
      return "exact";
    }

    @Override
    public Object value() {
      return isExact;
    }
  }

  /** Why it was not. */
  public record Reason(String text) implements Detail.Plain {
    @Override
    public String key() {
      return "not_exact";
    }

    @Override
    public Object value() {
      return text;
    }
  }

  /** The run's exact results; the JSON has their number. */
  public record Count(List<Result> exact) implements Detail.Plain {

    @Override
    public String key() {
      return "exact_bounds";
    }

    @Override
    public Object value() {
      return exact.size();
    }
  }
}
