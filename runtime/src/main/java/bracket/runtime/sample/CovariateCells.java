package bracket.runtime.sample;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Limits;
import bracket.compiler.model.Variable;
import bracket.runtime.data.Dataset;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** A sample's blocks: which one each row is in, what they weigh, and whether each has every arm. */
public final class CovariateCells {
  private static final int LISTED = 5;

  private CovariateCells() {}

  /**
   * The domain of a covariate whose values the data list: numbers if they all are, or else labels.
   */
  static Domain domain(Variable covariate, Dataset dataset) {
    List<String> found = dataset.categories(covariate);
    double[] numbers = found.stream().mapToDouble(Spelling::number).toArray();
    Domain domain = new Domain.Numbers(numbers);
    return Arrays.stream(numbers).allMatch(Double::isFinite) && domain.labels().equals(found)
        ? domain
        : new Domain.Labels(found);
  }

  static int[] blocks(Graph graph, Dataset dataset) {
    int[] blocks = new int[dataset.rows()];
    for (Variable covariate : graph.covariates()) {
      double[] column = dataset.column(covariate);
      List<String> labels = covariate.domain().labels();
      int[] listed = dataset.categories(covariate).stream().mapToInt(labels::indexOf).toArray();
      for (int row = 0; row < blocks.length; row++) {
        blocks[row] =
            blocks[row] * covariate.size()
                + (covariate.isReal()
                    ? covariate.domain().levelOf(column[row])
                    : listed.length > 0 ? listed[(int) column[row]] : (int) column[row]);
      }
    }
    return blocks;
  }

  /** The weight of each arm in each block. */
  private static double[][] masses(Sample sample) {
    Graph graph = sample.graph();
    double[][] masses = new double[graph.blocks().count()][graph.arms()];
    for (int row = 0; row < sample.rows(); row++) {
      masses[graph.blockOf(sample.cells()[row])][sample.arm(row)] +=
          sample.counts()[row] * sample.weights()[row];
    }
    return masses;
  }

  /** Each arm's share within each block; equal ones in a block without units. */
  public static double[][] armShares(Sample sample) {
    double[][] shares = masses(sample);
    for (double[] arms : shares) {
      double total = sum(arms);
      for (int arm = 0; arm < arms.length; arm++) {
        arms[arm] = total == 0 ? 1.0 / arms.length : arms[arm] / total;
      }
    }
    return shares;
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** See {@link Sample#shares}. Any adjustment is made within each block. */
  static double[] shares(Sample sample) {
    double[][] masses = masses(sample);
    double total = Arrays.stream(masses).mapToDouble(CovariateCells::sum).sum();
    double[] shares = new double[sample.rows()];
    sample
        .rowsByBlock()
        .forEach(
            (block, rows) -> {
              double share = sum(masses[block]) / total;
              double[] within = share == 0 ? new double[rows.length] : sample.block(rows).shares();
              boolean lacksArm =
                  share > 0 && Arrays.stream(masses[block]).anyMatch(mass -> mass == 0);
              for (int i = 0; i < rows.length; i++) {
                shares[rows[i]] = lacksArm ? Double.NaN : share * within[i];
              }
            });
    return shares;
  }

  /** Refuses a covariate's values if they make too many blocks. */
  static void checkSize(Graph graph, Variable listed, String file) {
    long blocks =
        graph.covariates().stream()
            .mapToLong(v -> v.name().equals(listed.name()) ? listed.size() : v.size())
            .reduce(1, (a, b) -> Math.min(Integer.MAX_VALUE, a * b));
    long most = Math.min(Limits.BLOCKS, Limits.CELLS / graph.withinBlock().allCells());
    if (blocks > most) {
      throw new DataError(
          file,
          String.format(
              Locale.ROOT,
              "the covariates have %,d combinations of values, and the limit for this model is %,d",
              blocks,
              most),
          "merge values or use bins; for many small blocks, such as pairs, use 'adjust for"
              + " factor(COLUMN)' instead");
    }
  }

  /** Refuses a block that has units, but none in some arm. */
  static void checkArms(Sample sample, String file) {
    Graph graph = sample.graph();
    double[][] masses = masses(sample);
    List<String> lacking = new ArrayList<>();
    BitSet incomplete = new BitSet();
    for (int block = 0; block < masses.length; block++) {
      for (int arm = 0; arm < graph.arms() && sum(masses[block]) > 0; arm++) {
        if (masses[block][arm] == 0 && !incomplete.get(block)) {
          incomplete.set(block);
          lacking.add("no unit with " + graph.blocks().name(block) + " has " + graph.armName(arm));
        }
      }
    }
    if (!lacking.isEmpty()) {
      double units =
          IntStream.range(0, sample.rows())
              .filter(row -> incomplete.get(graph.blockOf(sample.cells()[row])))
              .mapToDouble(row -> sample.counts()[row])
              .sum();
      throw new DataError(
          file,
          String.join("; ", lacking.subList(0, Math.min(LISTED, lacking.size())))
              + (lacking.size() > LISTED
                  ? "; and so in " + (lacking.size() - LISTED) + " more cells"
                  : ""),
          String.format(
                      Locale.ROOT,
                      "every covariate cell needs every arm, and %s %,.0f of the %,.0f units. The"
                          + " choices:%n",
                      lacking.size() == 1 ? "this one holds" : "these hold",
                      units,
                      sample.units())
                  .strip()
              + "\n"
              + "  - merge it with a neighbour, in the covariate's 'from' or with coarser bins\n"
              + "  - leave it out with 'where', so that the results concern the other units\n"
              + "  - use 'adjust for factor(COLUMN)' instead of the covariate, which weights the"
              + " cells differently");
    }
  }

  /**
   * What the adjustment does within the blocks; refuses one in which it leaves an arm unidentified.
   */
  static List<String> checkAdjustment(Sample sample, String file) {
    Set<String> warnings = new LinkedHashSet<>();
    sample
        .rowsByBlock()
        .forEach(
            (block, rows) -> {
              Sample own = sample.block(rows);
              AdjustmentNotes notes =
                  new AdjustmentNotes(own, Objects.requireNonNull(own.adjustment()));
              String where = sample.graph().blocks().name(block);
              if (Arrays.stream(own.probabilities()).anyMatch(Double::isNaN)) {
                throw notes.failure(file + ", where " + where);
              }
              notes.warnings().stream()
                  .filter(warning -> warnings.size() < LISTED)
                  .forEach(warning -> warnings.add("Where " + where + ": " + warning));
            });
    return List.copyOf(warnings);
  }
}
