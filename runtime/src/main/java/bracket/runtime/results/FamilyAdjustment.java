package bracket.runtime.results;

import java.util.Optional;

/** What a test's result gains from belonging to a family. */
public final class FamilyAdjustment {
  private FamilyAdjustment() {}

  /** The family's name. */
  public record Name(String value) implements Detail.Plain {
    @Override
    public String key() {
      return "family";
    }
  }

  /** The test's p-value by Holm's rule. */
  public record PValue(Double value) implements Detail.Plain {
    @Override
    public String key() {
      return "adjusted_p_value";
    }
  }

  public static Optional<Double> pValue(Result result) {
    return result.detail(PValue.class).map(PValue::value);
  }
}
