package bracket.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the tests of closed forms and certificates share. */
final class Derived {
  private Derived() {}

  /** An instrument, a treatment and an outcome with so many levels, reading data.csv. */
  static String plan(int z, int d, int y, String statements) {
    return """
    data "data.csv" { counts n }
    inference { intervals none }
    instrument Z in 0..%d
    treatment D(Z) in 0..%d
    outcome Y(D) in 0..%d
    """
            .formatted(z - 1, d - 1, y - 1)
        + statements
        + "\n";
  }

  static Ran derive(Path folder, String plan, Object... flags) {
    Path file = Ran.write(folder.resolve("plan.bracket"), plan);
    return Ran.command(Stream.concat(Stream.of("derive", file), Arrays.stream(flags)).toArray());
  }

  static String csv(int d, int y, int[] counts) {
    StringBuilder csv = new StringBuilder("Z,D,Y,n\n");
    for (int cell = 0; cell < counts.length; cell++) {
      csv.append(cell / (d * y) + "," + cell / y % d + "," + cell % y + "," + counts[cell] + "\n");
    }
    return csv.toString();
  }

  /** The cells of a few random response types, most of them monotone, in arms of unequal size. */
  static int[] population(int z, int d, int y, Random random) {
    int[] counts = new int[z * d * y];
    for (int type = 2 + random.nextInt(14); type > 0; type--) {
      int[] taken = random.ints(z, 0, d).toArray();
      int[] outcomes = random.ints(d, 0, y).toArray();
      boolean orderly = random.nextInt(12) > 0;
      if (orderly) {
        Arrays.sort(taken);
      }
      int units = 1 + random.nextInt(orderly ? 97 : 9);
      for (int arm = 0; arm < z; arm++) {
        counts[(arm * d + taken[arm]) * y + outcomes[taken[arm]]] += units * (arm + 2);
      }
    }
    return counts;
  }

  static double[] armShares(int arms, int[] counts) {
    double[] shares = new double[arms];
    double total = Arrays.stream(counts).sum();
    for (int cell = 0; cell < counts.length; cell++) {
      shares[cell / (counts.length / arms)] += counts[cell] / total;
    }
    return shares;
  }

  static double[] probabilities(int arms, int[] counts) {
    int size = counts.length / arms;
    return IntStream.range(0, counts.length)
        .mapToDouble(
            c ->
                (double) counts[c] / Arrays.stream(counts, c - c % size, c - c % size + size).sum())
        .toArray();
  }

  static double number(JsonNode fraction) {
    String[] parts = (fraction.asText("0") + "/1").split("/", -1);
    return Double.parseDouble(parts[0]) / Double.parseDouble(parts[1]);
  }

  /** Without any part in a denominator or a relaxation. */
  static double value(JsonNode form, double[] p) {
    double sum = number(form.get("constant"));
    for (int cell = 0; cell < p.length; cell++) {
      sum += number(form.get("coefficients").get(cell)) * p[cell];
    }
    return sum;
  }

  static Stream<JsonNode> each(JsonNode list) {
    return IntStream.range(0, list.size()).mapToObj(list::get);
  }
}
