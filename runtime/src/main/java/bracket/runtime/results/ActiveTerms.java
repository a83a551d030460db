package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bound's closed form at the observed distribution.
 *
 * @param offset what is added to each term, if anything is
 * @param twoSteps whether each end has a denominator of its own, which its terms call s
 */
public record ActiveTerms(End lower, End upper, @Nullable Double offset, boolean twoSteps)
    implements Detail {
  /** The terms run from the tightest to the loosest. */
  public record End(@Nullable Double denominator, List<Term> terms) {
    public double value() {
      return terms.get(0).value();
    }
  }

  /** The {@code value} is the bound that this term alone would give; an active one is the end. */
  public record Term(Affine form, double value, boolean active) {}

  @Override
  public String key() {
    return "closed_form";
  }
}
