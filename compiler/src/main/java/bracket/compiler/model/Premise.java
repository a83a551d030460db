package bracket.compiler.model;

import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * An assumption as one scenario holds it.
 *
 * @param share the most of the population that may violate it, if it is {@link Hold#RELAXED}
 */
public record Premise(Assumption assumption, Hold hold, double share) {
  /** {@code MINIMUM} stands for the least share that the data allow. */
  public enum Hold {
    STRICT,
    RELAXED,
    MINIMUM
  }

  public static Premise strict(Assumption assumption) {
    return new Premise(assumption, Hold.STRICT, 0);
  }

  public String name() {
    return assumption.name();
  }

  /** A relaxation by nothing is the assumption itself, and so gives the very same results. */
  public Premise relaxedBy(double amount) {
    return amount == 0 ? strict(assumption) : new Premise(assumption, Hold.RELAXED, amount);
  }

  Premise withClaim(Claim other) {
    return new Premise(new Assumption(name(), other, assumption.wording()), hold, share);
  }

  public Premise toMinimum() {
    return new Premise(assumption, Hold.MINIMUM, 0);
  }

  /** Changes the premises that have one of some names. */
  public static List<Premise> change(
      List<Premise> premises, Collection<String> names, UnaryOperator<Premise> change) {
    return premises.stream()
        .map(premise -> names.contains(premise.name()) ? change.apply(premise) : premise)
        .toList();
  }

  /** The quantities whose means this premise constrains. */
  public List<Quantity> quantities() {
    return hold == Hold.STRICT
        ? assumption.claim().constraints().stream().map(Claim.Constraint::quantity).toList()
        : List.of(assumption.claim().violation());
  }

  /** The conditions that remove response types outright. */
  public static List<Term> sure(List<Premise> premises) {
    return premises.stream()
        .filter(p -> p.hold() == Hold.STRICT)
        .map(p -> p.assumption().claim().condition().always())
        .toList();
  }
}
