package bracket.runtime.sample;

import bracket.compiler.model.Model;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.data.Dataset;
import bracket.runtime.results.Numbers;
import bracket.runtime.table.DataError;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Checks that a table of probabilities is one: it sums to one in each arm, or over all of them. */
final class PopulationTable {
  private static final double ROUNDING = 0.02;

  private PopulationTable() {}

  static void check(Model model, Sample sample, Dataset dataset, List<String> warnings) {
    double[] sizes = sample.armSizes();
    double jointError = Math.abs(Arrays.stream(sizes).sum() - 1);
    double armError = Arrays.stream(sizes).map(size -> Math.abs(size - 1)).max().orElseThrow();
    double error = Math.min(jointError, armError);
    boolean dropped = !dataset.summary().dropped().isEmpty();
    if (error > ROUNDING && !dropped) {
      throw new DataError(
          dataset.name(),
          "the probabilities sum to "
              + Arrays.stream(sizes).mapToObj(Numbers::brief).collect(Collectors.joining(", "))
              + " by arm",
          "they must sum to 1 in each arm, or over the whole table; for numbers of units use"
              + " 'counts'");
    }
    if (error > Tolerance.NEGLIGIBLE) {
      warnings.add(
          "The probabilities used miss a sum of 1 by "
              + Numbers.brief(error)
              + ", and were rescaled within arms.");
    }
    if (sizes.length > 1
        && (armError < jointError || error > ROUNDING)
        && (model.needsArmShares() || model.graph().hasCovariates())) {
      throw new DataError(
          dataset.name(),
          (model.graph().hasCovariates()
                  ? "the plan has covariates, whose shares"
                  : "the plan uses realised values, whose means")
              + " need the arms' shares, but this table does not give them",
          "give joint probabilities that sum to 1 over the whole table");
    }
  }
}
