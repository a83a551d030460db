package bracket.runtime;

import bracket.runtime.RandomModel.Expression;
import bracket.runtime.RandomModel.Meaning;
import bracket.runtime.numerics.OjAlgo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** A random plan, data from a population that meets it, and its bounds by plain enumeration. */
public final class RandomStudy {
  public final RandomModel model;
  public final List<Map<String, Integer>> admissible;
  public final Map<Map<String, Integer>, Integer> population = new LinkedHashMap<>();
  private final List<String> assumptions = new ArrayList<>();
  private final List<Meaning> atMostZero = new ArrayList<>();
  private final Map<List<Integer>, Double> counts = new LinkedHashMap<>();
  private final int[] armWeights;
  private final Expression value;
  private final Expression other;
  private final int shape;

  public RandomStudy(long seed, int mostTypes) {
    Random random = new Random(seed);
    model = new RandomModel(random, mostTypes);
    armWeights = random.ints(model.arms.size(), 1, 4).toArray();
    List<Map<String, Integer>> left = model.types;
    for (int i = random.nextInt(3); i > 0; i--) {
      Expression sure = model.condition(random.nextInt(3));
      List<Map<String, Integer>> fewer =
          left.stream()
              .filter(
                  type -> model.arms.stream().allMatch(arm -> sure.meaning().of(type, arm) == 1))
              .toList();
      if (!fewer.isEmpty()) {
        left = fewer;
        assumptions.add("assume sure" + i + ": " + sure.text());
      }
    }
    admissible = left;
    for (int i = List.of(3, 12, 150).get(random.nextInt(3)); i > 0; i--) {
      population.merge(
          admissible.get(random.nextInt(admissible.size())), 1 + random.nextInt(20), Integer::sum);
    }
    population.forEach(
        (type, units) ->
            IntStream.range(0, armWeights.length)
                .forEach(
                    arm ->
                        counts.merge(
                            model.cell(type, model.arms.get(arm)),
                            (double) units * armWeights[arm],
                            Double::sum)));
    if (random.nextBoolean()) {
      Expression loose = model.condition(1);
      double share =
          Math.min(
              1,
              Math.ceil(
                      100 * truth((type, arm) -> 1 - loose.meaning().of(type, arm))
                          + random.nextInt(5))
                  / 100);
      assumptions.add("assume loose: " + loose.text() + "\nrelax loose by " + share);
      atMostZero.add((type, arm) -> 1 - loose.meaning().of(type, arm) - share);
    }
    Expression g = model.number(1);
    Expression s = model.condition(0);
    if (random.nextInt(3) == 0 && truth(s.meaning()) > 0) {
      double floor =
          Math.floor(
                  20
                      * truth((type, arm) -> g.meaning().of(type, arm) * s.meaning().of(type, arm))
                      / truth(s.meaning()))
              / 20;
      assumptions.add("assume mean: E[" + g.text() + " | " + s.text() + "] >= " + floor);
      atMostZero.add(
          (type, arm) -> (floor - g.meaning().of(type, arm)) * s.meaning().of(type, arm));
    }
    shape = random.nextInt(3);
    value = model.number(random.nextInt(3));
    other = model.condition(random.nextInt(2));
  }

  public String plan(boolean withAssumptions, String settings) {
    String target =
        List.of("E[%s]", "E[%s | %s]", "E[%s] / E[0.25 + (%s)]")
            .get(shape)
            .formatted(value.text(), other.text());
    return "data { counts n }\n"
        + settings
        + "\n"
        + model.declarations()
        + (withAssumptions ? String.join("\n", assumptions) : "")
        + "\nbound it: "
        + target
        + "\n";
  }

  public Map<String, List<Double>> data() {
    return Plans.table(
        model.header() + " n",
        counts.entrySet().stream()
            .map(
                e ->
                    DoubleStream.concat(
                            e.getKey().stream().mapToDouble(level -> level),
                            DoubleStream.of(e.getValue()))
                        .toArray())
            .toList());
  }

  private double mean(Meaning meaning, Map<String, Integer> type) {
    return IntStream.range(0, armWeights.length)
            .mapToDouble(arm -> armWeights[arm] * meaning.of(type, model.arms.get(arm)))
            .sum()
        / Arrays.stream(armWeights).sum();
  }

  private int units() {
    return population.values().stream().mapToInt(units -> units).sum();
  }

  private double truth(Meaning meaning) {
    return population.entrySet().stream()
            .mapToDouble(e -> e.getValue() * mean(meaning, e.getKey()))
            .sum()
        / units();
  }

  private Meaning numerator() {
    return (type, arm) ->
        value.meaning().of(type, arm) * (shape == 1 ? other.meaning().of(type, arm) : 1);
  }

  private Meaning denominator() {
    return (type, arm) -> shape == 0 ? 1 : other.meaning().of(type, arm) + (shape == 2 ? 0.25 : 0);
  }

  /** The target in the population; NaN if its stratum is empty there. */
  public double truth() {
    return truth(numerator()) / truth(denominator());
  }

  /** One end, from a variable for every admissible type; NaN if the stratum is surely empty. */
  public double enumerated(boolean upper) {
    OjAlgo.prepare();
    ExpressionsBasedModel program = new ExpressionsBasedModel();
    Variable scale = program.addVariable().lower(0);
    Map<List<Integer>, org.ojalgo.optimisation.Expression> cells = new HashMap<>();
    List<org.ojalgo.optimisation.Expression> limits =
        atMostZero.stream().map(limit -> program.addExpression().upper(0)).toList();
    org.ojalgo.optimisation.Expression one = program.addExpression().level(1);
    Set<List<Object>> seen = new HashSet<>();
    for (Map<String, Integer> type : admissible) {
      List<List<Integer>> shown = model.arms.stream().map(arm -> model.cell(type, arm)).toList();
      List<Double> values =
          Stream.concat(Stream.of(numerator(), denominator()), atMostZero.stream())
              .map(meaning -> Math.rint(mean(meaning, type) * 1e13) / 1e13)
              .toList();
      if (!counts.keySet().containsAll(shown) || !seen.add(List.of(shown, values))) {
        continue;
      }
      Variable share = program.addVariable().lower(0).weight(values.get(0));
      one.set(share, values.get(1));
      IntStream.range(0, limits.size()).forEach(i -> limits.get(i).set(share, values.get(2 + i)));
      for (int arm = 0; arm < shown.size(); arm++) {
        double size = (double) units() * armWeights[arm];
        cells
            .computeIfAbsent(
                shown.get(arm),
                cell -> program.addExpression().level(0).set(scale, -counts.get(cell) / size))
            .set(share, 1);
      }
    }
    Optimisation.Result result = upper ? program.maximise() : program.minimise();
    return result.getState().isFeasible() ? result.getValue() : Double.NaN;
  }
}
