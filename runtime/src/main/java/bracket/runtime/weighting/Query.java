package bracket.runtime.weighting;

import bracket.compiler.weighting.Contrast;
import java.util.List;

/**
 * One target under one relaxation.
 *
 * @param entropies the entropies in each arm
 */
record Query(Contrast target, List<ArmEntropies> entropies) {
  /** Whether an arm's two means share a relaxed score, so that separate bounds may not be sharp. */
  boolean isCoupled(int arm) {
    return target.hasBoth(arm) && entropies.get(arm).isShared();
  }
}
