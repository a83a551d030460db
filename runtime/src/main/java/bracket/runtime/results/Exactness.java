package bracket.runtime.results;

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

  /** How many of the run's results are exact. */
  public record Count(int exact) implements Detail.Plain {

    @Override
    public String key() {
      return "exact_bounds";
    }

    @Override
    public Object value() {
      return exact;
    }
  }
}
