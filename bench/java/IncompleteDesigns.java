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
import java.util.stream.IntStream;

/**
 * Error rates and widths with several samples, misreporting and double sampling. Each true value is
 * a point, or an end of the bounds. The arguments are the replications, and optionally words that a
 * design's name must hold.
 */
public final class IncompleteDesigns {
  private static final String INSTRUMENT =
      "instrument Z in {0, 1}\ntreatment D(Z) in {0, 1}\nassume m: D(1) >= D(0)\n";
  private static final String BINARY = "outcome Y(D) in {0, 1}\n";
  private static final String REAL = "outcome Y(D) in real\n";
  private static final String COMPLIERS = "bound q: E[Y(1) - Y(0) | D(1) > D(0)]\n";
  private static final String SPLIT = "data a { observes Z, D }\ndata b { observes Z, Y }\n";
  private static final String OVERLAP = "data a\ndata b { observes Z, Y }\n";
  private static final String CLUSTERED =
      "data a { cluster c; weights w }\ndata b { observes Z, Y }\n";
  private static final String FOLLOW_UP =
      "data a\nrandomized treatment D in {0, 1}\nmediator R(D) in {0, 1}\ninstrument A in {0, 1} seen if R == 0\nbound q: E[Y(1) - Y(0)]\n";
  private static final String SEEN = " seen if R == 1 or A == 1\n";

  private record Design(String name, String plan, double truth, int size, Consumer<Table> unit) {}

  /** One simulated sample's columns. */
  private static final class Table extends Random {
    private static final long serialVersionUID = 1L;
    private final Map<String, List<Double>> columns = new LinkedHashMap<>();
    private final boolean isFirst;
    private int units;
    private double shared;

    Table(long seed, boolean isFirst) {
      super(new SplittableRandom(2 * seed + (isFirst ? 0 : 1)).nextLong());
      this.isFirst = isFirst;
    }

    void put(String name, double value) {
      columns.computeIfAbsent(name, first -> new ArrayList<>()).add(value);
    }

    int coin(String name, double chance) {
      int side = nextDouble() < chance ? 1 : 0;
      put(name, side);
      return side;
    }

    /** A binary outcome with a chance, or a real one with that mean. */
    void outcome(double mean, boolean isReal) {
      if (isReal) {
        put("Y", mean + 0.5 * nextGaussian());
      } else {
        coin("Y", mean);
      }
    }
  }

  private IncompleteDesigns() {}

  /**
   * Compliers' risks are 0.3 and 0.5. With clusters, the first sample's come in twenties and share
   * some risk.
   */
  private static Consumer<Table> encouraged(double compliers, boolean isReal, boolean clustered) {
    return t -> {
      t.shared =
          t.units % 20 == 0 || !(clustered && t.isFirst) ? 0.2 * t.nextDouble() - 0.1 : t.shared;
      t.put("c", t.units / 20);
      t.put("w", 0.5 + t.nextDouble());
      int arm = clustered && t.isFirst ? t.units / 20 % 2 : t.nextInt(2);
      t.put("Z", arm);
      double type = t.nextDouble();
      int taken = type < compliers ? arm : type < 0.85 ? 0 : 1;
      t.put("D", taken);
      t.put("R", type < 0.05 * compliers ? 1 - taken : taken);
      t.outcome((type < compliers ? 0.3 : 0.4) + 0.2 * taken + t.shared, isReal);
    };
  }

  /** Nobody is harmed, and the trial is the first sample. */
  private static void chosenOrSet(Table t) {
    double frailty = t.nextDouble();
    int taken = t.coin("D", t.isFirst ? 0.5 : 0.3 + 0.4 * frailty);
    t.put("Y", frailty < 0.3 + 0.2 * taken ? 1 : 0);
  }

  private static Consumer<Table> followed(double chance, boolean isReal) {
    return t -> {
      int arm = t.coin("D", 0.5);
      int responds = t.coin("R", 0.6 + 0.1 * arm);
      t.coin("A", chance);
      t.outcome(responds == 1 ? 0.3 + 0.2 * arm : 0.7, isReal);
    };
  }

  private static List<Design> designs() {
    String fit = "test q: model\n";
    return List.of(
        new Design(
            "two samples, compliers",
            SPLIT + INSTRUMENT + BINARY + COMPLIERS,
            0.2,
            1000,
            encouraged(0.5, false, false)),
        new Design(
            "two samples, weak instrument",
            SPLIT + INSTRUMENT + BINARY + COMPLIERS,
            0.2,
            300,
            encouraged(0.1, false, false)),
        new Design(
            "two samples, real outcome",
            SPLIT + INSTRUMENT + REAL + COMPLIERS,
            0.2,
            500,
            encouraged(0.5, true, false)),
        new Design(
            "overlapping samples",
            OVERLAP + INSTRUMENT + BINARY + COMPLIERS,
            0.2,
            500,
            encouraged(0.5, false, false)),
        new Design(
            "overlapping samples, real outcome",
            OVERLAP + INSTRUMENT + REAL + COMPLIERS,
            0.2,
            500,
            encouraged(0.5, true, false)),
        new Design(
            "overlapping samples, 30 clusters",
            CLUSTERED + INSTRUMENT + BINARY + COMPLIERS,
            0.2,
            600,
            encouraged(0.5, false, true)),
        new Design(
            "overlapping samples, real, 30 clusters",
            CLUSTERED + INSTRUMENT + REAL + COMPLIERS,
            0.2,
            600,
            encouraged(0.5, true, true)),
        new Design(
            "overlapping samples, the model's test",
            OVERLAP + INSTRUMENT + BINARY + fit,
            Double.NaN,
            500,
            encouraged(0.5, false, false)),
        new Design(
            "overlapping samples, its test, 30 clusters",
            CLUSTERED + INSTRUMENT + BINARY + fit,
            Double.NaN,
            600,
            encouraged(0.5, false, true)),
        new Design(
            "trial and survey, share helped",
            "data a { randomizes D }\ndata b\ntreatment D in {0, 1}\n"
                + BINARY
                + "bound q: P[Y(1) > Y(0)]",
            0.2,
            400,
            IncompleteDesigns::chosenOrSet),
        new Design(
            "2.5% misreport the treatment",
            "data a\n"
                + INSTRUMENT.replace("D(Z) in {0, 1}", "D(Z) in {0, 1} unobserved")
                + "mediator R(D) in {0, 1}\nassume t: R(0) == 0 and R(1) == 1\nrelax t by 0.025\n"
                + BINARY
                + COMPLIERS,
            0.2,
            1000,
            encouraged(0.5, false, false)),
        new Design(
            "double sampling of 30%",
            FOLLOW_UP + "outcome Y(D) in {0, 1}" + SEEN, 0.1, 1000, followed(0.3, false)),
        new Design(
            "double sampling of 15%, real outcome",
            FOLLOW_UP + "outcome Y(D) in real" + SEEN, 0.1, 1000, followed(0.15, true)));
  }

  private static Answer answer(Plan plan, Design design, int seed) {
    Map<String, Map<String, List<Double>>> samples = new LinkedHashMap<>();
    for (String name : design.plan.contains("data b") ? List.of("a", "b") : List.of("a")) {
      Table table = new Table(seed, name.equals("a"));
      for (; table.units < design.size; table.units++) {
        design.unit.accept(table);
      }
      samples.put(name, table.columns);
    }
    return plan.runWithColumns(samples).answers().get(0);
  }

  private static String measure(Design design, int replications) {
    Plan plan = Plan.parse(Path.of("simulated.bracket"), "edition 2\n" + design.plan);
    List<Answer> answers =
        IntStream.range(0, replications).parallel().mapToObj(i -> answer(plan, design, i)).toList();
    long right =
        answers.stream()
            .filter(
                q ->
                    Double.isNaN(design.truth)
                        ? number(q, "p_value") > 0.05
                        : number(q, "interval.lower") <= design.truth
                            && design.truth <= number(q, "interval.upper"))
            .count();
    double width =
        answers.stream()
            .mapToDouble(q -> number(q, "interval.upper") - number(q, "interval.lower"))
            .sorted()
            .toArray()[replications / 2];
    return String.format(
        Locale.ROOT,
        "%,d | %.3f | %s",
        design.size,
        1 - (double) right / replications,
        Double.isNaN(width) ? "" : String.format(Locale.ROOT, "%.3f", width));
  }

  private static double number(Answer answer, String path) {
    return answer.number(path).orElse(Double.NaN);
  }

  public static void main(String[] arguments) {
    System.out.println("| design | units a sample | error | width |\n|---|---|---|---|");
    for (Design design : designs()) {
      if (arguments.length == 1
          || Arrays.stream(arguments).skip(1).anyMatch(design.name::contains)) {
        System.out.println(
            "| " + design.name + " | " + measure(design, Integer.parseInt(arguments[0])) + " |");
      }
    }
  }
}
