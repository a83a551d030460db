package bracket.runtime.tighten;

import bracket.runtime.numerics.Vectors;

/**
 * An estimate with its sampling error. Sums and multiples of scores give those of these.
 *
 * @param scores its {@link Covariance#scores}
 * @param phantoms what one more unit in each cell would change
 */
record ScoreMean(double value, double[] scores, double[] phantoms) {
  ScoreMean plus(double multiple, ScoreMean other) {
    ScoreMean sum = new ScoreMean(value + multiple * other.value, scores.clone(), phantoms.clone());
    Vectors.add(sum.scores, multiple, other.scores);
    Vectors.add(sum.phantoms, multiple, other.phantoms);
    return sum;
  }

  ScoreMean times(double factor) {
    return new ScoreMean(
        factor * value, Vectors.scaled(scores, factor), Vectors.scaled(phantoms, factor));
  }

  /** With the phantoms, so that a rare cell's absence is not taken as certain. */
  double se() {
    return Math.hypot(Vectors.norm(scores), Vectors.norm(phantoms));
  }
}
