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

  Query with(Contrast other) {
    return new Query(other, entropies);
  }

  /** Whether odds relax a score that the target reads. */
  boolean readsOdds() {
    return entropies.get(0).byOdds().stream()
        .anyMatch(score -> target.reads(score) && entropies.get(0).of(score) > 0);
  }
}
