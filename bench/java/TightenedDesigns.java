import bracket.api.Answer;
import bracket.api.Plan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Error rates and widths of intervals with baseline columns. Each true value is a point, or an end of
 * the bounds that are sharp given the columns. The arguments are the replications, and optionally
 * words that a design's name must hold.
 */
public final class TightenedDesigns {
  private static final int COLUMNS = 12;
  private static final String TRIAL = "randomized treatment D in {0, 1}\n";
  private static final String REAL = TRIAL + "outcome Y(D) in real\n";
  private static final String BINARY = TRIAL + "outcome Y(D) in {0, 1}\n";
  private static final String EFFECT = "bound q: E[Y(1) - Y(0)]\n";
  private static final String HELPED = "bound q: P[Y(1) > Y(0)]\n";
  private static final String SURVIVORS =
      REAL + "selection S(D) in {0, 1}\nbound q: E[Y(1) - Y(0) | S(0) == 1 and S(1) == 1]\n";
  private static final String LEE = SURVIVORS + "assume a: S(1) >= S(0)\n";
  private static final String COMPLIERS =
      "instrument Z in {0, 1}\ntreatment D(Z) in {0, 1}\noutcome Y(D) in real\n"
          + "assume a: D(1) >= D(0)\nbound q: E[Y(1) - Y(0) | D(1) > D(0)]\n";
  private static final String RELAXED = BINARY + HELPED + "assume a: Y(1) >= Y(0)\nrelax a by ";
  private static final String CLUSTERS = "cluster c; weights w";
  private static final String ESTIMATED = "propensity estimated";

  /** Makarov's lower bound for a shift of one standard deviation, and Lee's for keeping three quarters. */
  private static final double MAKAROV = 0.382925;

  private static final double TRIMMED = -0.423702;

  private record Design(String name, String data, String plan, double truth, int size, Consumer<Study> unit) {}

  /** One simulated study's columns, and the unit that is being drawn. */
  private static final class Study extends Random {
    private static final long serialVersionUID = 1L;
    private final Map<String, List<Double>> columns = new LinkedHashMap<>();
    private final double[] x = new double[COLUMNS];
    private final double[] cluster = new double[2];
    private int units;

    Study(long seed) {
      super(new SplittableRandom(seed).nextLong());
    }

    void put(String name, double value) {
      columns.computeIfAbsent(name, first -> new ArrayList<>()).add(value);
    }

    int coin(String name, double chance) {
      int side = nextDouble() < chance ? 1 : 0;
      put(name, side);
      return side;
    }

    /** Of unit variance, and spread over all the columns. */
    double signal() {
      return (2 * x[0] + Arrays.stream(x).sum()) / Math.sqrt(COLUMNS + 8);
    }

    double tangled() {
      return 2 * Math.sin(3 * x[0] * x[1]) + Math.exp(x[2]) + (x[3] > 0 ? x[4] : -x[4]);
    }
  }

  private TightenedDesigns() {}

  private static double logistic(double index) {
    return 1 / (1 + Math.exp(-index));
  }

  private static Consumer<Study> shifted(ToDoubleFunction<Study> mean, ToDoubleFunction<Study> chance) {
    return s -> {
      s.put("p", chance.applyAsDouble(s));
      s.put("guess", -s.signal() + s.x[5] * s.x[5]);
      s.put("Y", s.coin("D", chance.applyAsDouble(s)) + mean.applyAsDouble(s) + s.nextGaussian());
    };
  }

  private static Consumer<Study> selected(double strength, ToDoubleFunction<Study> treated, double ratio) {
    return s -> {
      int arm = s.coin("D", 0.5);
      s.coin("S", treated.applyAsDouble(s) * (arm == 1 ? 1 : ratio));
      s.put("Y", strength * s.signal() + s.nextGaussian());
    };
  }

  private static Consumer<Study> events(ToDoubleFunction<Study> control, double effect) {
    return s -> s.coin("Y", control.applyAsDouble(s) + effect * s.coin("D", 0.5));
  }

  /** Whole clusters of 20 are assigned, and share a column and some noise. */
  private static void clustered(Study s) {
    int number = s.units / 20;
    if (s.units % 20 == 0) {
      Arrays.setAll(s.cluster, k -> s.nextGaussian());
    }
    s.x[0] = s.cluster[0];
    s.put("c", number);
    s.put("w", 0.5 + s.nextDouble());
    s.put("D", number % 2);
    s.put("Y", number % 2 + 2 * s.signal() + 0.4 * s.cluster[1] + Math.sqrt(0.84) * s.nextGaussian());
  }

  private static Consumer<Study> encouraged(double confounding) {
    return s -> {
      int arm = s.coin("Z", logistic(confounding * s.signal()));
      double taste = s.nextGaussian() + 0.5 * s.x[1];
      int taken = taste + 1.5 * arm > 0.75 ? 1 : 0;
      s.put("D", taken);
      s.put("Y", taken + s.signal() + 0.5 * taste + s.nextGaussian());
    };
  }

  private static List<Design> designs() {
    ToDoubleFunction<Study> even = s -> 0.5;
    ToDoubleFunction<Study> uneven = s -> logistic(0.7 * s.signal());
    ToDoubleFunction<Study> good = s -> 2 * s.signal();
    ToDoubleFunction<Study> steps = s -> s.x[0] > 0 ? 0.7 : 0.1;
    ToDoubleFunction<Study> employed = s -> 0.3 + 0.6 * logistic(1.5 * s.signal());
    String regression = "inference { learner regression }\n";
    return List.of(
        new Design("helped, good columns", "", REAL + HELPED, MAKAROV, 600, shifted(good, even)),
        new Design("helped, good columns, 150 units", "", REAL + HELPED, MAKAROV, 150, shifted(good, even)),
        new Design("helped, weak columns", "", REAL + HELPED, MAKAROV, 600, shifted(s -> 0.25 * s.signal(), even)),
        new Design("helped, useless columns", "", REAL + HELPED, MAKAROV, 600, shifted(s -> 0, even)),
        new Design("helped, misspecified regression", "", REAL + HELPED + regression, MAKAROV, 600, shifted(Study::tangled, even)),
        new Design("helped, 30 clusters", CLUSTERS, REAL + HELPED, MAKAROV, 600, TightenedDesigns::clustered),
        new Design("helped, known propensity", "propensity p", REAL + HELPED, MAKAROV, 600, shifted(good, uneven)),
        new Design("helped, estimated propensity", ESTIMATED, REAL + HELPED, MAKAROV, 1000, shifted(good, uneven)),
        new Design("events, no effect anywhere", "", BINARY + HELPED, 0, 600, events(s -> logistic(2 * s.signal()), 0)),
        new Design("events, useless columns", "", BINARY + HELPED, 0.2, 400, events(s -> 0.3, 0.2)),
        new Design("events, rare", "", BINARY + EFFECT, 0.01, 800, events(s -> s.x[0] > 1 ? 0.12 : 0.002, 0.01)),
        new Design("events, relaxed by 0.05", "", RELAXED + "0.05\n", 0.25, 600, events(steps, 0.2)),
        new Design("events, relaxed to a kink", "", RELAXED + "0.1\n", 0.3, 600, events(steps, 0.2)),
        new Design("effect, misspecified regression", "", REAL + EFFECT + regression, 1, 300, shifted(Study::tangled, even)),
        new Design("effect, wrong predictions", "predictions Y(guess)", REAL + EFFECT, 1, 300, shifted(Study::tangled, even)),
        new Design("effect, 20 clusters", CLUSTERS, REAL + EFFECT, 1, 400, TightenedDesigns::clustered),
        new Design("effect, estimated propensity", ESTIMATED, REAL + EFFECT, 1, 1000, shifted(Study::signal, uneven)),
        new Design("effect on the treated, estimated propensity", ESTIMATED, REAL + "bound q: E[Y(1) - Y(0) | D == 1]\n", 1, 1000, shifted(Study::signal, uneven)),
        new Design("compliers", "", COMPLIERS, 1, 800, encouraged(0)),
        new Design("compliers, estimated propensity", ESTIMATED, COMPLIERS, 1, 1500, encouraged(0.7)),
        new Design("Lee, good columns", "", LEE, TRIMMED, 900, selected(3, employed, 0.75)),
        new Design("Lee, useless columns", "", LEE, TRIMMED, 900, selected(0, s -> 0.8, 0.75)),
        new Design("Lee, only selection is predicted", "", LEE, TRIMMED, 900, selected(0, employed, 0.75)),
        new Design("Lee, equal attrition", "", LEE, 0, 900, selected(2, employed, 1)),
        // Trims the treated to 7/9 and the controls to 7/8.
        new Design("survivors, no monotonicity", "", SURVIVORS, -0.618174, 900, selected(2, s -> 0.9, 8.0 / 9)));
  }

  private static Answer answer(Plan plan, Design design, int seed) {
    Study study = new Study(seed);
    for (; study.units < design.size; study.units++) {
      Arrays.setAll(study.x, k -> study.nextGaussian());
      design.unit.accept(study);
      IntStream.range(0, COLUMNS).forEach(k -> study.put("x" + k, study.x[k]));
    }
    return plan.run(study.columns).answers().get(0);
  }

  private static double median(List<Answer> answers, String interval) {
    double[] widths =
        answers.stream()
            .mapToDouble(q -> q.number(interval + ".upper").orElse(Double.NaN) - q.number(interval + ".lower").orElse(Double.NaN))
            .sorted()
            .toArray();
    return widths[widths.length / 2];
  }

  private static String measure(Design design, int replications) {
    String columns = IntStream.range(0, COLUMNS).mapToObj(k -> "x" + k).collect(Collectors.joining(", "));
    String data = design.data.startsWith("predictions") ? design.data : "tighten by " + columns + "; " + design.data;
    Plan plan = Plan.parse(Path.of("simulated.bracket"), "edition 2\ndata { " + data + " }\n" + design.plan);
    List<Answer> answers = IntStream.range(0, replications).parallel().mapToObj(i -> answer(plan, design, i)).toList();
    long covered =
        answers.stream()
            .filter(q -> q.number("interval.lower").orElse(Double.NaN) <= design.truth && design.truth <= q.number("interval.upper").orElse(Double.NaN))
            .count();
    double without = median(answers, "tightened.without.interval");
    return String.format(Locale.ROOT, "%,d | %.3f | %.3f | %s", design.size, 1 - (double) covered / replications,
        median(answers, "interval"), Double.isNaN(without) ? "" : String.format(Locale.ROOT, "%.3f", without));
  }

  public static void main(String[] arguments) {
    System.out.println("| design | units | error | width | without the columns |\n|---|---|---|---|---|");
    for (Design design : designs()) {
      if (arguments.length == 1 || Arrays.stream(arguments).skip(1).anyMatch(design.name::contains)) {
        System.out.println("| " + design.name + " | " + measure(design, Integer.parseInt(arguments[0])) + " |");
      }
    }
  }
}
