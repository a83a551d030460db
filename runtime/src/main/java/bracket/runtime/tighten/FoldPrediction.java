package bracket.runtime.tighten;

import bracket.runtime.learning.Split;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What is predicted of one fold's units, each of which is known by its place in {@code fold}.
 *
 * @param chances by cell, each unit's chance of it if it were in that cell's arm
 * @param tables by cell, how its values are then distributed
 */
record FoldPrediction(
    Split.Fold fold, ValueNodes nodes, double[][] chances, List<ValueTable> tables) {
  int size() {
    return fold.rows().length;
  }

  /** Adds a multiple of a unit's distribution over the nodes. */
  void addTo(double[] sum, int unit, double multiple) {
    for (int cell = 0; cell < chances.length; cell++) {
      double[] shares = shares(cell, unit);
      double weight = multiple * chances[cell][unit];
      for (int k = 0, node = nodes.first(cell); k < shares.length; k++) {
        sum[node + k] += weight * shares[k];
      }
    }
  }

  /** The predicted mean, for a unit in some arm, of something that has a value at each node. */
  double mean(double[] atNodes, int unit, int arm) {
    int perArm = chances.length / nodes.arms();
    double mean = 0;
    for (int cell = arm * perArm; cell < (arm + 1) * perArm; cell++) {
      mean += chances[cell][unit] * Vectors.dot(shares(cell, unit), atNodes, nodes.first(cell));
    }
    return mean;
  }

  private double[] shares(int cell, int unit) {
    ValueTable table = tables.get(cell);
    return table.shares()[table.places()[unit]];
  }

  /** The directions in which the units' predictions differ, on comparable scales. */
  List<double[]> coordinates() {
    List<double[]> coordinates = new ArrayList<>();
    for (int cell = 0; cell < chances.length; cell++) {
      ValueTable table = tables.get(cell);
      double chance = Arrays.stream(chances[cell]).average().orElse(0);
      if (chance > 0) {
        coordinates.add(Vectors.scaled(chances[cell], 1 / Math.sqrt(chance)));
      }
      if (table.step() > 0) {
        coordinates.add(
            Arrays.stream(table.places())
                .mapToDouble(place -> place * table.step() * Math.sqrt(chance))
                .toArray());
      }
    }
    return coordinates;
  }
}
