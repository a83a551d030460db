package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which of the alternatives that {@code or} joins fit the data. */
public record Alternatives(List<Alternative> value) implements Detail.Plain {
  /**
   * One side of one choice.
   *
   * @param where the quantifiers' values or the subgroup that the choice is for, if any
   * @param lower with {@code upper}, the bounds under it; left out for a choice within a few cells
   */
  public record Alternative(
      String assumption,
      @Nullable String where,
      String claim,
      boolean fits,
      @Nullable Double lower,
      @Nullable Double upper) {}

  @Override
  public String key() {
    return "alternatives";
  }
}
