package bracket.runtime.bounds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/**
 * Bounds, breakdowns and intervals at scales from 1e-9 to 1e12, with offsets, outliers and far
 * ranges.
 */
class ScaleTest {
  private static final String QUIET = "inference { intervals none }\n";

  /** Each plan takes its outcome's domain. A bound named {@code level} moves with an offset. */
  private static final List<String> PLANS =
      List.of(
          """
          randomized treatment Z in {0, 1}
          selection D(Z) in {0, 1}
          outcome Y(Z) in %s
          assume m: D(1) >= D(0)
          relax m by 0.3
          bound level: E[Y(1) | D(0) == 1]
          bound effect: E[Y(1) - Y(0) | D(0) == 1 and D(1) == 1]
          bound other: E[Y(1) - Y(0)]
          """,
          """
          randomized treatment Z in {0, 1}
          selection D(Z) in {0, 1}
          outcome Y(Z) in %s
          assume m: D(1) >= D(0)
          relax m by minimum
          bound level: E[Y(0) | D(1) == 1]
          bound effect: E[Y(1) - Y(0) | D(0) == 1]
          bound other: E[Y(1) - Y(0) | D(1) == 1]
          """,
          """
          instrument Z in {0, 1}
          treatment D(Z) in {0, 1}
          outcome Y(D) in %s
          assume m: D(1) >= D(0)
          relax m by minimum
          bound level: E[Y(1)]
          bound effect: E[Y(1) - Y(0) | D(1) > D(0)]
          bound other: E[Y(1) - Y(0) | D == 1]
          """,
          """
          randomized treatment Z in {0, 1}
          mediator D(Z) in {0, 1}
          outcome Y(Z, D) in %s
          assume helps: E[Y(1, 1) - Y(1, 0)] >= 0
          bound level: E[Y(1, 0)]
          bound effect: E[Y(1, D(0)) - Y(0, D(0))]
          bound other: E[Y(1, 1) - Y(0, 1) | D(0) == 1 and D(1) == 1]
          """);

  private static final List<String> NAMES = List.of("level", "effect", "other");

  /**
   * Few units, so that shares often tie. Outcomes are whole numbers from 1 to 8, and 9 marks an
   * outlier.
   */
  private static List<double[]> units(Random random, boolean withOutlier) {
    List<double[]> rows = new ArrayList<>();
    int each = List.of(6, 10, 24).get(random.nextInt(3));
    for (int unit = 0; unit < 2 * each; unit++) {
      int z = unit % 2;
      int d = unit < 4 ? unit / 2 : random.nextDouble() < 0.4 + 0.3 * z ? 1 : 0;
      rows.add(new double[] {z, d, 1 + random.nextInt(8)});
    }
    if (withOutlier) {
      rows.get(random.nextInt(rows.size()))[2] = 9;
    }
    return rows;
  }

  private static Results run(
      String plan, String domain, List<double[]> rows, DoubleUnaryOperator y) {
    return Plans.run(
        plan.formatted(domain),
        Plans.table(
            "Z D Y",
            rows.stream().map(r -> new double[] {r[0], r[1], y.applyAsDouble(r[2])}).toList()));
  }

  private static String range(double low, double high) {
    return "[" + low + ", " + high + "]";
  }

  private static String listed(DoubleStream values) {
    return values
        .sorted()
        .distinct()
        .mapToObj(Double::toString)
        .collect(Collectors.joining(", ", "{", "}"));
  }

  private static double end(Results results, String name, int side) {
    return side == 0 ? Plans.bound(results, name).lower() : Plans.bound(results, name).upper();
  }

  @Property(tries = 120, seed = "21", shrinking = ShrinkingMode.OFF)
  void boundsFollowTheOutcomesScaleAndOffset(@ForAll long seed) {
    Random random = new Random(seed);
    String plan = QUIET + PLANS.get(random.nextInt(PLANS.size()));
    List<double[]> rows = units(random, false);
    double scale = Math.pow(10, random.nextInt(22) - 9);
    double offset = random.nextBoolean() ? 0 : scale * Math.pow(10, random.nextInt(10));
    DoubleUnaryOperator moved = y -> offset + scale * y;
    boolean discrete = random.nextInt(3) == 0;
    rows.forEach(row -> row[2] = discrete ? row[2] % 3 : row[2]);
    Results usual = run(plan, discrete ? "0..2" : range(0, 10), rows, y -> y);
    Results far =
        run(
            plan,
            discrete
                ? listed(DoubleStream.of(0, 1, 2).map(moved))
                : range(offset, moved.applyAsDouble(10)),
            rows,
            moved);
    for (String name : NAMES) {
      String context =
          name
              + " at "
              + scale
              + " from "
              + offset
              + " in\n"
              + plan
              + Plans.result(far, name).message();
      assertEquals(Plans.result(usual, name).status(), Plans.result(far, name).status(), context);
      for (int side = 0; side < 2 && Plans.result(usual, name).status() == Status.OK; side++) {
        assertEquals(
            (name.equals("level") ? offset : 0) + scale * end(usual, name, side),
            end(far, name, side),
            1e-8 * scale + 200 * Math.ulp(offset),
            context);
      }
    }
  }

  /**
   * Once a value is far enough out, an end is linear in it. So its line through moderate values,
   * which doubles solve with ease, gives the end at a huge one.
   */
  @Property(tries = 200, seed = "22", shrinking = ShrinkingMode.OFF)
  void aHugeValueMovesOnlyTheEndsThatRestOnIt(@ForAll long seed) {
    Random random = new Random(seed);
    String plan = QUIET + PLANS.get(random.nextInt(PLANS.size()));
    int kind = random.nextInt(5);
    List<double[]> rows = units(random, kind == 2 || kind == 3);
    rows.forEach(row -> row[2] = kind >= 3 && row[2] < 9 ? row[2] % 2 : row[2]);
    double sign = random.nextBoolean() ? 1 : -1;
    DoubleFunction<Results> at =
        far ->
            run(
                plan,
                kind >= 3
                    ? listed(DoubleStream.of(0, 1, sign * far))
                    : kind == 1
                        ? range(-far, far)
                        : range(Math.min(0, sign * far), Math.max(8, sign * far)),
                rows,
                y -> y == 9 ? sign * far : y);
    double huge = Math.pow(10, 5 + random.nextInt(8));
    List<Results> moderate = Stream.of(500.0, 1000.0, 2000.0).map(at::apply).toList();
    Results far = at.apply(huge);
    for (String name : NAMES) {
      if (moderate.stream()
          .anyMatch(results -> Plans.result(results, name).status() != Status.OK)) {
        continue;
      }
      for (int side = 0; side < 2; side++) {
        double first = end(moderate.get(1), name, side) - end(moderate.get(0), name, side);
        double second = end(moderate.get(2), name, side) - end(moderate.get(1), name, side);
        if (Math.abs(second - 2 * first) < 1e-7
            && Plans.result(far, name).status() != Status.UNDEFINED) {
          double slope = Math.abs(second) < 1e-7 ? 0 : second / 1000;
          double expected = end(moderate.get(2), name, side) + slope * (huge - 2000);
          String context =
              name
                  + " of kind "
                  + kind
                  + " at "
                  + sign * huge
                  + " in\n"
                  + plan
                  + Plans.result(far, name).message();
          assertEquals(Status.OK, Plans.result(far, name).status(), context);
          assertEquals(expected, end(far, name, side), 1e-6 + 1e-8 * Math.abs(expected), context);
        }
      }
    }
  }

  @Property(tries = 60, seed = "23", shrinking = ShrinkingMode.OFF)
  void aBreakdownIsWhereTheBoundCrossesItsThreshold(@ForAll long seed) {
    Random random = new Random(seed);
    List<double[]> rows = units(random, random.nextBoolean());
    double scale = Math.pow(10, random.nextInt(13) - 9);
    double huge = Math.pow(10, 3 + random.nextInt(10));
    double threshold = 0.37 + random.nextInt(4);
    String model =
        QUIET
            + """
            randomized treatment Z in {0, 1}
            selection D(Z) in {0, 1}
            outcome Y(Z) in %s
            assume m: D(1) >= D(0)
            bound level: E[Y(1) | D(0) == 1]
            """;
    Results usual =
        run(
            model + "breakdown b: level > " + threshold + " relaxing m",
            range(0, 200),
            rows,
            y -> y == 9 ? 200 : y);
    Results far =
        run(
            model + "breakdown b: level > " + threshold * scale + " relaxing m",
            range(0, huge * scale),
            rows,
            y -> scale * (y == 9 ? huge : y));
    Finding.Breakdown expected = (Finding.Breakdown) Plans.result(usual, "b").finding();
    Finding.Breakdown found = (Finding.Breakdown) Plans.result(far, "b").finding();
    assertEquals(Status.OK, Plans.result(far, "b").status(), Plans.result(far, "b").message());
    assertEquals(expected.start(), found.start(), 1e-9);
    // An outlier that must be among those averaged does move the point.
    boolean restsOnOutlier =
        rows.stream().anyMatch(row -> row[0] == 1 && row[1] == 1 && row[2] == 9);
    assertTrue(
        expected.value().equals(found.value())
            || Math.abs(expected.value() - found.value()) < 1e-7
            || (restsOnOutlier && found.value() > expected.value()),
        expected + " " + found + " at " + scale + " and " + huge);
  }

  @Test
  void anAnswerThatIsAllRoundingFails() {
    Results results =
        run(
            QUIET
                + "randomized treatment Z in {0, 1}\noutcome Y(Z) in %s\nbound it: E[Y(1) - Y(0)]",
            "real",
            IntStream.range(0, 18).mapToObj(i -> new double[] {i % 2, 0, i}).toList(),
            y -> y < 2 ? 1e17 : y);
    assertEquals(Status.FAILED, Plans.result(results, "it").status());
    assertTrue(Plans.result(results, "it").message().contains("precision is lost"));
  }

  @Test
  void trimmingExactlyAnOutlierLeavesNoTraceOfIt() {
    List<double[]> rows = new ArrayList<>();
    for (int y = 1; y <= 9; y++) {
      rows.add(new double[] {1, 1, y});
      rows.add(new double[] {0, y < 9 ? 1 : 0, 2});
    }
    Results results = run(QUIET + PLANS.get(1), "real", rows, y -> y == 9 ? 999_999_999_999.0 : y);
    assertEquals(4.5 - 2, Plans.bound(results, "effect").lower(), 1e-10);
  }
}
