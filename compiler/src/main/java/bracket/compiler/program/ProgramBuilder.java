package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.types.ResponseTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The constraints {@code A q = p, q >= 0} on the shares of some admissible types, with a row for
 * each relaxed or probabilistic assumption, waiting for an objective (Bai et al. 2024, Appendix B).
 *
 * <p>The shares sum to one, so a constant in a row is a constant in every column. All rows but the
 * cells' are then homogeneous, and stay as they are under the Charnes-Cooper change of variables.
 */
public final class ProgramBuilder {
  /** The name of the column that holds the common share of the assumptions at their minimum. */
  public static final String RELAXATION = "relaxation";

  /** The name of the column that multiplies the data in a ratio's program. */
  public static final String SCALE = "scale";

  private final Assembler assembler;
  private final IdentifiedShares shares;
  private final List<Assumption> assumptions;
  private final List<Requirement> further = new ArrayList<>();

  ProgramBuilder(Assembler assembler, IdentifiedShares shares, List<Assumption> assumptions) {
    this.assembler = assembler;
    this.shares = shares;
    this.assumptions = assumptions;
  }

  /**
   * The most occupied cells that are solved for. Each arm past the first fills the factors of a
   * basis further.
   */
  public static int mostCells(Graph graph) {
    return graph.hasCovariates() || !graph.realOutcomes().isEmpty()
        ? mostCellsToRepeat(graph)
        : Math.max(1_800, (Program.ROWS - 100) / Math.max(1, graph.arms() - 1));
  }

  /**
   * The same for programs that are solved many times over. Simplex pivots grow with both cells and
   * arms.
   */
  private static int mostCellsToRepeat(Graph graph) {
    return Math.min(Program.DENSE_ROWS - 100, Math.max(520, 6_600 / graph.arms()));
  }

  /** Refuses data whose programs are too large to solve as often as sampling error needs. */
  public static void checkRepeatable(Graph graph, ObservedDistribution observed) {
    if (!graph.hasCovariates() && observed.occupiedCells() > mostCellsToRepeat(graph)) {
      throw new ModelTooLargeException(
          "with "
              + graph.arms()
              + " arms, tests and intervals take at most "
              + mostCellsToRepeat(graph)
              + " occupied cells");
    }
  }

  /** Refuses data that occupy too many cells, which can be told before anything is compiled. */
  public static void checkReach(Graph graph, ObservedDistribution observed) {
    long used = observed.occupiedCells();
    // With covariates the limit is on each block, and is checked as its program is made.
    if (used > mostCells(graph) && !graph.hasCovariates()) {
      throw new ModelTooLargeException(
          String.format(
              Locale.ROOT,
              "this model is beyond reach: it has %s response types and %,d occupied cells, and the"
                  + " limit with %d arms is %,d cells",
              ResponseTypes.describe(ResponseTypes.count(graph)),
              used,
              graph.arms(),
              mostCells(graph)));
    }
  }

  /** The shares of conditions in these data. */
  public IdentifiedShares shares() {
    return shares;
  }

  /** Adds that a form is zero, or at most zero. */
  public ProgramBuilder require(String name, LinearForm form, boolean isEquality) {
    further.add(new Requirement(name, shares.ofTarget(form), isEquality, null));
    return this;
  }

  /** The least or the greatest value of a form. */
  public Program extreme(LinearForm objective, boolean greatest) {
    return assembler.assemble(
        CellRows.EXACTLY, List.of(), further, shares.ofTarget(objective), greatest ? -1 : 1);
  }

  /**
   * The least or greatest ratio, by Charnes and Cooper (1962): the shares are multiplied by
   * whatever scale {@code t} makes the denominator one, so the cells read {@code A x - p t = 0}.
   */
  public Program extremeRatio(LinearForm numerator, LinearForm denominator, boolean greatest) {
    double scale = assembler.scaling(denominator).divisor();
    Requirement one = new Requirement("denominator", denominator.times(1 / scale), true, null);
    Program program =
        assembler.assemble(
            CellRows.EXACTLY, List.of(one), further, numerator.times(1 / scale), greatest ? -1 : 1);
    List<Row> rows = new ArrayList<>(program.rows());
    rows.replaceAll(row -> row.withBound(0));
    int place =
        IntStream.range(0, rows.size())
            .filter(i -> rows.get(i).origin() == null && rows.get(i).name().equals(one.name()))
            .findFirst()
            .orElseThrow();
    rows.set(place, rows.get(place).withBound(1));
    return new Program(rows, program.sources(), program.scale(), program.unit())
        .with(
            List.of(
                Column.named(
                    SCALE, 0, program.rows().stream().mapToDouble(row -> -row.bound()).toArray())));
  }

  /** The least common share for the assumptions that are held at their minimum. */
  public Program leastRelaxation() {
    List<String> elastic =
        assumptions.stream()
            .filter(a -> a.hold() == Assumption.Hold.MINIMUM)
            .map(Assumption::name)
            .toList();
    Program program = extreme(LinearForm.constant(0), false);
    return program.with(
        List.of(
            Column.named(
                RELAXATION,
                1,
                program.rows().stream()
                    .mapToDouble(
                        row ->
                            row.origin() != null && elastic.contains(row.origin().assumption())
                                ? -1 / row.divisor()
                                : 0)
                    .toArray())));
  }

  /**
   * The largest part of the population that the model can account for: {@code A q <= p}. It is one
   * exactly when the model fits. With {@code allCells} its dual is a testable inequality.
   */
  public Program largestFit(boolean allCells) {
    return assembler.assemble(
        allCells ? CellRows.ALL_AT_MOST : CellRows.AT_MOST,
        List.of(),
        further,
        LinearForm.constant(1),
        -1);
  }

  /**
   * The shares that meet the requirements and sum to one, with a row for every cell, whose bound is
   * left zero. Tests build on this: {@code rows} has the cells first, and the sum last.
   */
  public Program nullHypothesis() {
    return assembler.hypothesis(further);
  }
}
