package bracket.compiler.model;

import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A named claim, as one scenario holds it.
 *
 * @param share the most of the population that may violate it, if it is {@link Hold#RELAXED}
 */
public record Assumption(String name, Claim claim, Wording wording, Hold hold, double share) {
  /** {@code MINIMUM} stands for the least share that the data allow. */
  public enum Hold {
    STRICT,
    RELAXED,
    MINIMUM
  }

  public static Assumption strict(String name, Claim claim, Wording wording) {
    return new Assumption(name, claim, wording, Hold.STRICT, 0);
  }

  /** A relaxation by zero is the strict assumption, and so gives identical results. */
  public Assumption relaxedBy(double amount) {
    return amount == 0
        ? strict(name, claim, wording)
        : new Assumption(name, claim, wording, Hold.RELAXED, amount);
  }

  public Assumption withClaim(Claim other) {
    return new Assumption(name, other, wording, hold, share);
  }

  /** As a method that sees only cells holds it. */
  public Assumption throughBins() {
    return claim.ordersValues() ? withClaim(claim.map(Quantity::throughBins)) : this;
  }

  public static boolean orderValues(List<Assumption> assumptions) {
    return assumptions.stream().anyMatch(assumption -> assumption.claim.ordersValues());
  }

  public Assumption toMinimum() {
    return new Assumption(name, claim, wording, Hold.MINIMUM, 0);
  }

  /** Changes the assumptions that have one of some names. */
  public static List<Assumption> change(
      List<Assumption> assumptions, Collection<String> names, UnaryOperator<Assumption> change) {
    return assumptions.stream()
        .map(
            assumption -> names.contains(assumption.name()) ? change.apply(assumption) : assumption)
        .toList();
  }

  /** The quantities whose means this assumption constrains. */
  public List<Quantity> quantities() {
    return hold == Hold.STRICT ? claim.quantities() : List.of(claim.exemption());
  }

  /** The conditions that remove response types outright. */
  public static List<Term> sure(List<Assumption> assumptions) {
    return assumptions.stream()
        .filter(p -> p.hold() == Hold.STRICT)
        .map(p -> p.claim().condition().always())
        .toList();
  }
}
