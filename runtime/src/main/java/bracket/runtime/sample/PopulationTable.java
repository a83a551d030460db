package bracket.runtime.sample;

import bracket.compiler.model.Model;
import bracket.compiler.model.Observation;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.data.Dataset;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Numbers;
import bracket.runtime.table.DataError;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checks that a table of probabilities is one: it sums to one in each arm, or over all of them. */
final class PopulationTable {
  private static final double ROUNDING = 0.02;

  private PopulationTable() {}

  static void check(Model model, Sample sample, Dataset dataset, List<String> warnings) {
    double[] sizes = sample.armSizes();
    Observation observation = sample.graph().observation();
    for (int table = 0; table < observation.samples().size(); table++) {
      int own = table;
      check(
          model,
          IntStream.range(0, sizes.length)
              .filter(arm -> observation.sampleOf(arm) == own)
              .mapToDouble(arm -> sizes[arm])
              .toArray(),
          dataset.name(),
          dataset.summary().bySample().get(table),
          !sample.graph().randomized().isEmpty()
              && observation.showsArmShare(observation.arm(table, 0)),
          warnings);
    }
  }

  private static void check(
      Model model,
      double[] sizes,
      String file,
      DataSummary summary,
      boolean givesArmShares,
      List<String> warnings) {
    String whose = summary.name() == null ? "" : " of '" + summary.name() + "'";
    double jointError = Math.abs(Arrays.stream(sizes).sum() - 1);
    double armError = Arrays.stream(sizes).map(size -> Math.abs(size - 1)).max().orElseThrow();
    double error = Math.min(jointError, armError);
    boolean dropped = !summary.dropped().isEmpty();
    if (error > ROUNDING && !dropped) {
      throw new DataError(
          file,
          "the probabilities"
              + whose
              + " sum to "
              + Arrays.stream(sizes).mapToObj(Numbers::brief).collect(Collectors.joining(", "))
              + " by arm",
          "they must sum to 1 in each arm, or over the whole table; for numbers of units use"
              + " 'counts'");
    }
    if (error > Tolerance.NEGLIGIBLE) {
      warnings.add(
          "The probabilities"
              + whose
              + " used miss a sum of 1 by "
              + Numbers.brief(error)
              + ", and were rescaled within arms.");
    }
    if (sizes.length > 1
        && (armError < jointError || error > ROUNDING)
        && ((givesArmShares && model.needsArmShares()) || model.graph().hasCovariates())) {
      throw new DataError(
          file,
          (model.graph().hasCovariates()
                  ? "the plan has covariates, whose shares"
                  : "the plan uses realised values, whose means")
              + " need the arms' shares, but this table"
              + whose
              + " does not give them",
          "give joint probabilities that sum to 1 over the whole table");
    }
  }
}
