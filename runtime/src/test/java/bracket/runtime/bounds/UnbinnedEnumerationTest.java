package bracket.runtime.bounds;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.OuterBounds;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/**
 * Real outcomes against the program that lists every value, which is the same plan with a discrete
 * outcome. The data have only even values, so that an unseen one can lie between any two.
 */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class UnbinnedEnumerationTest {
  private static final int TOP = 8;

  private static final List<String> TARGETS =
      List.of(
          "P[Y(1) > Y(0)#]",
          "P[Y(1) >= Y(0)#]",
          "P[Y(1) - Y(0) >= 4#]",
          "P[Y(1) + 2 < Y(0)#]",
          "P[abs(Y(1) - Y(0)) <= 2#]",
          "P[Y(1) >= 4#]",
          "P[Y(1) == 4#]",
          "P[2 * Y(0) < 8 and Y(1) > 2#]",
          "P[Y(1) >= 4 | Y(0) < 4]",
          "P[Y(1) > Y(0) | Y(0) <= 4]",
          "P[Y(1) > Y(0)#] - P[Y(1) < Y(0)#]",
          "E[Y(1) - Y(0)#]",
          "E[Y(1) - Y(0) | Y(1) >= Y(0)]",
          "E[max(Y(0), Y(1))#]",
          "E[abs(Y(1) - Y(0))#]",
          "E[Y(1) | Y(0) >= 4]",
          "P[Y > Y(0)#]");

  private static final List<String> ASSUMPTIONS =
      List.of(
          "",
          "",
          "assume a: Y(1) >= Y(0)",
          "assume a: Y(1) >= Y(0)\nrelax a by 0.2",
          "assume a: Y(1) >= Y(0)\nrelax a by minimum",
          "assume a: Y(1) - Y(0) <= 4",
          "assume a: P[Y(1) < Y(0)] <= 0.25",
          "assume a: either(Y(1) >= Y(0), Y(1) <= Y(0))",
          "assume a: Y(0) >= 4 implies Y(1) >= 4");

  private enum Design {
    TRIAL("randomized treatment D in {0, 1}", ""),
    SELF_SELECTED("treatment D in {0, 1}", " | D == 1"),
    THREE_ARMS("randomized treatment D in 0..2", ""),
    THREE_DOSES("treatment D in 0..2", " | D > 0"),
    ATTRITION(
        "randomized treatment D in {0, 1}\nselection S(D) in {0, 1}\nassume m: S(1) >= S(0)",
        " | S(0) == 1"),
    BLOCKS("covariate G in {0, 1}\nrandomized treatment D in {0, 1}", " | G == 1"),
    INSTRUMENT(
        "instrument Z in {0, 1}\ntreatment D(Z) in {0, 1}\nassume m: D(1) >= D(0)",
        " | D(1) > D(0)");

    private final String variables;
    private final String stratum;

    Design(String variables, String stratum) {
      this.variables = variables;
      this.stratum = stratum;
    }

    int doses() {
      return this == THREE_ARMS || this == THREE_DOSES ? 3 : 2;
    }
  }

  /** A design, and a population whose every unit is seen once in each arm. */
  private record Case(Design design, String bins, Map<String, List<Double>> data) {
    static Case of(Random random, Design design) {
      boolean isMonotone = random.nextInt(3) > 0;
      List<double[]> rows = new ArrayList<>();
      for (int unit = 0; unit < 14; unit++) {
        int[] y = random.ints(design.doses(), 0, TOP / 2 + 1).map(value -> 2 * value).toArray();
        if (isMonotone) {
          Arrays.sort(y);
        }
        int kind = unit < 3 ? unit : random.nextInt(3);
        int count = 1 + random.nextInt(4);
        boolean isChosen = design == Design.SELF_SELECTED || design == Design.THREE_DOSES;
        for (int arm = 0; arm < (isChosen ? 1 : design.doses()); arm++) {
          int responds = kind + arm >= 2 ? 1 : 0;
          int d = isChosen ? kind % design.doses() : design == Design.INSTRUMENT ? responds : arm;
          rows.add(
              new double[] {
                arm, d, design == Design.ATTRITION ? responds : 1, unit % 2, y[d], count
              });
        }
      }
      return new Case(
          design,
          pick(random, List.of("", "", " cut at 4", " bins 3")),
          Plans.table("Z D S G Y n", rows));
    }

    Results run(boolean isReal, String statements) {
      return Plans.run(
          "edition 2\ndata { counts n }\ninference { intervals none }\n"
              + design.variables
              + "\noutcome Y(D) in "
              + (isReal ? "[0, " + TOP + "]" + bins : "0.." + TOP)
              + "\n"
              + statements,
          data);
    }

    /** Statements about the real outcome must give what others give of the discrete one. */
    void checkAgainst(String ofDiscrete, String ofReal) {
      Result listed = Plans.result(run(false, ofDiscrete), "q");
      Finding.Bound bounds = (Finding.Bound) listed.finding();
      check(
          ofReal,
          listed.status(),
          Objects.requireNonNullElse(bounds.lower(), 0.0),
          Objects.requireNonNullElse(bounds.upper(), 0.0),
          true);
    }

    /**
     * A bound must hold the listed one, lie within any gap that it states, and equal it if it says
     * that it is sharp.
     */
    void check(String statements, Status status, double lower, double upper, boolean mustBeSharp) {
      String context = design + bins + "\n" + statements + "\n" + data;
      Result result = Plans.result(run(true, statements), "q");
      if (status != Status.OK) {
        assertTrue(
            result.status() == status
                || (design == Design.INSTRUMENT && result.status() == Status.OK),
            result + context);
        return;
      }
      assertEquals(Status.OK, result.status(), result.message() + context);
      Finding.Bound found = (Finding.Bound) result.finding();
      double gap =
          requireNonNull(found.sharp())
              ? 0
              : design == Design.INSTRUMENT
                  ? Double.POSITIVE_INFINITY
                  : result.details().stream()
                      .filter(OuterBounds.class::isInstance)
                      .map(OuterBounds.class::cast)
                      .findFirst()
                      .orElseThrow()
                      .gap();
      double below = lower - requireNonNull(found.lower());
      double above = requireNonNull(found.upper()) - upper;
      assertTrue(
          Math.min(below, above) > -1e-7 && Math.max(below, above) < gap + 1e-7,
          found + " for " + lower + ", " + upper + " in " + context);
      assertTrue(gap == 0 || !mustBeSharp || design == Design.INSTRUMENT, found + context);
    }
  }

  private static <T> T pick(Random random, List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private static String assumption(Random random, Design design) {
    String chosen = pick(random, ASSUMPTIONS);
    if (design.doses() == 3 && random.nextBoolean()) {
      chosen = "assume a: Y(0) <= Y(1) <= Y(2)" + pick(random, List.of("", "\nrelax a by 0.1"));
    }
    if (design == Design.INSTRUMENT && chosen.endsWith("minimum")) {
      // The least relaxation is itself only bounded there.
      return "";
    }
    return design.variables.startsWith("treatment") && random.nextBoolean()
        ? chosen + "\nassume b: forall t in D: E[Y(t) | D == 1] >= E[Y(t) | D == 0]"
        : chosen;
  }

  @Property(tries = 150, seed = "1")
  void boundsEqualThoseOverEveryValue(@ForAll long seed) {
    Random random = new Random(seed);
    Case study = Case.of(random, pick(random, List.of(Design.values())));
    String target =
        study.design.doses() == 3 && random.nextBoolean()
            ? pick(
                random,
                List.of(
                    "P[Y(0) < Y(1) < Y(2)#]",
                    "P[Y(2) > Y(0) and Y(2) > Y(1)#]",
                    "E[Y(2) - Y(1)#]",
                    "E[Y(1) - min(Y(0), Y(2))#]"))
            : pick(random, TARGETS);
    String assumed = assumption(random, study.design);
    String statements =
        assumed
            + "\nbound q: "
            + target.replace("#", random.nextBoolean() ? study.design.stratum : "");
    Result listed = Plans.result(study.run(false, statements), "q");
    Finding.Bound bounds = (Finding.Bound) listed.finding();
    // An unseen value can come as near a strict limit as it likes, which no list of values can.
    boolean nearsLimits =
        (target.startsWith("E") || assumed.contains("E["))
            && (study.design.doses() == 3 || study.design != Design.TRIAL)
            && (target.contains("| Y")
                || target.startsWith("P")
                || assumed.contains("relax")
                || assumed.contains("P[")
                || assumed.contains("implies"));
    if (nearsLimits && listed.status() == Status.OK) {
      Finding.Bound found = Plans.bound(study.run(true, statements), "q");
      assertTrue(
          requireNonNull(found.lower()) <= requireNonNull(bounds.lower()) + 1e-7
                  && requireNonNull(found.upper()) >= requireNonNull(bounds.upper()) - 1e-7
              || assumed.contains("minimum"),
          statements);
    } else if (!nearsLimits) {
      study.check(
          statements,
          listed.status(),
          Objects.requireNonNullElse(bounds.lower(), 0.0),
          Objects.requireNonNullElse(bounds.upper(), 0.0),
          true);
    }
  }

  /** Each has enough orders for its violators to be one region. */
  @Property(tries = 40, seed = "4")
  void aRelaxedAssumptionOfManyOrdersHasTheListedBounds(@ForAll long seed) {
    Random random = new Random(seed);
    Case drawn = Case.of(random, pick(random, List.of(Design.THREE_ARMS, Design.THREE_DOSES)));
    Case study =
        new Case(drawn.design, pick(random, List.of(" cut at 4", " cut at 2, 6")), drawn.data);
    String target =
        pick(
            random,
            List.of(
                "P[Y(1) > Y(0)]",
                "P[Y(2) >= Y(1) >= 4]",
                "P[Y(2) - Y(0) >= 4]",
                "E[Y(2) - Y(1)]",
                "E[max(Y(0), Y(2))]",
                "P[Y(0) <= Y(1) <= Y(2) and Y(2) - Y(0) <= 6 and Y(1) - Y(0) <= 4]"));
    String statements =
        "assume a: Y(0) <= Y(1) <= Y(2) and Y(2) - Y(0) <= 6 and Y(1) - Y(0) <= 4\nrelax a by "
            + pick(random, List.of("0.3", "0.6", "minimum"))
            + "\nbound q: "
            + target;
    study.checkAgainst(statements, statements);
  }

  /** The listed plan states the bins' comparison by the cut itself. */
  @Property(tries = 30, seed = "5")
  void binsOfUnseenValuesStillBindThoseThatAreSeen(@ForAll long seed) {
    Random random = new Random(seed);
    Case drawn = Case.of(random, Design.THREE_DOSES);
    Case study = new Case(drawn.design, " cut at 4", drawn.data);
    String assumed =
        "assume a: "
            + pick(random, List.of("Y(0) <= Y(1) <= Y(2)", "Y(0) < Y(1)", "Y(0) + 2 <= Y(2)"))
            + pick(random, List.of("", "\nrelax a by 0.3"));
    String target = "\nbound q: " + pick(random, List.of("P[%s]", "E[Y(2) | D == 1] + P[%s]"));
    study.checkAgainst(
        assumed + target.formatted("Y(0) <= 4 and Y(1) <= 4 and Y(2) > 4"),
        assumed + target.formatted("bin(Y(0)) == 1 and bin(Y(1)) == 1 and bin(Y(2)) == 2"));
  }

  private static String share(String value, String relation, int number, String stratum) {
    return "P[" + value + " " + relation + " " + number + stratum + "]";
  }

  /** The least and the greatest quantile, from the listed bounds on every share. */
  private static Optional<int[]> quantiles(
      Case study, String assumed, String value, double level, String stratum) {
    Results results =
        study.run(
            false,
            assumed
                + IntStream.rangeClosed(-TOP, TOP)
                    .mapToObj(t -> "\nbound p" + (t + TOP) + ": " + share(value, "<=", t, stratum))
                    .collect(Collectors.joining()));
    return Plans.result(results, "p0").status() != Status.OK
        ? Optional.empty()
        : Optional.of(
            Stream.<Function<Finding.Bound, Double>>of(Finding.Bound::upper, Finding.Bound::lower)
                .mapToInt(
                    end ->
                        IntStream.rangeClosed(-TOP, TOP)
                            .filter(
                                t ->
                                    end.apply(Plans.bound(results, "p" + (t + TOP)))
                                        >= level - 1e-9)
                            .findFirst()
                            .orElseThrow())
                .toArray());
  }

  @Property(tries = 25, seed = "2")
  void quantilesAreWhereTheListedSharesReachTheirLevel(@ForAll long seed) {
    Random random = new Random(seed);
    Case study = Case.of(random, pick(random, List.of(Design.values())));
    String assumed =
        pick(random, List.of("", "assume a: Y(1) >= Y(0)", "assume a: Y(1) >= Y(0) - 2"));
    String value = pick(random, List.of("Y(1)", "Y(0)", "Y(1) - Y(0)"));
    double level = pick(random, List.of(0.25, 0.5, 0.9));
    String stratum = random.nextBoolean() ? study.design.stratum : "";
    int[] ends = quantiles(study, assumed, value, level, stratum).orElse(null);
    study.check(
        assumed + "\nbound q: Q(" + level + ")[" + value + stratum + "]",
        ends == null ? Status.REFUTED : Status.OK,
        ends == null ? 0 : ends[0],
        ends == null ? 0 : ends[1],
        true);
  }

  @Property(tries = 10, seed = "3")
  void differencesOfQuantilesHoldEveryPairThatFitsTogether(@ForAll long seed) {
    Random random = new Random(seed);
    Case study =
        Case.of(
            random,
            pick(random, List.of(Design.SELF_SELECTED, Design.ATTRITION, Design.THREE_DOSES)));
    String assumed =
        pick(random, List.of("", "assume a: Y(1) >= Y(0)", "assume a: abs(Y(1) - Y(0)) <= 2"));
    String other = pick(random, List.of("Y(0)", "Y(0)", "Y(1)"));
    double level = other.equals("Y(1)") ? 0.25 : 0.5;
    IntSummaryStatistics differences =
        IntStream.rangeClosed(0, TOP)
            .flatMap(
                first ->
                    quantiles(
                            study,
                            assumed
                                + "\nassume below: "
                                + share("Y(1)", "<", first, "")
                                + " <= 0.49999\nassume upto: "
                                + share("Y(1)", "<=", first, "")
                                + " >= 0.5",
                            other,
                            level,
                            "")
                        .stream()
                        .flatMapToInt(Arrays::stream)
                        .map(second -> first - second))
            .summaryStatistics();
    study.check(
        assumed + "\nbound q: Q(0.5)[Y(1)] - Q(" + level + ")[" + other + "]",
        differences.getCount() == 0 ? Status.REFUTED : Status.OK,
        differences.getMin(),
        differences.getMax(),
        false);
  }
}
