package bracket.runtime.sample;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ObservedDistribution;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sample's rows in groups of neighbouring outcomes, so that programs on a reweighted sample cost
 * little however many rows it has. Such programs only suggest dual prices, which are then applied
 * to the rows themselves.
 */
public final class GroupedRows {
  /**
   * The most groups in a cell. They are finest in the tails, where a trimmed mean moves fastest.
   */
  private static final int GROUPS = 256;

  /** An occupied cell keeps this share at least, so that a program gives it a price. */
  private static final double TRACE = Tolerance.CANCELLED;

  private final Sample sample;
  private final int[] groupOf;
  private final int[] cells;
  private final double[][] least;
  private final double[][] greatest;

  /** Unless it is {@code coarse}, or with several real outcomes, each row is a group. */
  public GroupedRows(Sample sample, boolean coarse) {
    this.sample = sample;
    double[][] outcomes = sample.outcomes();
    groupOf =
        coarse && outcomes[0].length == 1
            ? byQuantiles()
            : IntStream.range(0, sample.rows()).toArray();
    int groups = Arrays.stream(groupOf).max().orElseThrow() + 1;
    cells = new int[groups];
    least = new double[groups][];
    greatest = new double[groups][];
    for (int row = 0; row < groupOf.length; row++) {
      int group = groupOf[row];
      cells[group] = sample.cells()[row];
      if (outcomes[row].length == 0) {
        continue;
      }
      least[group] =
          least[group] == null || outcomes[row][0] < least[group][0] ? outcomes[row] : least[group];
      greatest[group] =
          greatest[group] == null || outcomes[row][0] > greatest[group][0]
              ? outcomes[row]
              : greatest[group];
    }
  }

  private int[] byQuantiles() {
    int allCells = sample.graph().allCells();
    int[] cellOf = sample.cells();
    int[] sizes = new int[allCells];
    Arrays.stream(cellOf).forEach(cell -> sizes[cell]++);
    double[][] tops = Arrays.stream(sizes).mapToObj(double[]::new).toArray(double[][]::new);
    for (int row = cellOf.length - 1; row >= 0; row--) {
      tops[cellOf[row]][--sizes[cellOf[row]]] = sample.outcomes()[row][0];
    }
    int[] first = new int[allCells + 1];
    for (int cell = 0; cell < allCells; cell++) {
      double[] sorted = tops[cell];
      Arrays.sort(sorted);
      tops[cell] =
          (sorted.length <= GROUPS
                  ? Arrays.stream(sorted)
                  : IntStream.rangeClosed(0, GROUPS)
                      .mapToDouble(
                          k ->
                              sorted[
                                  (int)
                                      Math.round(
                                          (sorted.length - 1)
                                              * (1 - StrictMath.cos(Math.PI * k / GROUPS))
                                              / 2)]))
              .distinct()
              .toArray();
      first[cell + 1] = first[cell] + tops[cell].length;
    }
    int[] groups = new int[cellOf.length];
    for (int row = 0; row < groups.length; row++) {
      int found = Arrays.binarySearch(tops[cellOf[row]], sample.outcomes()[row][0]);
      groups[row] = first[cellOf[row]] + (found >= 0 ? found : -found - 1);
    }
    return groups;
  }

  /**
   * The distribution in which each row has some share of its arm, made a proper one. Some empty
   * cells, whose outcomes are {@code unseen}, get a share too.
   */
  public ObservedDistribution distribution(
      double[] shares, Map<Integer, Double> unseen, double[] armShares) {
    if (sample.outcomes()[0].length == 0) {
      return ofCells(shares, unseen, armShares);
    }
    double[] masses = new double[cells.length];
    double[] excess = new double[cells.length];
    double[] cellMasses = new double[sample.graph().allCells()];
    for (int row = 0; row < shares.length; row++) {
      int group = groupOf[row];
      masses[group] += shares[row];
      excess[group] += shares[row] * (sample.outcomes()[row][0] - least[group][0]);
      cellMasses[cells[group]] += shares[row];
    }
    double[][] outcomes = least.clone();
    for (int group = 0; group < masses.length; group++) {
      if (greatest[group][0] > least[group][0] && masses[group] != 0) {
        outcomes[group] =
            new double[] {
              Math.min(
                  greatest[group][0], least[group][0] + Math.max(0, excess[group] / masses[group]))
            };
      }
      masses[group] = cellMasses[cells[group]] > TRACE ? masses[group] : TRACE;
    }
    ObservedDistribution proper = observed(masses, outcomes, unseen);
    if (proper.exact().isEmpty()) {
      // Negative shares have put some cell's mean outside its values.
      proper =
          observed(
              Arrays.stream(masses).map(mass -> Math.max(mass, TRACE)).toArray(), outcomes, unseen);
    }
    return new ObservedDistribution(proper.probabilities(), armShares, proper.exact());
  }

  /** Without real outcomes there are only the cells' probabilities to make proper. */
  private ObservedDistribution ofCells(
      double[] shares, Map<Integer, Double> unseen, double[] armShares) {
    double[] masses = new double[sample.graph().allCells()];
    for (int row = 0; row < shares.length; row++) {
      masses[cells[row]] += shares[row];
    }
    Arrays.stream(cells).forEach(cell -> masses[cell] = Math.max(TRACE, masses[cell]));
    unseen.forEach((cell, share) -> masses[cell] = Math.max(TRACE, share));
    int perArm = sample.graph().cells();
    double[] totals = new double[armShares.length];
    IntStream.range(0, masses.length).forEach(cell -> totals[cell / perArm] += masses[cell]);
    Arrays.setAll(masses, cell -> masses[cell] / totals[cell / perArm]);
    return new ObservedDistribution(masses, armShares, Map.of());
  }

  private ObservedDistribution observed(
      double[] masses, double[][] outcomes, Map<Integer, Double> unseen) {
    double[] none = DoubleStream.generate(() -> Double.NaN).limit(outcomes[0].length).toArray();
    return new Sample(
            sample.graph(),
            IntStream.concat(Arrays.stream(cells), unseen.keySet().stream().mapToInt(cell -> cell))
                .toArray(),
            DoubleStream.concat(
                    Arrays.stream(masses),
                    unseen.values().stream().mapToDouble(share -> Math.max(TRACE, share)))
                .toArray(),
            DoubleStream.generate(() -> 1).limit(masses.length + unseen.size()).toArray(),
            new int[0],
            Stream.concat(Arrays.stream(outcomes), unseen.keySet().stream().map(cell -> none))
                .toArray(double[][]::new),
            null)
        .observed();
  }

  /**
   * A distribution with other probabilities of its cells, of which none that it has is left empty.
   */
  public static ObservedDistribution withTraces(
      ObservedDistribution observed, double[] probabilities) {
    double[] kept = new double[probabilities.length];
    Arrays.setAll(
        kept,
        cell -> observed.probabilities()[cell] > 0 ? Math.max(TRACE, probabilities[cell]) : 0);
    return observed.with(kept, observed.exact());
  }
}
