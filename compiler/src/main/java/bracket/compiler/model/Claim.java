package bracket.compiler.model;

import bracket.compiler.term.ExactValues;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Terms;
import java.util.List;
import java.util.stream.Stream;

/**
 * What an assumption or a null hypothesis says: a condition that holds for everyone, and
 * constraints on means.
 */
public record Claim(Quantity condition, List<Constraint> constraints) {
  public static final Claim NOTHING = new Claim(Quantity.ONE, List.of());

  /** That a mean is at most zero, or exactly zero. */
  public record Constraint(Quantity quantity, boolean isEquality) {}

  public boolean isSure() {
    return constraints.isEmpty();
  }

  public boolean isDiscrete() {
    return constraints.stream().allMatch(constraint -> constraint.quantity().isDiscrete());
  }

  /** Whether a unit violates the condition. */
  public Quantity violation() {
    return condition
        .map(holds -> Linear.of(Terms.not(holds.plain())))
        .madeBy(ExactValues.Numerals.TRUTH);
  }

  public Claim and(Claim other) {
    return new Claim(
        condition.with(other.condition, (a, b) -> Linear.of(Terms.and(a.plain(), b.plain()))),
        Stream.concat(constraints.stream(), other.constraints.stream()).toList());
  }
}
