package bracket.compiler.types;

import bracket.compiler.term.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Orders in which to decide atoms. Which gives the smaller diagram depends on the plan. */
enum Branching {
  /** Branches on causes first; their effects then split into small independent components. */
  UPSTREAM,

  /**
   * Fixes one potential value of an effect, then branches on whether each arm shows that one. The
   * cached subproblem then depends on a set of arms, not on a value for each.
   */
  DOWNSTREAM;

  /** Alternatives that are exclusive and exhaustive. Slots below {@code arms} hold cells. */
  List<Narrowing> split(List<Factor> factors, int arms, int[] variableOf) {
    if (this == DOWNSTREAM) {
      for (Factor factor : factors) {
        if (factor.slot >= 0
            && factor.slot < arms
            && factor.term instanceof Term.Apply select
            && select.children().get(0) instanceof Term.Table cause) {
          BitSet settling =
              cause.levels(
                  option -> select.children().get(1 + (int) option) instanceof Term.Constant);
          if (!settling.isEmpty()) {
            BitSet others = cause.levels(option -> true);
            others.andNot(settling);
            return List.of(
                new Narrowing(cause.atom(), settling), new Narrowing(cause.atom(), others));
          }
        }
      }
    }
    List<Factor> pressing = this == UPSTREAM ? mostPressing(factors, arms) : factors;
    int best = pressing.get(0).atoms[0];
    for (Factor factor : pressing) {
      for (int atom : factor.atoms) {
        boolean byNumber = this == UPSTREAM || variableOf[atom] == variableOf[best];
        best = (byNumber ? atom < best : variableOf[atom] > variableOf[best]) ? atom : best;
      }
    }
    return levels(factors, best);
  }

  /** Each level that is still open to an atom. */
  static List<Narrowing> levels(List<Factor> factors, int atom) {
    List<Narrowing> alternatives = new ArrayList<>();
    BitSet open = Factor.openLevels(factors, atom);
    for (int level = open.nextSetBit(0); level >= 0; level = open.nextSetBit(level + 1)) {
      BitSet one = new BitSet();
      one.set(level);
      alternatives.add(new Narrowing(atom, one));
    }
    return alternatives;
  }

  /**
   * Branches on cells first, then on features. Atoms that only conditions read come last, when one
   * satisfying assignment is enough.
   */
  private static List<Factor> mostPressing(List<Factor> factors, int arms) {
    List<Factor> cells = new ArrayList<>();
    List<Factor> features = new ArrayList<>();
    for (Factor factor : factors) {
      if (factor.slot != Factor.CONDITION) {
        (factor.slot < arms ? cells : features).add(factor);
      }
    }
    return !cells.isEmpty() ? cells : !features.isEmpty() ? features : factors;
  }
}
