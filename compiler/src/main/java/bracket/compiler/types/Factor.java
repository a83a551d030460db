package bracket.compiler.types;

import bracket.compiler.term.Term;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A term not yet reduced to a constant while a diagram is built, and the slot that takes its value.
 */
final class Factor {
  static final int CONDITION = -1;

  /** What is left of a factor after a narrowing; an impossible one leaves nothing. */
  record Rest(boolean possible, List<Factor> open, double settled, boolean settles) {}

  final int id;
  final int slot;
  final Term term;
  final int[] atoms;

  /** A bit for each atom modulo 64, which rules most atoms out without a look at the term. */
  private final long mask;

  final Map<Narrowing, Rest> rests = new HashMap<>(4);

  private @Nullable List<Tie> ties;

  Factor(int id, int slot, Term term) {
    this.id = id;
    this.slot = slot;
    this.term = term;
    atoms = term.atoms();
    long bits = 0;
    for (int atom : atoms) {
      bits |= 1L << atom;
    }
    mask = bits;
  }

  boolean reads(int atom) {
    return (mask >>> atom & 1) != 0 && term.reads(atom);
  }

  Optional<Tie> tie() {
    if (ties == null) {
      ties = Tie.in(term).stream().toList();
    }
    return ties.isEmpty() ? Optional.empty() : Optional.of(ties.get(0));
  }

  /** The levels still open to an atom that one of the factors reads. */
  static BitSet openLevels(List<Factor> factors, int atom) {
    Term term =
        factors.stream()
            .map(factor -> factor.term)
            .filter(t -> t.reads(atom))
            .findFirst()
            .orElseThrow();
    while (true) {
      if (term instanceof Term.Table table) {
        return table.levels(value -> true);
      }
      term = term.children().stream().filter(child -> child.reads(atom)).findFirst().orElseThrow();
    }
  }
}
