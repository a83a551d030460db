import bracket.api.Answer;
import bracket.api.BracketException;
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

/**
 * Error rates of the default intervals and tests with covariates, conditional means, alternatives,
 * odds, orders and quantiles. Each true value lies at an end of the population's bounds, where it is hardest to cover. The
 * arguments are the replications, and optionally words that a design's name must hold. An interval that
 * is missing counts as an error; a sample with a cell that lacks an arm is drawn again.
 */
public final class ModelDesigns {
  private static final String CELLS = "covariate G in data\n";
  private static final String TRIAL = "randomized treatment D in {0, 1}\n";
  private static final String REAL = "outcome Y(D) in real\n";
  private static final String BINARY = "outcome Y(D) in {0, 1}\n";
  private static final String EFFECT = "bound q: E[Y(1) - Y(0)]\n";
  private static final String CLUSTERS = "data { cluster c; weights w }\n";
  private static final String SELECTION = TRIAL + "selection S(D) in {0, 1}\n";
  private static final String SURVIVORS = "bound q: E[Y(1) - Y(0) | S(0) == 1 and S(1) == 1]\n";
  private static final String RISING = "assume a: S(1) >= S(0)\n";
  private static final String LEE = CELLS + SELECTION + REAL + RISING + SURVIVORS;
  private static final String EITHER = SELECTION + REAL + SURVIVORS + "assume a: either(S(1) >= S(0), S(1) <= S(0))";
  private static final String TAKE_UP = "instrument Z in {0, 1}\ntreatment D(Z) in {0, 1}\nassume a: D(1) >= D(0)\n";
  private static final String COMPLIERS = "bound q: E[Y(1) - Y(0) | D(1) > D(0)]\n";
  private static final String HELPED = CELLS + TRIAL + BINARY + "bound q: P[Y(1) > Y(0)]\n";
  private static final String CHOSEN = "treatment D in {0, 1}\n";
  private static final String IGNORABLE = CHOSEN + "covariates X from x\nassume a: ignorable D given X\n";

  /** The result named q is a test of a true null if {@code truth} is NaN. */
  private record Design(String name, String plan, double truth, Consumer<Study> draw) {}

  /** One simulated study's columns. */
  private static final class Study extends Random {
    private static final long serialVersionUID = 1L;
    private final Map<String, List<Double>> columns = new LinkedHashMap<>();

    Study(long seed) {
      super(new SplittableRandom(seed).nextLong());
    }

    void unit(String names, double... values) {
      String[] each = names.split(" ");
      for (int i = 0; i < each.length; i++) {
        columns.computeIfAbsent(each[i], name -> new ArrayList<>()).add(values[i]);
      }
    }

    int coin(double chance) {
      return nextDouble() < chance ? 1 : 0;
    }
  }

  private ModelDesigns() {}

  private static List<Design> effects() {
    return List.of(
        new Design("risks, 20 blocks, unequal chances", CELLS + TRIAL + BINARY + EFFECT, 0.2, s -> blocks(s, false)),
        // The treated are in block g with a chance in proportion to 0.2 + 0.6 g / 19.
        new Design("effect on the treated, 20 blocks", CELLS + TRIAL + REAL + "bound q: E[Y(1) - Y(0) | D == 1]\n", 8 * (0.1 + 0.6 * 39 / 114) / 0.5, s -> blocks(s, true)),
        new Design("risks, 60 pairs", CELLS + TRIAL + BINARY + EFFECT, 0.1, s -> clustersInBlocks(s, 60, 2, 1)),
        new Design("risks, 40 clusters in 10 blocks", CLUSTERS + CELLS + TRIAL + BINARY + EFFECT, 0.1, s -> clustersInBlocks(s, 10, 4, 20)),
        new Design("risks, 15 pairs of clusters", CLUSTERS + CELLS + TRIAL + BINARY + EFFECT, 0.1, s -> clustersInBlocks(s, 15, 2, 20)),
        new Design("share helped, 4 cells at a kink", HELPED, 0, s -> kinks(s, 4, 100, 0.5, 0)),
        new Design("share helped, 50 cells at a kink", HELPED, 0, s -> kinks(s, 50, 40, 0.5, 0)),
        new Design("share helped, 200 cells of 20, rare events", HELPED, 0, s -> kinks(s, 200, 10, 0.05, 0)),
        new Design("share helped, 10 cells in 30 clusters", CLUSTERS + HELPED, 0, s -> kinks(s, 10, 60, 0.5, 30)),
        new Design("compliers, 30 cells, a tenth comply", CELLS + TAKE_UP + BINARY + COMPLIERS, 0.2, s -> takeUp(s, 30, 100, 0.1, 0)),
        new Design("compliers, real outcome, 10 cells", CELLS + TAKE_UP + REAL + COMPLIERS, 0.2, s -> takeUp(s, 10, 60, 0.3, 0)),
        new Design("compliers, 4 cells in 24 clusters", CLUSTERS + CELLS + TAKE_UP + BINARY + COMPLIERS, 0.2, s -> takeUp(s, 4, 120, 0.4, 24)),
        new Design("difference between compliers of 2 cells", "covariate G in {0, 1}\n" + TAKE_UP + BINARY + "bound q: E[Y(1) - Y(0) | D(1) > D(0) and G == 1] - E[Y(1) - Y(0) | D(1) > D(0) and G == 0]\n", 0, s -> takeUp(s, 2, 200, 0.4, 0)),
        new Design("model's test, 30 cells, nobody complies", CELLS + TAKE_UP + BINARY + "test q: model\n", Double.NaN, s -> takeUp(s, 30, 30, 0, 0)),
        new Design("model's test, 5 cells in 40 clusters", CLUSTERS + CELLS + TAKE_UP + BINARY + "test q: model\n", Double.NaN, s -> takeUp(s, 5, 120, 0, 40)));
  }

  private static List<Design> selection() {
    // Trimming the lowest quarter of an exponential outcome adds log(4 / 3).
    double trimmed = Math.log(4.0 / 3);
    return List.of(
        new Design("Lee bounds, 4 cells, 60% and 80% seen", LEE, trimmed, s -> lee(s, 4, 100, 0.6, 0)),
        new Design("Lee bounds, 50 cells, 60% and 80% seen", LEE, trimmed, s -> lee(s, 50, 40, 0.6, 0)),
        new Design("Lee bounds, 50 cells, their lower end", LEE, -Math.log(4) / 3, s -> lee(s, 50, 40, 0.6, 0)),
        new Design("Lee bounds, 20 cells, equal attrition", LEE, 0, s -> lee(s, 20, 40, 0.8, 0)),
        new Design("Lee bounds, 4 cells in 24 clusters", CLUSTERS + LEE, 0, s -> lee(s, 4, 120, 0.8, 24)),
        // With 2% of defiers, 58% are always seen, and the outcome is trimmed in both arms.
        new Design("Lee bounds, 10 cells, relaxed", LEE + "relax a by 0.02\n", Math.log(0.8 / 0.58) + Math.log(30) / 29, s -> lee(s, 10, 60, 0.6, 0)),
        new Design("either direction, equal attrition", EITHER + "\n", 0, s -> lee(s, 1, 200, 0.8, 0)),
        new Design("either direction, 77% and 80% seen", EITHER + "\n", -3 * Math.log(80.0 / 3) / 77, s -> lee(s, 1, 200, 0.77, 0)),
        new Design("either direction in 20 cells, 77% and 80% seen", CELLS + EITHER + " by G\n", -3 * Math.log(80.0 / 3) / 77, s -> lee(s, 20, 40, 0.77, 0)),
        new Design("mean dominance", SELECTION + REAL + RISING + SURVIVORS + "assume b: E[Y(1) | S(0) == 1] >= E[Y(1) | S(1) > S(0)]\n", 0, s -> lee(s, 1, 200, 0.6, 0)));
  }

  private static List<Design> observational() {
    String selects = "assume a: forall t in D: E[Y(t) | D == 1] >= E[Y(t) | D == 0]";
    return List.of(
        new Design("monotone selection, a fifth treated", CHOSEN + BINARY + EFFECT + selects + "\n", 0.2, s -> chosen(s, 1, 300)),
        new Design("monotone selection in 10 cells", CELLS + CHOSEN + BINARY + EFFECT + selects + " by G\n", 0.2, s -> chosen(s, 10, 600)),
        new Design("monotone instrument, 5 flat cells", rising(5), 0.12, s -> chosen(s, 5, 500)),
        new Design("monotone instrument, 20 flat cells", rising(20), 0.12, s -> chosen(s, 20, 2000)),
        new Design("weighting, effect on the treated", IGNORABLE + REAL + "bound q: E[Y(1) - Y(0) | D == 1]\n", 0.5, s -> confounded(s, true)),
        new Design("weighting, risk ratio", IGNORABLE + BINARY + "bound q: E[Y(1)] / E[Y(0)]\n", 2, s -> confounded(s, false)),
        // The weights 1 + odds are 3 for the events and 1.5 for the rest, at a risk of 0.2.
        new Design("weighting, odds of 2", IGNORABLE + BINARY + "bound q: E[Y(1)]\nrelax a by odds 2\n", 0.6 / 1.8, ModelDesigns::unconfounded));
  }

  private static String rising(int cells) {
    return "covariate G in 0.." + (cells - 1) + "\n" + CHOSEN + BINARY + "bound q: E[Y(1)]\nassume a: forall g in 1.." + (cells - 1) + ": E[Y(1) | G == g] >= E[Y(1) | G == g - 1]\n";
  }

  /** For normal outcomes shifted by d, Makarov's lower bound on the share helped is 2 Phi(d / 2) - 1. */
  private static List<Design> orders() {
    String helped = TRIAL + REAL + "bound q: P[Y(1) > Y(0)]\n";
    String response = TRIAL + REAL + "assume a: Y(1) >= Y(0)\n";
    return List.of(
        new Design("order: helped, no effect, 200 an arm", helped, 0, s -> shifted(s, 200, 0, 0)),
        new Design("order: helped, no effect, 2,000 an arm", helped, 0, s -> shifted(s, 2000, 0, 0)),
        new Design("order: helped, shift of 0.2, 500 an arm", helped, 0.079656, s -> shifted(s, 500, 0.2, 0)),
        new Design("order: helped, shift of 1, 50 an arm", helped, 0.382925, s -> shifted(s, 50, 1, 0)),
        new Design("order: helped, 24 clusters", CLUSTERS + helped, 0.382925, s -> shifted(s, 360, 1, 24)),
        new Design("order: helped, no effect, many ties", helped, 0, s -> rounded(s, 0)),
        new Design("order: helped, 10 cells", CELLS + helped, 0.197413, s -> shifted(s, 1000, 0.5, 0)),
        new Design("order: helped, no effect, 10 cells", CELLS + helped, 0, s -> shifted(s, 1000, 0, 0)),
        new Design("order: helped by 1, upper end", TRIAL + REAL + "bound q: P[Y(1) - Y(0) >= 1]\n", 0.802587, s -> shifted(s, 200, 0.5, 0)),
        new Design("order: helped among the always seen", SELECTION + REAL + RISING + "bound q: P[Y(1) > Y(0) | S(0) == 1]\n", 0.48078,
            s -> spread(s, 1, 300, 0, (arm, shock) -> s.unit("D S Y", arm, s.coin(0.6 + 0.2 * arm), s.nextGaussian() + 1.5 * arm))),
        new Design("order: above a number, 5% of 100", TRIAL + REAL + "bound q: P[Y(0) > 1.644854]\n", 0.05, s -> shifted(s, 100, 0, 0)),
        new Design("order: lifted past a number", TRIAL + REAL + "bound q: P[Y(1) >= 0 | Y(0) < 0]\n", 0.382925, s -> shifted(s, 200, 0.5, 0)),
        new Design("order: compliers' mean through 8 bins", TAKE_UP + "outcome Y(D) in real bins 8\n" + COMPLIERS, 1, ModelDesigns::fewComply),
        new Design("order: compliers helped, through 8 bins", TAKE_UP + "outcome Y(D) in real bins 8\nbound q: P[Y(1) > Y(0) | D(1) > D(0)]\n",
            0.382925, ModelDesigns::fewComply),
        new Design("order: monotone response, no effect", response + EFFECT, 0, s -> shifted(s, 200, 0, 0)),
        new Design("order: monotone response, helped", response + "bound q: P[Y(1) > Y(0)]\n", 0.197413, s -> shifted(s, 200, 0.5, 0)),
        new Design("order: monotone response, helped by 1", response + "bound q: P[Y(1) - Y(0) >= 1]\n", 0.5, s -> shifted(s, 200, 0.5, 0)),
        new Design("order: monotone response, chosen treatment", CHOSEN + "outcome Y(D) in [0, 1]\nassume a: Y(1) >= Y(0)\n" + EFFECT, 0.5,
            s -> spread(s, 1, 50, 0, (arm, shock) -> s.unit("D Y", s.coin(0.5), s.nextDouble()))));
  }

  private static List<Design> quantiles() {
    String medians = "Q(0.5)[Y(1)] - Q(0.5)[Y(0)]";
    String trial = TRIAL + REAL + "bound q: ";
    return List.of(
        new Design("quantile: 0.1, 50 units", trial + "Q(0.1)[Y(0)]\n", -1.281552, s -> shifted(s, 50, 0, 0)),
        new Design("quantile: medians, 30 an arm", trial + medians, 0.5, s -> shifted(s, 30, 0.5, 0)),
        new Design("quantile: 0.9, 200 an arm", trial + "Q(0.9)[Y(1)] - Q(0.9)[Y(0)]\n", 0.5, s -> shifted(s, 200, 0.5, 0)),
        new Design("quantile: medians, 24 clusters", CLUSTERS + trial + medians, 0.5, s -> shifted(s, 360, 0.5, 24)),
        new Design("quantile: medians, 10 cells", CELLS + trial + medians, 0.5, s -> shifted(s, 300, 0.5, 0)),
        new Design("quantile: medians, many ties", trial + medians, 0.5, s -> rounded(s, 0.26)),
        new Design("quantile: interquartile range", trial + "Q(0.75)[Y(1)] - Q(0.25)[Y(1)]\n", 1.34898, s -> shifted(s, 200, 0, 0)),
        new Design("quantile: median of the effects", trial + "Q(0.5)[Y(1) - Y(0)]\n", -0.84898, s -> shifted(s, 200, 0.5, 0)),
        new Design("quantile: test of equal medians", TRIAL + REAL + "test q: " + medians + " == 0\n", Double.NaN, s -> shifted(s, 200, 0, 0)),
        new Design("quantile: compliers' medians", TAKE_UP + REAL + "bound q: Q(0.5)[Y(1) | D(1) > D(0)] - Q(0.5)[Y(0) | D(1) > D(0)]\n", 0.5,
            s -> spread(s, 1, 400, 0, (arm, shock) -> {
              int d = s.coin(0.2 + 0.5 * arm);
              s.unit("Z D Y", arm, d, s.nextGaussian() + 0.5 * d);
            })),
        new Design("quantile: medians of the always seen", SELECTION + REAL + RISING + "bound q: Q(0.5)[Y(1) | S(0) == 1] - Q(0.5)[Y(0) | S(0) == 1]\n",
            Math.log(4.0 / 3), s -> lee(s, 1, 300, 0.6, 0)));
  }

  /** Standard normal outcomes, shifted in the second arm; clusters hold a fifth of their variance. */
  private static void shifted(Study s, int perArm, double shift, int clusters) {
    double[] shocks = s.doubles(Math.max(1, clusters)).map(unused -> s.nextGaussian()).toArray();
    for (int i = 0; i < 2 * perArm; i++) {
      int c = i % shocks.length;
      double noise = clusters == 0 ? s.nextGaussian() : Math.sqrt(0.8) * s.nextGaussian() + Math.sqrt(0.2) * shocks[c];
      s.unit("c w G D Y", c, s.nextDouble(0.5, 2), i / 2 % 10, i % 2, noise + shift * (i % 2));
    }
  }

  /** The treatment shifts the outcomes of a fifth who comply by one, and nobody else's. */
  private static void fewComply(Study s) {
    spread(s, 1, 1000, 0, (arm, shock) -> {
      double kind = s.nextDouble();
      int d = kind < 0.4 ? 0 : kind < 0.6 ? arm : 1;
      s.unit("Z D Y", arm, d, s.nextGaussian() + (kind >= 0.4 && kind < 0.6 ? d : 0));
    });
  }

  /** Shifted normal outcomes, to the nearest half. */
  private static void rounded(Study s, double shift) {
    spread(s, 1, 200, 0, (arm, shock) -> s.unit("D Y", arm, Math.rint(2 * (s.nextGaussian() + shift * arm)) / 2));
  }

  /** The chance of treatment and its effect both rise with the block. */
  private static void blocks(Study s, boolean real) {
    for (int i = 0; i < 1000; i++) {
      int g = s.nextInt(20);
      int d = s.coin(0.2 + 0.6 * g / 19);
      s.unit("G D Y", g, d, real ? 8.0 * d * g / 19 + s.nextGaussian() : s.coin(0.3 + 0.4 * d * g / 19));
    }
  }

  private static void clustersInBlocks(Study s, int blocks, int perBlock, int size) {
    for (int c = 0; c < blocks * perBlock; c++) {
      int g = c / perBlock;
      double risk = 0.2 + 0.4 * g / blocks + 0.1 * (c % 2) + s.nextDouble(-0.15, 0.15);
      for (int i = size == 1 ? 1 : s.nextInt(size / 2, 2 * size); i > 0; i--) {
        s.unit("c w G D Y", c, s.nextDouble(0.5, 2), g, c % 2, s.coin(risk));
      }
    }
  }

  /** So many units a cell and arm, in clusters that span the cells if there are any. */
  private static void spread(Study s, int cells, int perArm, int clusters, Unit unit) {
    double[] shocks = s.doubles(Math.max(1, clusters), -1, 1).toArray();
    for (int i = 0; i < 2 * cells * perArm; i++) {
      int c = clusters == 0 ? 0 : i % clusters;
      s.unit("c w G", c, s.nextDouble(0.5, 2), clusters == 0 ? i / 2 % cells : s.nextInt(cells));
      unit.draw(i % 2, clusters == 0 ? 0 : shocks[c]);
    }
  }

  /** Adds a unit's other columns, given its arm and its cluster's shock between -1 and 1. */
  private interface Unit {
    void draw(int arm, double shock);
  }

  /** The treatment changes nothing, so every cell's lower bound is at its kink. */
  private static void kinks(Study s, int cells, int perArm, double risk, int clusters) {
    spread(s, cells, perArm, clusters, (arm, shock) -> s.unit("D Y", arm, s.coin(risk + 0.25 * shock)));
  }

  private static void takeUp(Study s, int cells, int perArm, double compliers, int clusters) {
    spread(s, cells, perArm, clusters, (arm, shock) -> {
      int d = s.coin(0.3 + compliers * arm + 0.1 * shock);
      s.unit("Z D Y", arm, d, s.coin(0.4 + 0.2 * d + 0.15 * shock));
    });
  }

  /** Four in five of the treated are seen. */
  private static void lee(Study s, int cells, int perArm, double controlsSeen, int clusters) {
    spread(s, cells, perArm, clusters, (arm, shock) -> s.unit("D S Y", arm, s.coin(arm == 0 ? controlsSeen : 0.8), (1 + 0.4 * shock) * s.nextExponential()));
  }

  private static void chosen(Study s, int cells, int units) {
    for (int i = 0; i < units; i++) {
      int d = s.coin(0.2);
      s.unit("G D Y", s.nextInt(cells), d, s.coin(0.4 + 0.2 * d));
    }
  }

  private static void confounded(Study s, boolean real) {
    for (int i = 0; i < 400; i++) {
      double x = s.nextGaussian();
      int d = s.coin(1 / (1 + Math.exp(0.5 - 0.6 * x)));
      s.unit("x D Y", x, d, real ? 0.5 * (x + d) + s.nextGaussian() : s.coin((x > 0 ? 0.12 : 0.04) * (1 + d)));
    }
  }

  private static void unconfounded(Study s) {
    for (int i = 0; i < 400; i++) {
      s.unit("x D Y", s.nextGaussian(), s.coin(0.5), s.coin(0.2));
    }
  }

  private static Answer answer(Plan plan, Design design, int replication) {
    for (long seed = replication; ; seed += 1_000_000) {
      Study study = new Study(seed);
      design.draw.accept(study);
      try {
        return plan.run(study.columns).answers().get(0);
      } catch (BracketException refused) {
        if (!refused.getMessage().contains("every covariate cell needs every arm")) {
          throw refused;
        }
      }
    }
  }

  /** The error rate, the share of samples that refute the model, and the median width. */
  private static String measure(Design design, int replications) {
    Plan plan = Plan.parse(Path.of("simulated.bracket"), "edition 2\n" + design.plan);
    int errors = 0;
    int missing = 0;
    int refuted = 0;
    List<Double> widths = new ArrayList<>();
    for (int i = 0; i < replications; i++) {
      Answer q = answer(plan, design, i);
      double lower = q.number("interval.lower").orElse(Double.NaN);
      double upper = q.number("interval.upper").orElse(Double.NaN);
      double p = q.number("p_value").orElse(Double.NaN);
      errors += p > 0.05 || (lower <= design.truth && design.truth <= upper) ? 0 : 1;
      missing += Double.isNaN(p) && Double.isNaN(lower) ? 1 : 0;
      refuted += q.number("nearest.model_test.p_value").isPresent() ? 1 : 0;
      if (!Double.isNaN(lower)) {
        widths.add(upper - lower);
      }
    }
    widths.sort(null);
    return String.format(Locale.ROOT, "%.3f%s | %.2f | %s", (double) errors / replications,
        missing == 0 ? "" : String.format(Locale.ROOT, " (%.3f)", (double) missing / replications), (double) refuted / replications,
        widths.isEmpty() ? "" : String.format(Locale.ROOT, "%.3g", widths.get(widths.size() / 2)));
  }

  public static void main(String[] arguments) {
    System.out.println("| design | error (no answer) | refuted | width |\n|---|---|---|---|");
    for (List<Design> designs : List.of(effects(), selection(), observational(), orders(), quantiles())) {
      for (Design design : designs) {
        if (arguments.length == 1 || Arrays.stream(arguments).skip(1).anyMatch(design.name::contains)) {
          System.out.println("| " + design.name + " | " + measure(design, Integer.parseInt(arguments[0])) + " |");
        }
      }
    }
  }
}
