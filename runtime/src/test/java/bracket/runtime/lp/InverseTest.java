package bracket.runtime.lp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import bracket.compiler.program.Column;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Sparse factors against the explicit inverse, through pivots and their own renewals. */
class InverseTest {
  private static final int SIZE = 40;

  private static Column column(Random random) {
    double[] dense = new double[SIZE];
    random
        .ints(1 + random.nextInt(4), 0, SIZE)
        .forEach(row -> dense[row] = random.nextInt(4) > 0 ? 1 : random.nextGaussian());
    return Column.named("", 0, dense);
  }

  @Property(tries = 30, seed = "1", shrinking = ShrinkingMode.OFF)
  void bothFormsGiveTheSameProducts(@ForAll long seed) {
    Random random = new Random(seed);
    double[] signs = random.doubles(SIZE).map(u -> u < 0.3 ? -1 : 1).toArray();
    Inverse dense = new DenseInverse(signs);
    Inverse sparse = new SparseInverse(signs);
    @Nullable Column[] basic = new Column[SIZE];
    double[] expected = new double[SIZE];
    double[] found = new double[SIZE];
    for (int pivot = 0; pivot < 300; pivot++) {
      Column entering = column(random);
      double[] direction = new double[SIZE];
      dense.times(entering, direction);
      sparse.times(entering, found);
      assertArrayEquals(direction, found, 1e-8);

      double[] vector = random.doubles(SIZE).toArray();
      dense.timesFromLeft(vector, expected);
      sparse.timesFromLeft(vector, found);
      assertArrayEquals(expected, found, 1e-8);

      int place = 0;
      for (int i = 0; i < SIZE; i++) {
        place = Math.abs(direction[i]) > Math.abs(direction[place]) ? i : place;
      }
      basic[place] = entering;
      dense.pivot(place, direction, expected, basic);
      sparse = sparse.copy();
      sparse.pivot(place, direction, found, basic);
      assertArrayEquals(expected, found, 1e-8 * (1 + Vectors.norm(expected)));
    }
  }

  @Test
  void aSingularBasisIsRefused() {
    Column both = Column.named("", 0, new double[] {1, 1});
    assertThrows(
        UnsolvedException.class,
        () -> new SparseInverse(new double[] {1, 1}).renew(new Column[] {both, both}));
  }
}
