package bracket.compiler.types;

import java.util.Objects;

/** Orders in which to decide atoms. Which gives the smaller diagram depends on the plan. */
enum Branching {
  /** Branches on causes first; their effects then split into small independent components. */
  UPSTREAM,

  /**
   * Fixes one potential value of an effect, then branches on whether each arm shows that one. The
   * cached subproblem then depends on a set of arms, not on a value for each.
   */
  DOWNSTREAM;

  /** Alternatives that are exclusive and exhaustive, for a part given by its factors' numbers. */
  Narrowing[] split(Factors factors, int[] part, int[] variableOf) {
    if (this == UPSTREAM) {
      return levels(factors, part, mostPressing(factors, part));
    }
    for (int id : part) {
      Factor factor = factors.get(id);
      if (factor.slot >= 0 && factor.slot < factors.arms && factors.settling(factor).length > 0) {
        return factors.settling(factor);
      }
    }
    int best = factors.get(part[0]).atoms[0];
    for (int id : part) {
      for (int atom : factors.get(id).atoms) {
        boolean isAlike = variableOf[atom] == variableOf[best];
        best = (isAlike ? atom < best : variableOf[atom] > variableOf[best]) ? atom : best;
      }
    }
    return levels(factors, part, best);
  }

  /** Each level that is still open to an atom. */
  static Narrowing[] levels(Factors factors, int[] part, int atom) {
    return factors.levels(Objects.requireNonNull(factors.reader(part, part.length, atom)), atom);
  }

  /**
   * The first atom that a cell reads, or else a feature. Atoms that only conditions read come last,
   * when one satisfying assignment is enough.
   */
  private static int mostPressing(Factors factors, int[] part) {
    long least = Long.MAX_VALUE;
    for (int id : part) {
      Factor factor = factors.get(id);
      long rank = factor.slot == Factor.CONDITION ? 2 : factor.slot < factors.arms ? 0 : 1;
      long place = (rank << 32) | factor.atoms[0];
      least = place < least ? place : least;
    }
    return (int) least;
  }
}
