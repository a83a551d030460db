package bracket.runtime.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SimplexQpTest {
  /** Karush, Kuhn and Tucker's conditions prove a minimum, also where the matrix is singular. */
  @Property(tries = 300, seed = "1")
  void meetsTheConditionsOfAMinimum(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(6);
    int[] groups =
        IntStream.range(0, size).map(j -> j == 0 ? SimplexQp.FREE : j < 4 ? 0 : 1).toArray();
    int rank = 1 + random.nextInt(size);
    double[][] loadings = new double[size][];
    Arrays.setAll(loadings, j -> random.doubles(rank, 0.1, 1).toArray());
    double[][] gram = new double[size][];
    Arrays.setAll(gram, j -> Vectors.times(List.of(loadings), loadings[j]));
    double[] linear = random.doubles(size, -1, 2).toArray();
    double[] weights = SimplexQp.solve(gram, linear, groups);
    double[] gradient = Vectors.minus(Vectors.times(List.of(gram), weights), linear);
    for (int j = 0; j < size; j++) {
      int group = groups[j];
      int[] members = IntStream.range(0, size).filter(k -> groups[k] == group).toArray();
      double least =
          group == SimplexQp.FREE
              ? 0
              : Arrays.stream(Vectors.pick(gradient, members)).min().orElseThrow();
      assertTrue(weights[j] >= 0 && gradient[j] >= least - 1e-6);
      assertEquals(0, weights[j] * (gradient[j] - least), 1e-6);
      if (group != SimplexQp.FREE) {
        assertEquals(1, Arrays.stream(Vectors.pick(weights, members)).sum(), 1e-9);
      }
    }
  }
}
