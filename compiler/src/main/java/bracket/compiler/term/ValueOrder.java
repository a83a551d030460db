package bracket.compiler.term;

import bracket.grammar.tree.Relation;
import java.util.Objects;

/**
 * That the value of one real atom, less that of another, is at most, below or equal to a number.
 *
 * @param right may be {@link #ZERO}, which makes it a comparison with the number alone
 * @param byBins whether the data bear on it only through the outcome's bins
 */
public record ValueOrder(int left, int right, Relation relation, double bound, boolean byBins) {
  /** Stands for an atom whose value is zero. */
  public static final int ZERO = -1;

  /**
   * Any relation as a condition. Equal conditions share one form, with the later atom on the left.
   */
  public static Term of(int left, int right, Relation relation, double bound) {
    if (left < right) {
      return of(right, left, relation.mirrored(), -bound);
    }
    return switch (relation) {
      case UNEQUAL -> Terms.not(of(left, right, Relation.EQUAL, bound));
      case GREATER -> Terms.not(of(left, right, Relation.AT_MOST, bound));
      case AT_LEAST -> Terms.not(of(left, right, Relation.LESS, bound));
      case AT_MOST, LESS -> new ValueOrder(left, right, relation, bound + 0.0, false).asTerm();
      case EQUAL ->
          right == ZERO
              ? Terms.and(
                  of(left, right, Relation.AT_MOST, bound),
                  of(left, right, Relation.AT_LEAST, bound))
              : new ValueOrder(left, right, relation, bound + 0.0, true).asTerm();
    };
  }

  public Term asTerm() {
    return new Term.Order(this);
  }

  /** The same condition, with the data bearing on it only through the bins. */
  public Term throughBins() {
    return new ValueOrder(left, right, relation, bound, true).asTerm();
  }

  /** An enum's own hash differs from run to run, and a diagram's order must not. */
  int stableHash() {
    return Objects.hash(left, right, relation.name(), bound, byBins);
  }
}
