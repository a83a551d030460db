package bracket.runtime.covariates;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Models too large or too badly scaled to list, against sums of what each cell gives alone. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class CellByCellTest {
  private static final String QUIET = "edition 2\ninference { intervals none }\n";

  @Property(tries = 4, seed = "1")
  void generatedColumnsEqualRunsWithoutCovariates(@ForAll long seed) {
    Random random = new Random(seed);
    int values = 4 + random.nextInt(4) / 3;
    int cells = values == 5 ? 2 : 3;
    boolean isMonotone = random.nextBoolean();
    String model =
        QUIET
            + "data { counts n }\ninstrument Z in 0..K\ntreatment D(Z) in 0..K\noutcome Y(D) in 0..K\n"
                .replace("K", String.valueOf(values - 1))
            + (isMonotone ? "assume m: forall a in D, b in D: a >= b implies Y(a) >= Y(b)\n" : "")
            + "bound it: "
            + List.of("E[Y(2) - Y(0)]", "P[Y(3) > Y(1)]", "E[Y(1) - Y]").get(random.nextInt(3));
    List<double[]> all = new ArrayList<>();
    double[] sums = new double[3];
    for (int g = 0; g < cells; g++) {
      List<double[]> rows = new ArrayList<>();
      int[] odds = random.ints(values, 1, 4).toArray();
      for (int unit = 0; unit < 150; unit++) {
        int[] ys = random.ints(values, 0, values).toArray();
        if (isMonotone) {
          Arrays.sort(ys);
        }
        for (int z = 0; z < values; z++) {
          int d = random.nextBoolean() ? z : random.nextInt(values);
          rows.add(new double[] {g, z, d, ys[d], odds[z]});
        }
      }
      Finding.Bound own = Plans.bound(Plans.run(model, Plans.table("G Z D Y n", rows)), "it");
      int size = Arrays.stream(odds).sum();
      sums[0] += size * own.lower();
      sums[1] += size * own.upper();
      sums[2] += size;
      all.addAll(rows);
    }
    Finding.Bound whole =
        Plans.bound(
            Plans.run(model + "\ncovariate G in data", Plans.table("G Z D Y n", all)), "it");
    assertEquals(sums[0] / sums[2], whole.lower(), 1e-7, model);
    assertEquals(sums[1] / sums[2], whole.upper(), 1e-7, model);
  }

  @Property(tries = 25, seed = "2")
  void leeBoundsEqualTrimmingAtAnyScale(@ForAll long seed) {
    Random random = new Random(seed);
    checkLee(random, Outcomes.of(random, true));
  }

  @Property(tries = 60, seed = "5")
  void noScaleMakesABoundFail(@ForAll long seed) {
    Random random = new Random(seed);
    checkLee(random, Outcomes.of(random, false));
    checkEffects(random, Outcomes.of(random, false), random.nextInt(3));
    checkInstrument(random, Outcomes.of(random, false));
  }

  private static void checkLee(Random random, Outcomes outcomes) {
    boolean either = random.nextBoolean();
    List<double[]> rows = new ArrayList<>();
    double[] sums = new double[3];
    for (int g = 0, cells = List.of(2, 5, 30).get(random.nextInt(3)); g < cells; g++) {
      int[] sizes = random.ints(2, 8, 30).toArray();
      int[] kept = {1 + random.nextInt(sizes[0]), 1 + random.nextInt(sizes[1])};
      if (!either) {
        kept[1] = Math.max(kept[1], (kept[0] * sizes[1] + sizes[0] - 1) / sizes[0]);
      }
      double always = Math.min(1.0 * kept[0] / sizes[0], 1.0 * kept[1] / sizes[1]);
      double mass = always * (sizes[0] + sizes[1]);
      for (int d = 0; d < 2; d++) {
        double[] ys = IntStream.range(0, kept[d]).mapToDouble(i -> outcomes.next()).toArray();
        for (int i = 0; i < sizes[d]; i++) {
          rows.add(new double[] {g, d, i < kept[d] ? 1 : 0, i < kept[d] ? ys[i] : 0});
        }
        int sign = 2 * d - 1;
        double[] signed = Arrays.stream(ys).map(y -> sign * (y - outcomes.offset)).toArray();
        sums[0] += mass * meanOfLeast(signed, always * sizes[d]);
        sums[1] -=
            mass * meanOfLeast(Arrays.stream(signed).map(y -> -y).toArray(), always * sizes[d]);
      }
      sums[2] += mass;
    }
    String plan =
        QUIET
            + "covariate G in data\nrandomized treatment D in {0, 1}\nselection S(D) in {0, 1}\n"
            + "outcome Y(D) in real\nbound it: E[Y(1) - Y(0) | S(0) == 1 and S(1) == 1]\nassume m: "
            + (either ? "either(S(1) >= S(0), S(1) <= S(0)) by G\n" : "S(1) >= S(0)\n");
    outcomes.check(sums[0] / sums[2], sums[1] / sums[2], plan, "G D S Y", rows);
  }

  @Property(tries = 30, seed = "3")
  void effectsEqualWeightedDifferencesAtAnyScale(@ForAll long seed) {
    Random random = new Random(seed);
    checkEffects(random, Outcomes.of(random, true), random.nextInt(2));
  }

  /** The kinds are the effect on everyone, on the treated, and its difference between two cells. */
  private static void checkEffects(Random random, Outcomes outcomes, int kind) {
    List<double[]> rows = new ArrayList<>();
    double sum = 0;
    double total = 0;
    double gap = 0;
    for (int g = 0, cells = List.of(2, 5, 30).get(random.nextInt(3)); g < cells; g++) {
      double[] masses = new double[2];
      double[] sums = new double[2];
      for (int d = 0; d < 2; d++) {
        for (int i = 1 + random.nextInt(12); i > 0; i--) {
          double y = outcomes.next();
          double weight = Math.exp(random.nextGaussian());
          rows.add(new double[] {g, d, y, weight});
          masses[d] += weight;
          sums[d] += weight * (y - outcomes.offset);
        }
      }
      double effect = sums[1] / masses[1] - sums[0] / masses[0];
      double mass = masses[1] + (kind == 0 ? masses[0] : 0);
      sum += mass * effect;
      total += mass;
      gap += g < 2 ? (2 * g - 1) * effect : 0;
    }
    String plan =
        QUIET
            + "data { weights w }\ncovariate G in data\nrandomized treatment D in {0, 1}\n"
            + "outcome Y(D) in real\nbound it: "
            + List.of(
                    "E[Y(1) - Y(0)]\n",
                    "E[Y(1) - Y(0) | D == 1]\n",
                    "E[Y(1) - Y(0) | G == 1] - E[Y(1) - Y(0) | G == 0]\n")
                .get(kind);
    double effect = kind == 2 ? gap : sum / total;
    outcomes.check(
        effect,
        effect,
        plan.replace("in data", kind == 2 ? domain(rows) : "in data"),
        "G D Y w",
        rows);
  }

  @Property(tries = 15, seed = "4")
  void aMonotoneInstrumentEqualsManskiAndPepperInAnyRange(@ForAll long seed) {
    Random random = new Random(seed);
    checkInstrument(random, Outcomes.of(random, true));
  }

  private static void checkInstrument(Random random, Outcomes outcomes) {
    int cells = List.of(3, 7, 12, 25).get(random.nextInt(4));
    List<double[]> rows = new ArrayList<>();
    for (int g = 0; g < cells; g++) {
      for (int i = 0, units = 8 + random.nextInt(12); i < units; i++) {
        // With half of each cell untreated, no floor is above any ceiling.
        rows.add(new double[] {g, i % 2 == 1 && random.nextInt(5) > 0 ? 1 : 0, outcomes.next()});
      }
    }
    double low = rows.stream().mapToDouble(row -> row[2]).min().orElseThrow();
    double high = rows.stream().mapToDouble(row -> row[2]).max().orElseThrow();
    double[] ends = new double[2];
    for (int end = 0; end < 2; end++) {
      double unseen = end == 0 ? low : high;
      int sign = 1 - 2 * end;
      double best = Double.NEGATIVE_INFINITY;
      for (int step = 0; step < cells; step++) {
        int g = end == 0 ? step : cells - 1 - step;
        double[] filled =
            rows.stream()
                .filter(row -> row[0] == g)
                .mapToDouble(row -> (row[1] == 1 ? row[2] : unseen) - outcomes.offset)
                .toArray();
        best = Math.max(best, sign * Arrays.stream(filled).average().orElseThrow());
        ends[end] += sign * best * filled.length / rows.size();
      }
    }
    String plan =
        QUIET
            + "covariate G %s\ntreatment D in {0, 1}\noutcome Y(D) in [%s, %s]\n"
                .formatted(domain(rows), low, high)
            + "assume m: forall g in 1..%d: E[Y(1) | G == g] >= E[Y(1) | G == g - 1]\n"
                .formatted(cells - 1)
            + "bound it: E[Y(1)] - %s\n".formatted(outcomes.offset);
    outcomes.check(ends[0], ends[1], plan, "G D Y", rows);
  }

  private static String domain(List<double[]> rows) {
    return "in 0.." + (int) rows.get(rows.size() - 1)[0];
  }

  /** The mean of the least values, of which there may be a fraction. */
  private static double meanOfLeast(double[] values, double count) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return IntStream.range(0, sorted.length)
            .mapToDouble(i -> sorted[i] * (count - i < 1e-12 ? 0 : Math.min(1, count - i)))
            .sum()
        / count;
  }

  /**
   * Outcomes that are tiny, huge, far from zero, spread over many magnitudes, or have outliers. A
   * bound that {@code mayFail} for lost precision still may not be wrong.
   */
  private record Outcomes(double unit, double offset, boolean mayFail, DoubleSupplier draws) {
    static Outcomes of(Random random, boolean isLenient) {
      return switch (random.nextInt(6)) {
        case 0 -> new Outcomes(1e-9, 0, false, random::nextGaussian);
        case 1 -> new Outcomes(1e12, 0, false, random::nextGaussian);
        case 2 -> new Outcomes(1, 1e8, isLenient, random::nextGaussian);
        case 3 -> new Outcomes(1, 0, isLenient, () -> Math.exp(5 * random.nextGaussian()));
        case 4 ->
            new Outcomes(
                1, 0, isLenient, () -> random.nextInt(150) == 0 ? 1e9 : random.nextGaussian());
        default -> new Outcomes(1, 0, false, () -> random.nextInt(4));
      };
    }

    double next() {
      return offset + unit * draws.getAsDouble();
    }

    void check(double lower, double upper, String plan, String header, List<double[]> rows) {
      StringBuilder context = new StringBuilder("\n" + plan + header.replace(' ', ',') + "\n");
      rows.forEach(row -> context.append(Arrays.toString(row).replaceAll("[\\[\\] ]", "") + "\n"));
      Result result = Plans.result(Plans.run(plan, Plans.table(header, rows)), "it");
      if (mayFail && result.status() == Status.FAILED) {
        assertTrue(result.message().contains("precision is lost"), result.message() + context);
        return;
      }
      assertEquals(Status.OK, result.status(), result.message() + context);
      Finding.Bound bound = (Finding.Bound) result.finding();
      assertEquals(lower, bound.lower(), 1e-5 * unit + 1e-7 * Math.abs(lower), "lower" + context);
      assertEquals(upper, bound.upper(), 1e-5 * unit + 1e-7 * Math.abs(upper), "upper" + context);
    }
  }
}
