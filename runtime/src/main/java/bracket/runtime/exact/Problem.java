package bracket.runtime.exact;

import bracket.compiler.model.Graph;
import bracket.compiler.term.Term;
import bracket.compiler.types.ResponseTypes;
import java.util.List;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * One scenario's response types, with what it requires of their shares and perhaps a target, all in
 * exact terms.
 *
 * @param features the terms of the types' features, in order
 */
record Problem(
    Graph graph,
    ResponseTypes types,
    List<Term> features,
    List<Restriction> restrictions,
    Goal goal) {
  /**
   * That a mean is at most a limit, or equals it.
   *
   * @param isMinimum whether the limit is instead the least relaxation that fits
   */
  record Restriction(
      String name, Mean mean, BigFraction limit, boolean isEquality, boolean isMinimum) {}

  /** A target; that of a plain mean has the denominator one. */
  record Goal(Mean numerator, Mean denominator, boolean isRatio) {}

  boolean hasMinimum() {
    return restrictions.stream().anyMatch(Restriction::isMinimum);
  }
}
