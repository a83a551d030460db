package bracket.runtime.weighting;

import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.PotentialMean;
import bracket.runtime.results.ProgramFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Writes a bound as the linear programs of Huber and Lafférs (2022, Appendix A), side by side: for
 * each mean, weights that sum to one and lie between t times their least and t times their
 * greatest.
 */
final class CharnesCooper {
  private final List<ProgramFile.Constraint> rows = new ArrayList<>();
  private final List<ProgramFile.Unknown> columns = new ArrayList<>();

  private CharnesCooper() {}

  static ProgramFile of(
      String name, List<String> comments, List<Arm> arms, Query query, boolean upper) {
    CharnesCooper program = new CharnesCooper();
    Contrast target = query.target();
    for (PotentialMean mean : target.means()) {
      program.add(
          mean,
          target.multiple(mean),
          arms.get(mean.arm()).of(mean),
          query.entropies().get(mean.arm()));
    }
    if (target.constant() != 0) {
      int[] row = {program.row("constant", true, 1)};
      program.columns.add(new ProgramFile.Unknown("one", target.constant(), row, new double[] {1}));
    }
    return new ProgramFile(name, comments, false, upper, program.rows, program.columns);
  }

  /** The treatment's arm and the mediators', such as {@code 10}, and any arm that it is given. */
  static String tag(PotentialMean mean) {
    return ""
        + mean.arm()
        + (mean.isCrossed() ? 1 - mean.arm() : mean.arm())
        + (mean.among() == PotentialMean.EVERYONE ? "" : "given" + mean.among());
  }

  private void add(PotentialMean mean, double multiple, Arm arm, ArmEntropies entropy) {
    String tag = tag(mean);
    double[] low = arm.weights(mean.isCrossed(), entropy, false);
    double[] high = arm.weights(mean.isCrossed(), entropy, true);
    int total = row("total" + tag, true, 1);
    Map<Integer, Double> scale = new TreeMap<>();
    for (int i = 0; i < arm.rows(); i++) {
      String unit = tag + "." + (i + 1);
      int floor = row("floor" + unit, false, 0);
      scale.put(floor, arm.mass[i] * low[i]);
      int[] places = {total, floor};
      if (Double.isFinite(high[i])) {
        places = new int[] {total, floor, row("ceiling" + unit, false, 0)};
        scale.put(places[2], -arm.mass[i] * high[i]);
      }
      columns.add(
          new ProgramFile.Unknown(
              "w" + unit,
              multiple * arm.outcomes[i],
              places,
              Arrays.copyOf(new double[] {1, -1, 1}, places.length)));
    }
    scale.values().removeIf(value -> value == 0);
    columns.add(
        new ProgramFile.Unknown(
            "t" + tag,
            0,
            scale.keySet().stream().mapToInt(row -> row).toArray(),
            scale.values().stream().mapToDouble(value -> value).toArray()));
  }

  private int row(String name, boolean isEquality, double bound) {
    rows.add(new ProgramFile.Constraint(name, isEquality, bound));
    return rows.size() - 1;
  }
}
