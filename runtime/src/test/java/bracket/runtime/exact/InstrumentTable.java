package bracket.runtime.exact;

import bracket.runtime.Plans;
import bracket.runtime.results.Affine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;

/** Counts by Z, D and Y, the last changing fastest, with published formulas in fractions. */
record InstrumentTable(int... counts) {
  static final String MODEL =
      """
      data "table.csv" { counts n }
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      inference { intervals none }
      bound ate: E[Y(1) - Y(0)]
      """;

  /** The table of a random population, so the model fits. Its arms differ in size. */
  static InstrumentTable random(Random random) {
    int[] counts = new int[8];
    for (int i = 0; i < 5; i++) {
      int[] y = random.ints(2, 0, 2).toArray();
      int units = random.nextInt(1, 50);
      for (int z = 0; z < 2; z++) {
        int d = random.nextInt(2);
        counts[4 * z + 2 * d + y[d]] += (1 + z) * units;
      }
    }
    return new InstrumentTable(counts);
  }

  Map<String, List<Double>> columns() {
    return Plans.counts(
        "Z D Y", new int[] {2, 2, 2}, Arrays.stream(counts).asDoubleStream().toArray());
  }

  /** P(Y = y, D = d | Z = z). */
  BigFraction p(int y, int d, int z) {
    return new BigFraction(
        counts[4 * z + 2 * d + y], Arrays.stream(counts, 4 * z, 4 * z + 4).sum());
  }

  BigFraction valueOf(Affine form) {
    BigFraction sum = Fractions.parse(form.constant());
    for (int cell = 0; cell < 8; cell++) {
      sum =
          sum.add(
              Fractions.parse(form.coefficients().get(cell))
                  .multiply(p(cell % 2, cell / 2 % 2, cell / 4)));
    }
    return sum;
  }

  /** The lower bound on the average effect of Balke and Pearl (1997): four terms, in both arms. */
  BigFraction lower() {
    List<BigFraction> terms = new ArrayList<>();
    for (int z = 0; z < 2; z++) {
      int other = 1 - z;
      terms.add(p(1, 1, z).add(p(0, 0, z)).subtract(1));
      terms.add(p(1, 1, z).add(p(0, 0, other)).subtract(1));
      terms.add(
          p(1, 1, z)
              .subtract(p(1, 1, other))
              .subtract(p(1, 0, other))
              .subtract(p(0, 1, z))
              .subtract(p(1, 0, z)));
      terms.add(
          p(0, 0, z)
              .subtract(p(0, 1, z))
              .subtract(p(1, 0, z))
              .subtract(p(0, 1, other))
              .subtract(p(0, 0, other)));
    }
    return Collections.max(terms);
  }

  /** Swapping the outcome's values negates the effect. */
  BigFraction upper() {
    return new InstrumentTable(IntStream.range(0, 8).map(cell -> counts[cell ^ 1]).toArray())
        .lower()
        .negate();
  }

  /** The instrumental inequality of Pearl (1995). */
  boolean meetsInstrumentalInequality() {
    return IntStream.range(0, 4)
        .allMatch(
            i -> p(0, i / 2, i % 2).add(p(1, i / 2, 1 - i % 2)).compareTo(BigFraction.ONE) <= 0);
  }
}
