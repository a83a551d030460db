package bracket.runtime.weighting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.weighting.Contrast;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Checks the joint bounds against a plain search over the probabilities themselves. */
class JointSearchTest {
  private static final Contrast INDIRECT = new Contrast(0, List.of(1.0, -1.0, 0.0, 0.0), false);

  @Property(tries = 50, seed = "3")
  void holdsAllThatASearchFindsAndIsNoWider(@ForAll long seed) {
    Random random = new Random(seed);
    MadeUpArm made = MadeUpArm.of(random, 2 + random.nextInt(5), 1);
    ArmEntropies entropy = WeightedMeanBoundsTest.entropy(random, 0.3);
    Range joint = bounds(made, entropy, true).range();
    double highest = search(made, entropy, 1, random);
    double lowest = -search(made, entropy, -1, random);
    assertTrue(joint.lower() <= lowest + 1e-9 && highest <= joint.upper() + 1e-9, joint::toString);
    assertEquals(lowest, joint.lower(), 1e-3);
    assertEquals(highest, joint.upper(), 1e-3);
  }

  @Property(tries = 20, seed = "4")
  void staysValidWhereWeightsHaveNoCeiling(@ForAll long seed) {
    Random random = new Random(seed);
    MadeUpArm made = MadeUpArm.of(random, 3 + random.nextInt(6), 3);
    ArmEntropies entropy = WeightedMeanBoundsTest.entropy(random, 1);
    Range joint = bounds(made, entropy, true).range();
    assertTrue(joint.lower() <= -search(made, entropy, -1, random) + 1e-9);
    assertTrue(joint.upper() >= search(made, entropy, 1, random) - 1e-9);
  }

  @Property(tries = 60, seed = "5")
  void closesTheGapInsideTheSeparateBounds(@ForAll long seed) {
    Random random = new Random(seed);
    MadeUpArm made = MadeUpArm.of(random, 2 + random.nextInt(200), random.nextBoolean() ? 1 : 500);
    ArmEntropies entropy = WeightedMeanBoundsTest.entropy(random, random.nextBoolean() ? 0.3 : 1);
    ContrastBounds.Bounds joint = bounds(made, entropy, true);
    Range apart = bounds(made, entropy, false).range();
    assertTrue(joint.isSharp(), joint::toString);
    assertTrue(
        joint.range().lower() >= apart.lower() - 1e-12
            && joint.range().upper() <= apart.upper() + 1e-12);
  }

  private static ContrastBounds.Bounds bounds(MadeUpArm made, ArmEntropies entropy, boolean joint) {
    return new ContrastBounds(List.of(made.arm(), made.arm()), false)
        .bounds(new Query(joint ? INDIRECT.joint() : INDIRECT, List.of(entropy, entropy)));
  }

  /** Changes one probability at a time, from many random starts. */
  private static double search(MadeUpArm made, ArmEntropies entropy, double sign, Random random) {
    double best = Double.NEGATIVE_INFINITY;
    for (int start = 0; start < 12; start++) {
      double[] places = random.doubles(3L * made.outcomes().length).toArray();
      double value = Double.NEGATIVE_INFINITY;
      for (int step = 0; step < 2500; step++) {
        int k = random.nextInt(places.length);
        double old = places[k];
        places[k] =
            Math.max(0, Math.min(1, old + random.nextGaussian() * (step % 2 == 0 ? 1 : 0.05)));
        double[] means = made.means(entropy, places);
        if (sign * (means[0] - means[1]) > value) {
          value = sign * (means[0] - means[1]);
        } else {
          places[k] = old;
        }
      }
      best = Math.max(best, value);
    }
    return best;
  }
}
