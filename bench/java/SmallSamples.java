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
 * Error rates of the default tests and intervals in small, clustered, thin and skewed samples. The
 * arguments are the editions (such as 1,2), the replications, and optionally words that a design's
 * name must hold. An interval that is missing or empty counts as an error.
 */
public final class SmallSamples {
  private static final String TRIAL = "randomized treatment D in {0, 1}\n";
  private static final String REAL = "outcome Y(D) in real\n";
  private static final String BINARY = "outcome Y(D) in {0, 1}\n";
  private static final String EFFECT = "bound q: E[Y(1) - Y(0)]\n";
  private static final String TAKE_UP =
      "instrument Z in {0, 1}\ntreatment D(Z) in {0, 1}\nassume a: D(1) >= D(0)\n";
  private static final String COMPLIERS = "bound q: E[Y(1) - Y(0) | D(1) > D(0)]\n";
  private static final String LEE =
      TRIAL
          + "selection S(D) in {0, 1}\n"
          + REAL
          + "assume a: S(1) >= S(0)\nbound q: E[Y(1) - Y(0) | S(0) == 1]\n";
  private static final String MEDIATION =
      TRIAL
          + "mediator M(D) in {0, 1}\noutcome Y(D, M) in 1..5\nassume a: M(1) >= M(0)\n"
          + "test q: full_mediation(M)\n";
  private static final String IGNORABLE =
      "treatment D in {0, 1}\ncovariates X from x\nassume a: ignorable D given X\n";
  private static final String CLUSTERS = "data { cluster g }\n";
  private static final String THREE = "randomized treatment D in 0..2\n";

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

    double lognormal(double sigma) {
      return Math.exp(sigma * nextGaussian() - sigma * sigma / 2);
    }

    int clusterSize(double sigma) {
      return (int) Math.max(3, Math.round(30 * lognormal(sigma)));
    }

    /** Six in ten comply, and one in ten always takes the treatment. */
    int takeUp(int arm, double shift) {
      return coin(0.1 + 0.6 * arm + shift);
    }
  }

  private SmallSamples() {}

  private static List<Design> designs() {
    List<Design> all = new ArrayList<>();
    for (int count : new int[] {20, 40}) {
      all.add(
          new Design(
              "mediation test, " + count + " unequal clusters",
              CLUSTERS + MEDIATION,
              Double.NaN,
              s -> mediation(s, count)));
    }
    all.add(
        new Design(
            "mediation test, arms of 50 and 300",
            MEDIATION,
            Double.NaN,
            SmallSamples::thinMediation));
    all.add(
        new Design(
            "compliers, 20 unequal clusters",
            CLUSTERS + TAKE_UP + BINARY + COMPLIERS,
            0.15,
            s -> clusteredTakeUp(s, false)));
    all.add(
        new Design(
            "compliers, real outcome, 20 clusters",
            CLUSTERS + TAKE_UP + REAL + COMPLIERS,
            0.15,
            s -> clusteredTakeUp(s, true)));
    all.add(
        new Design(
            "compliers, rare events, 50 an arm",
            TAKE_UP + BINARY + COMPLIERS,
            -0.02,
            SmallSamples::rareCompliers));
    all.add(
        new Design(
            "compliers, 50 pairs",
            "data { adjust for factor(b) }\n" + TAKE_UP + BINARY + COMPLIERS,
            0.15,
            SmallSamples::pairs));
    all.add(
        new Design(
            "compliers, real outcome, weak instrument",
            TAKE_UP + REAL + COMPLIERS,
            1,
            SmallSamples::weak));
    all.add(
        new Design(
            "one risk of 2.5%, 100 units",
            TRIAL + BINARY + "bound q: P[Y(1) == 1]\n",
            0.025,
            s -> risks(s, 100, 0.3, 100, 0.025)));
    all.add(
        new Design(
            "risks of 5%, arms of 50 and 2,000",
            TRIAL + BINARY + EFFECT, 0, s -> risks(s, 2000, 0.05, 50, 0.05)));
    all.add(
        new Design(
            "risks of 0.2% and 4%, 100 an arm",
            TRIAL + BINARY + EFFECT, 0.038, s -> risks(s, 100, 0.002, 100, 0.04)));
    all.add(
        new Design(
            "risks of 2%, 30 clusters",
            CLUSTERS + TRIAL + BINARY + EFFECT, 0, SmallSamples::rareClusters));
    all.add(
        new Design(
            "risks, lognormal weights, 60 an arm",
            "data { weights w }\n" + TRIAL + BINARY + EFFECT,
            0.1,
            s -> weighted(s, false)));
    all.add(
        new Design(
            "means, lognormal weights, 60 an arm",
            "data { weights w }\n" + TRIAL + REAL + EFFECT,
            0.1,
            s -> weighted(s, true)));
    all.add(
        new Design(
            "means, 8 of 24 clusters treated",
            CLUSTERS + TRIAL + REAL + EFFECT,
            0,
            s -> clusteredMeans(s, 24, 3, 0)));
    all.add(
        new Design(
            "means, 4 of 24 clusters treated",
            CLUSTERS + TRIAL + REAL + EFFECT,
            0,
            s -> clusteredMeans(s, 24, 6, 0)));
    all.add(
        new Design(
            "means, 24 clusters in 6 blocks",
            "data { cluster g; adjust for factor(b) }\n" + TRIAL + REAL + EFFECT,
            0,
            s -> clusteredMeans(s, 24, 2, 4)));
    all.add(
        new Design(
            "means, lognormal, arms of 30 and 300",
            TRIAL + REAL + EFFECT,
            0,
            SmallSamples::skewed));
    all.add(
        new Design(
            "three arms, risks, 24 clusters",
            CLUSTERS + THREE + BINARY + EFFECT,
            0,
            SmallSamples::threeArms));
    all.add(
        new Design(
            "three arms, means, 25 triples",
            "data { adjust for factor(b) }\n" + THREE + REAL + EFFECT,
            0,
            s -> blocks(s, 25, 1)));
    all.add(
        new Design(
            "three arms, means, 10 blocks of 6",
            "data { adjust for factor(b) }\n" + THREE + REAL + EFFECT,
            0,
            s -> blocks(s, 10, 2)));
    all.add(new Design("Lee bounds, equal attrition, 200 an arm", LEE, 0, s -> lee(s, 0.8, 0)));
    // The upper bound trims the lowest quarter of an exponential outcome, which adds log(4 / 3).
    all.add(
        new Design("Lee bounds, 60% and 80% seen", LEE, Math.log(4.0 / 3), s -> lee(s, 0.6, 0)));
    all.add(
        new Design(
            "Lee bounds, equal attrition, 20 clusters", CLUSTERS + LEE, 0, s -> lee(s, 0.8, 20)));
    all.add(
        new Design(
            "weighting, 20 clusters",
            CLUSTERS + IGNORABLE + REAL + EFFECT,
            0.5,
            s -> confounded(s, 20, 0.5, true)));
    all.add(
        new Design(
            "weighting, poor overlap, 200 units",
            IGNORABLE + REAL + EFFECT,
            0.5,
            s -> confounded(s, 0, 1, true)));
    all.add(
        new Design(
            "weighting, risks of 3%, 200 units",
            IGNORABLE + BINARY + "bound q: P[Y(1) == 1]\n",
            0.03,
            s -> confounded(s, 0, 0.5, false)));
    all.add(
        new Design(
            "sign test, 12 clusters",
            CLUSTERS
                + "estimate a: mean(Y | D == 1) - mean(Y | D == 0)\n"
                + "estimate b: mean(Y) + 10\n"
                + "test q: same_sign(a, b)\n",
            Double.NaN,
            s -> clusteredMeans(s, 12, 3, 0)));
    all.add(
        new Design(
            "worst-case bounds, 2% attrition, 100 an arm",
            TRIAL + "selection S(D) in {0, 1}\noutcome Y(D) in [-10, 10]\nbound q: E[Y(1)]\n",
            -0.2,
            SmallSamples::rareAttrition));
    return all;
  }

  /** Each cluster tilts the ten cells in its own way, and the treatment changes nothing. */
  private static void mediation(Study s, int count) {
    for (int g = 0; g < count; g++) {
      double[] tilts = IntStream.range(0, 10).mapToDouble(cell -> s.lognormal(0.7)).toArray();
      for (int i = s.clusterSize(0.7); i > 0; i--) {
        cell(s, g, g % 2, tilts);
      }
    }
  }

  private static void thinMediation(Study s) {
    double[] falling = IntStream.range(0, 10).mapToDouble(cell -> Math.pow(0.75, cell)).toArray();
    IntStream.range(0, 350).forEach(i -> cell(s, i, i < 50 ? 0 : 1, falling));
  }

  private static void cell(Study s, int cluster, int arm, double[] weights) {
    double left = s.nextDouble() * Arrays.stream(weights).sum() - weights[0];
    int cell = 0;
    while (left > 0 && cell < weights.length - 1) {
      left -= weights[++cell];
    }
    s.unit("g D M Y", cluster, arm, cell / 5, 1 + cell % 5);
  }

  private static void clusteredTakeUp(Study s, boolean real) {
    for (int g = 0; g < 20; g++) {
      double shift = s.nextDouble(-0.1, 0.1);
      double shock = s.nextDouble(-0.25, 0.25);
      for (int i = s.clusterSize(0.8); i > 0; i--) {
        int d = s.takeUp(g % 2, shift);
        double mean = 0.35 + 0.15 * d + shock;
        s.unit("g Z D Y", g, g % 2, d, real ? mean + s.nextGaussian() / 2 : s.coin(mean));
      }
    }
  }

  private static void rareCompliers(Study s) {
    for (int i = 0; i < 100; i++) {
      int d = i % 2 * s.coin(0.7);
      s.unit("Z D Y", i % 2, d, s.coin(0.03 - 0.02 * d));
    }
  }

  private static void pairs(Study s) {
    for (int i = 0; i < 100; i++) {
      int d = s.takeUp(i % 2, 0);
      s.unit("b Z D Y", i / 2, i % 2, d, s.coin(0.2 + 0.005 * (i / 2) + 0.15 * d));
    }
  }

  /** One unit in ten complies, and those who always take the treatment have higher outcomes. */
  private static void weak(Study s) {
    for (int i = 0; i < 600; i++) {
      double reluctance = s.nextDouble();
      int d = reluctance < 0.3 + 0.1 * (i % 2) ? 1 : 0;
      s.unit("Z D Y", i % 2, d, d - 3 * reluctance + s.nextGaussian());
    }
  }

  private static void risks(Study s, int controls, double risk, int treated, double treatedRisk) {
    for (int i = 0; i < controls + treated; i++) {
      s.unit("D Y", i < controls ? 0 : 1, s.coin(i < controls ? risk : treatedRisk));
    }
  }

  private static void rareClusters(Study s) {
    for (int g = 0; g < 30; g++) {
      double risk = 0.02 * s.lognormal(1);
      for (int i = s.clusterSize(0.5); i > 0; i--) {
        s.unit("g D Y", g, g % 3 == 0 ? 1 : 0, s.coin(risk));
      }
    }
  }

  private static void weighted(Study s, boolean real) {
    for (int i = 0; i < 120; i++) {
      double mean = 0.15 + 0.1 * (i % 2);
      s.unit("w D Y", s.lognormal(1), i % 2, real ? mean + s.nextGaussian() : s.coin(mean));
    }
  }

  /** One cluster in {@code every} is treated; blocks, if any, hold {@code perBlock} clusters. */
  private static void clusteredMeans(Study s, int count, int every, int perBlock) {
    for (int g = 0; g < count; g++) {
      int block = perBlock == 0 ? 0 : g / perBlock;
      double level = block + 0.4 * s.nextGaussian();
      for (int i = s.clusterSize(0.6); i > 0; i--) {
        s.unit("g b D Y", g, block, g % every == 0 ? 1 : 0, level + s.nextGaussian());
      }
    }
  }

  private static void rareAttrition(Study s) {
    IntStream.range(0, 200).forEach(i -> s.unit("D S Y", i % 2, s.coin(0.98), s.nextDouble(-1, 1)));
  }

  private static void skewed(Study s) {
    IntStream.range(0, 330).forEach(i -> s.unit("D Y", i < 30 ? 1 : 0, s.lognormal(1)));
  }

  private static void threeArms(Study s) {
    for (int g = 0; g < 24; g++) {
      double risk = s.nextDouble(0.1, 0.6);
      for (int i = s.clusterSize(0.6); i > 0; i--) {
        s.unit("g D Y", g, g % 3, s.coin(risk));
      }
    }
  }

  private static void blocks(Study s, int count, int perArm) {
    for (int b = 0; b < count; b++) {
      double level = s.nextGaussian();
      for (int i = 0; i < 3 * perArm; i++) {
        s.unit("b D Y", b, i % 3, level + s.nextGaussian());
      }
    }
  }

  /** Four in five of the treated are seen. Clusters, if any, scale their outcomes. */
  private static void lee(Study s, double controlsSeen, int clusters) {
    int groups = clusters == 0 ? 400 : clusters;
    for (int g = 0; g < groups; g++) {
      double scale = clusters == 0 ? 1 : s.lognormal(0.3);
      for (int i = clusters == 0 ? 1 : s.clusterSize(0.6); i > 0; i--) {
        s.unit(
            "g D S Y",
            g,
            g % 2,
            s.coin(g % 2 == 0 ? controlsSeen : 0.8),
            scale * s.nextExponential());
      }
    }
  }

  /**
   * The log odds of treatment rise by {@code slope} with x. Clusters, if any, differ in their
   * effects.
   */
  private static void confounded(Study s, int clusters, double slope, boolean real) {
    for (int g = 0; g < Math.max(1, clusters); g++) {
      double effect = clusters == 0 ? 0.5 : 0.5 + 0.8 * s.nextGaussian();
      for (int i = clusters == 0 ? 200 : 20; i > 0; i--) {
        double x = s.nextGaussian();
        int d = s.coin(1 / (1 + Math.exp(-slope * x)));
        s.unit("g x D Y", g, x, d, real ? 0.5 * x + effect * d + s.nextGaussian() : s.coin(0.03));
      }
    }
  }

  /** The error rate, then for intervals their median width. */
  private static String measure(Design design, String edition, int replications) {
    Plan plan =
        Plan.parse(
            Path.of("simulated.bracket"),
            "edition " + edition + "\ninference { draws 100 }\n" + design.plan);
    int errors = 0;
    int missing = 0;
    List<Double> widths = new ArrayList<>();
    for (int i = 0; i < replications; i++) {
      Study study = new Study(i);
      design.draw.accept(study);
      Answer q =
          plan.run(study.columns).answers().stream()
              .filter(answer -> answer.name().equals("q"))
              .findFirst()
              .orElseThrow();
      double lower = q.number("interval.lower").orElse(Double.NaN);
      double upper = q.number("interval.upper").orElse(Double.NaN);
      double p = q.number("p_value").orElse(Double.NaN);
      errors += p > 0.05 || (lower <= design.truth && design.truth <= upper) ? 0 : 1;
      missing += Double.isNaN(p) && Double.isNaN(lower) ? 1 : 0;
      if (!Double.isNaN(lower)) {
        widths.add(upper - lower);
      }
    }
    widths.sort(null);
    return String.format(
        Locale.ROOT,
        "%.3f%s | %s",
        (double) errors / replications,
        missing == 0 ? "" : String.format(Locale.ROOT, " (%.3f)", (double) missing / replications),
        widths.isEmpty() ? "" : String.format(Locale.ROOT, "%.3g", widths.get(widths.size() / 2)));
  }

  public static void main(String[] arguments) {
    List<String> editions = List.of(arguments[0].split(","));
    System.out.println(
        "| design |"
            + String.join(
                "",
                editions.stream()
                    .map(e -> " edition " + e + ": error (no answer) | width |")
                    .toList()));
    System.out.println("|---|" + "---|---|".repeat(editions.size()));
    for (Design design : designs()) {
      if (arguments.length == 2
          || Arrays.stream(arguments).skip(2).anyMatch(design.name::contains)) {
        List<String> cells =
            editions.stream()
                .map(edition -> measure(design, edition, Integer.parseInt(arguments[1])))
                .toList();
        System.out.println("| " + design.name + " | " + String.join(" | ", cells) + " |");
      }
    }
  }
}
