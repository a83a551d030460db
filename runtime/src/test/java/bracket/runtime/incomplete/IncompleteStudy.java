package bracket.runtime.incomplete;

import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.data.DataSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/**
 * A random population of the types of Z, D(Z), M(D) and Y(D), observed by one of several incomplete
 * designs. Its bounds come from listing every type, with none of the compiler's code.
 */
final class IncompleteStudy {
  static final double UNSEEN = Double.NaN;

  /** A response type. */
  record Unit(int[] d, int[] m, int[] y) {}

  /**
   * A sample's arm: the record of Z, D, M, Y and A that each unit leaves, and its number of copies
   * there.
   */
  private record Arm(String sample, Function<Unit, double[]> record, ToIntFunction<Unit> copies) {}

  record Goal(String text, ToDoubleFunction<Unit> value, Predicate<Unit> given) {}

  static final List<Goal> GOALS =
      List.of(
          new Goal("E[Y(1) - Y(0)]", u -> u.y[1] - u.y[0], u -> true),
          new Goal("E[Y(1) - Y(0) | D(1) > D(0)]", u -> u.y[1] - u.y[0], u -> u.d[1] > u.d[0]),
          new Goal("E[Y(0) | D(0) == 1]", u -> u.y[0], u -> u.d[0] == 1),
          new Goal("E[Y(1) | M(0) == 1 and M(1) == 1]", u -> u.y[1], u -> u.m[0] + u.m[1] == 2),
          new Goal("P[Y(1) > Y(0)]", u -> u.y[1] > u.y[0] ? 1 : 0, u -> true),
          new Goal("P[M(1) > M(0)]", u -> u.m[1] > u.m[0] ? 1 : 0, u -> true));

  enum Design {
    TWO_SAMPLES,
    TRIAL_AND_SURVEY,
    THREE_SAMPLES,
    UNOBSERVED,
    SEEN_IF,
    SECOND_RANDOMIZATION
  }

  private final Random random;
  private final Design design;
  private final boolean isReal;
  private final double violators;
  private final List<Unit> types = new ArrayList<>();
  private final int[] counts;
  private final List<Arm> arms = new ArrayList<>();

  IncompleteStudy(Random random, Design design, boolean isReal) {
    this.random = random;
    this.design = design;
    this.isReal = isReal;
    for (int code = 0; code < 144; code++) {
      types.add(
          new Unit(
              new int[] {code % 2, code / 2 % 2},
              new int[] {code / 4 % 2, code / 8 % 2},
              new int[] {code / 16 % 3, code / 48}));
    }
    types.removeIf(u -> u.d[1] < u.d[0]);
    counts =
        types.stream()
            .mapToInt(
                u ->
                    random.nextInt(u.m[0] == 0 && u.m[1] == 1 ? 2 : 8) == 0
                        ? 1 + random.nextInt(40)
                        : random.nextInt(12) / 11)
            .toArray();
    violators =
        Math.min(1, Math.ceil(100 * mean(u -> isTruthful(u) ? 0 : 1) + random.nextInt(5)) / 100);
    IntStream.range(0, 2).forEach(this::addArms);
  }

  private static boolean isTruthful(Unit u) {
    return u.m[0] == 0 && u.m[1] == 1;
  }

  private void add(String sample, Function<Unit, double[]> record) {
    int copies = 1 + random.nextInt(3);
    arms.add(new Arm(sample, record, u -> copies));
  }

  private void addArms(int z) {
    ToIntFunction<Unit> m = u -> u.m[u.d[z]];
    ToIntFunction<Unit> y = u -> u.y[u.d[z]];
    switch (design) {
      case TWO_SAMPLES, THREE_SAMPLES -> {
        add("first", u -> new double[] {z, u.d[z], m.applyAsInt(u), UNSEEN, UNSEEN});
        add("second", u -> new double[] {z, UNSEEN, UNSEEN, y.applyAsInt(u), UNSEEN});
      }
      case TRIAL_AND_SURVEY ->
          add("first", u -> new double[] {z, u.d[z], m.applyAsInt(u), y.applyAsInt(u), UNSEEN});
      case UNOBSERVED ->
          add("", u -> new double[] {z, UNSEEN, m.applyAsInt(u), y.applyAsInt(u), UNSEEN});
      case SEEN_IF ->
          add(
              "",
              u ->
                  new double[] {
                    z,
                    m.applyAsInt(u) == 1 ? u.d[z] : UNSEEN,
                    m.applyAsInt(u),
                    z == 0 || m.applyAsInt(u) * u.d[z] == 1 ? y.applyAsInt(u) : UNSEEN,
                    UNSEEN
                  });
      case SECOND_RANDOMIZATION ->
          IntStream.range(0, 2)
              .forEach(
                  a -> {
                    int copies = 1 + random.nextInt(3);
                    arms.add(
                        new Arm(
                            "",
                            u ->
                                m.applyAsInt(u) == 1
                                    ? new double[] {z, UNSEEN, 1, y.applyAsInt(u), UNSEEN}
                                    : new double[] {
                                      z,
                                      a == 0 ? u.d[z] : UNSEEN,
                                      0,
                                      a == 1 ? y.applyAsInt(u) : UNSEEN,
                                      a
                                    },
                            u -> copies));
                  });
    }
    if (design == Design.TRIAL_AND_SURVEY || design == Design.THREE_SAMPLES) {
      add("trial", u -> new double[] {UNSEEN, z, UNSEEN, u.y[z], UNSEEN});
    }
  }

  String plan(String extra) {
    String table = "counts n; weights w";
    String data =
        switch (design) {
          case TWO_SAMPLES, THREE_SAMPLES ->
              "data first { "
                  + table
                  + "; observes Z, D, M }\ndata second { "
                  + table
                  + "; observes Z, Y }\n";
          case TRIAL_AND_SURVEY -> "data first { " + table + " }\n";
          case UNOBSERVED, SEEN_IF, SECOND_RANDOMIZATION -> "data { " + table + " }\n";
        };
    boolean isSecond = design == Design.SECOND_RANDOMIZATION;
    return "edition 2\n"
        + data
        + (design == Design.TRIAL_AND_SURVEY || design == Design.THREE_SAMPLES
            ? "data trial { " + table + "; randomizes D; observes Y }\n"
            : "")
        + "instrument Z in {0, 1}\nmediator M(D) in {0, 1}\n"
        + (isSecond ? "instrument A in {0, 1} seen if M == 0\n" : "")
        + "treatment D(Z) in {0, 1}"
        + (design == Design.UNOBSERVED
            ? " unobserved"
            : design == Design.SEEN_IF ? " seen if M == 1" : isSecond ? " seen if A == 0" : "")
        + "\noutcome Y(D) in "
        + (isReal ? "[0, 2]" : "0..2")
        + (design == Design.SEEN_IF
            ? " seen if Z == 0 or D == 1"
            : isSecond ? " seen if M == 1 or A == 1" : "")
        + "\n"
        + "assume monotone: D(1) >= D(0)\n"
        + "assume truthful: M(0) == 0 and M(1) == 1\n"
        + "relax truthful by "
        + violators
        + "\n"
        + extra;
  }

  /** Some rows have twice the units at half the weight. */
  DataSource data() {
    Map<String, List<double[]>> rows = new HashMap<>();
    for (Arm arm : arms) {
      for (int t = 0; t < counts.length; t++) {
        double[] row = Arrays.copyOf(arm.record.apply(types.get(t)), 7);
        row[6] = random.nextBoolean() ? 1 : 0.5;
        row[5] = counts[t] * arm.copies.applyAsInt(types.get(t)) / row[6];
        rows.computeIfAbsent(arm.sample, first -> new ArrayList<>()).add(row);
      }
    }
    return spec ->
        DataSource.columns(Plans.table("Z D M Y A n w", rows.get(spec.name()))).open(spec);
  }

  private double mean(ToDoubleFunction<Unit> value) {
    return IntStream.range(0, counts.length)
            .mapToDouble(t -> counts[t] * value.applyAsDouble(types.get(t)))
            .sum()
        / Arrays.stream(counts).sum();
  }

  double truth(Goal goal) {
    return mean(u -> goal.given.test(u) ? goal.value.applyAsDouble(u) : 0)
        / mean(u -> goal.given.test(u) ? 1 : 0);
  }

  /**
   * By Charnes and Cooper's change of variables, in which the shares are multiplied by {@code
   * scale}.
   */
  double enumerated(Goal goal, boolean upper) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    types.forEach(
        u ->
            model
                .addVariable()
                .lower(0)
                .weight(goal.given.test(u) ? goal.value.applyAsDouble(u) : 0));
    model.addVariable().lower(0);
    row(model, goal.given, 0).level(1);
    row(model, u -> !isTruthful(u), violators).upper(0);
    for (Arm arm : arms) {
      Function<Unit, String> key = u -> Arrays.toString(arm.record.apply(u));
      for (String record : types.stream().map(key).distinct().toList()) {
        Predicate<Unit> shows = u -> key.apply(u).equals(record);
        row(model, shows, mean(u -> shows.test(u) ? 1 : 0)).level(0);
      }
    }
    Optimisation.Result result = upper ? model.maximise() : model.minimise();
    assertTrue(result.getState().isOptimal(), result::toString);
    return result.getValue();
  }

  private Expression row(ExpressionsBasedModel model, Predicate<Unit> members, double share) {
    Expression row = model.addExpression();
    IntStream.range(0, types.size())
        .filter(t -> members.test(types.get(t)))
        .forEach(t -> row.set(t, 1));
    return row.set(types.size(), -share);
  }
}
