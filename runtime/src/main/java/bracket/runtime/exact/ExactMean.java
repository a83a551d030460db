package bracket.runtime.exact;

import bracket.compiler.term.Term;
import java.util.List;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * A discrete quantity with exact values.
 *
 * @param byArm its term in each arm, or one term for all
 */
record ExactMean(List<Term> byArm, ValueSet values) {

  boolean dependsOnArm() {
    return byArm.size() > 1;
  }

  BigFraction in(int arm, int[] type) {
    return values.exact(byArm.get(dependsOnArm() ? arm : 0).evaluate(type));
  }

  /** A type's value, averaged over the arms. */
  BigFraction of(int[] type, BigFraction[] armShares) {
    if (!dependsOnArm()) {
      return in(0, type);
    }
    BigFraction sum = BigFraction.ZERO;
    for (int arm = 0; arm < byArm.size(); arm++) {
      sum = sum.add(armShares[arm].multiply(in(arm, type)));
    }
    return sum;
  }
}
