import bracket.api.Plan;
import bracket.compiler.estimates.SignTest;
import bracket.runtime.estimates.SignProcedure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Counts the sign tests' rejections on simulated data.
 *
 * <pre>
 * normal REPLICATIONS CORRELATION,MEAN,MEAN ...   a line each: every method's count
 * data REPLICATIONS DESIGN,EFFECT ...             a line each: rejections, and tests with no answer
 * </pre>
 */
public final class SignSimulation {
  private static final String CONTRASTS =
      """
      estimate a: mean(y | g == 0 and z == 1) - mean(y | g == 0 and z == 0)
      estimate b: mean(y | g == 1 and z == 1) - mean(y | g == 1 and z == 0)
      test t: same_sign(a, b)
      """;
  private static final String MEANS =
      """
      estimate a: mean(y)
      estimate b: mean(x)
      """;
  private static final String COMPLIERS =
      """
      instrument z in {0, 1}
      treatment d(z) in {0, 1}
      outcome y(d) in {0, 1}
      assume no_defiers: d(1) >= d(0)
      bound late: E[y(1) - y(0) | d(1) > d(0)]
      estimate b: mean(d | z == 0) - mean(d | z == 1)
      test t: same_sign(late, b)
      inference { intervals none }
      """;

  public static void main(String[] arguments) {
    int replications = Integer.parseInt(arguments[1]);
    for (int i = 2; i < arguments.length; i++) {
      String[] cell = arguments[i].split(",");
      System.out.println(
          arguments[0].equals("normal")
              ? normal(replications, cell, i)
              : data(replications, cell[0], Double.parseDouble(cell[1]), i));
    }
  }

  private static String normal(int replications, String[] cell, int seed) {
    double rho = Double.parseDouble(cell[0]);
    SplittableRandom random = new SplittableRandom(seed);
    double[][] t = new double[replications][];
    for (int i = 0; i < replications; i++) {
      double shared = random.nextGaussian();
      double other = rho * shared + Math.sqrt(1 - rho * rho) * random.nextGaussian();
      t[i] =
          new double[] {Double.parseDouble(cell[1]) + shared, Double.parseDouble(cell[2]) + other};
    }
    List<String> counts = new ArrayList<>();
    for (SignTest.Rule rule : SignTest.Rule.values()) {
      SignProcedure procedure = new SignProcedure(rule, 0.05, rho);
      counts.add(
          String.valueOf(
              IntStream.range(0, replications)
                  .parallel()
                  .filter(i -> procedure.rejects(t[i][0], t[i][1]))
                  .count()));
    }
    return String.join(" ", counts);
  }

  private static String data(int replications, String design, double effect, int seed) {
    String text =
        switch (design) {
          case "correlated" -> MEANS + "test t: same_sign(a, b)";
          case "trimmed" ->
              MEANS
                  + "test t: same_sign(a, b, correlation: trimmed_bootstrap)\n"
                  + "inference { draws 200 }";
          case "clusters100", "clusters20" -> "data { cluster c }\n" + CONTRASTS;
          case "weighted" -> "data { weights w }\n" + CONTRASTS;
          case "bound" -> COMPLIERS;
          default -> CONTRASTS;
        };
    Plan plan = Plan.parse(Path.of("simulated.bracket"), text);
    List<String> answers =
        IntStream.range(0, replications)
            .parallel()
            .mapToObj(i -> sample(design, effect, new SplittableRandom(1_000_003L * seed + i)))
            .map(
                columns ->
                    plan.run(columns).answer("t", "baseline").orElseThrow().number("p_value"))
            .map(p -> p.isEmpty() ? "none" : p.getAsDouble() <= 0.05 ? "reject" : "keep")
            .toList();
    return answers.stream().filter("reject"::equals).count()
        + " "
        + answers.stream().filter("none"::equals).count();
  }

  /** The first parameter is {@code effect}, and the second is negative or, if correlated, zero. */
  private static Map<String, List<Double>> sample(
      String design, double effect, SplittableRandom random) {
    Map<String, List<Double>> columns = new HashMap<>();
    int units = 400;
    int size = design.equals("clusters20") ? 20 : design.matches("clusters100|ignored") ? 4 : 1;
    double shock = 0;
    for (int unit = 0; unit < units; unit++) {
      int cluster = unit / size;
      double z = cluster % 2;
      double g = cluster / 2 % 2;
      shock = unit % size == 0 ? random.nextGaussian() : shock;
      double noise = (shock + random.nextGaussian()) / Math.sqrt(2);
      Map<String, Double> row;
      if (design.matches("correlated|trimmed")) {
        double own = Math.sqrt(1 - 0.95 * 0.95) * random.nextGaussian();
        row = Map.of("y", effect + noise, "x", -effect - 0.95 * noise + own);
      } else if (design.equals("bound")) {
        double type = random.nextDouble();
        double d = type < 0.15 ? 1 : type < 0.35 ? 0 : z;
        row = Map.of("z", z, "d", d, "y", random.nextDouble() < 0.4 + effect * d ? 1.0 : 0.0);
      } else {
        double y = z * (g == 0 ? effect : -2) + noise;
        row = Map.of("z", z, "g", g, "y", y, "c", 1.0 * cluster, "w", random.nextDouble(0.2, 3));
      }
      row.forEach(
          (name, value) -> columns.computeIfAbsent(name, n -> new ArrayList<>()).add(value));
    }
    return columns;
  }
}
