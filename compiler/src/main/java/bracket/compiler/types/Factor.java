package bracket.compiler.types;

import bracket.compiler.term.Term;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A term not yet reduced to a constant while a diagram is built, and the slot that takes its value.
 * It keeps what has been worked out from its term, since the search meets it many times.
 */
final class Factor {
  static final int CONDITION = -1;
  static final int NO_LEAF = -1;

  /**
   * What is left of a term: the numbers of its factors, and of the leaf for its settled part. An
   * impossible one leaves nothing.
   */
  record Rest(boolean possible, int[] open, int leaf) {}

  final int id;
  final int slot;
  final Term term;
  final int[] atoms;

  /** A bit for each atom modulo 64, which rules most atoms out without a look at the term. */
  final long mask;

  /** Whether it is a condition on a single atom. */
  final boolean isUnit;

  /** The splits that {@link Factors} has found for it: see there. */
  Narrowing @Nullable [] forced;

  Narrowing @Nullable [] settling;
  Narrowing @Nullable [] @Nullable [] levels;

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
    isUnit = slot == CONDITION && term instanceof Term.Table;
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

  /** The levels still open to an atom that it reads. */
  BitSet openLevels(int atom) {
    Term within = term;
    while (!(within instanceof Term.Table table)) {
      int child = 0;
      while (!within.children().get(child).reads(atom)) {
        child++;
      }
      within = within.children().get(child);
    }
    return table.levels(value -> true);
  }
}
