package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.types.ResponseTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  private record Requirement(
      String name,
      LinearForm form,
      boolean isEquality,
      boolean isElastic,
      Row.@Nullable Origin origin) {}

  private final AdmissibleTypes admissible;
  private final @Nullable ObservedDistribution observed;
  private final List<Requirement> requirements = new ArrayList<>();

  ProgramBuilder(
      AdmissibleTypes admissible,
      List<Assumption> assumptions,
      @Nullable ObservedDistribution observed) {
    this.admissible = admissible;
    this.observed = observed;
    for (Assumption assumption : assumptions) {
      Claim claim = assumption.claim();
      if (assumption.hold() == Assumption.Hold.STRICT) {
        for (int k = 0; k < claim.constraints().size(); k++) {
          Claim.Constraint constraint = claim.constraints().get(k);
          requirements.add(
              new Requirement(
                  assumption.name(),
                  LinearForm.mean(constraint.quantity()),
                  constraint.isEquality(),
                  false,
                  new Row.Origin(assumption.name(), k)));
        }
      } else {
        LinearForm excess =
            LinearForm.mean(claim.violation()).plus(LinearForm.constant(-assumption.share()));
        requirements.add(
            new Requirement(
                assumption.name(),
                excess,
                false,
                assumption.hold() == Assumption.Hold.MINIMUM,
                new Row.Origin(assumption.name(), 0)));
      }
    }
  }

  /** The most occupied cells that are solved for. Simplex pivots grow with both cells and arms. */
  public static int mostCells(Graph graph) {
    return Math.min(Program.ROWS - 100, Math.max(520, 6_600 / graph.arms()));
  }

  /** Refuses data that occupy too many cells, which can be told before anything is compiled. */
  public static void checkReach(Graph graph, ObservedDistribution observed) {
    long used = Arrays.stream(observed.probabilities()).filter(share -> share > 0).count();
    if (used > mostCells(graph)) {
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

  /** Adds that a form is zero, or at most zero. */
  public ProgramBuilder require(String name, LinearForm form, boolean isEquality) {
    requirements.add(new Requirement(name, form, isEquality, false, null));
    return this;
  }

  /** The least or the greatest value of a form. */
  public Program extreme(LinearForm objective, boolean greatest) {
    return assemble(cellRows(false), List.of(), objective, greatest ? -1 : 1);
  }

  /**
   * The least or greatest ratio, by Charnes and Cooper (1962): the shares are multiplied by
   * whatever scale {@code t} makes the denominator one, so the cells read {@code A x - p t = 0}.
   */
  public Program extremeRatio(LinearForm numerator, LinearForm denominator, boolean greatest) {
    List<Row> cells = cellRows(false);
    double scale = admissible.scaling(denominator, observed).divisor();
    Program program =
        assemble(
            cells.stream().map(row -> row.withBound(0)).toList(),
            List.of(
                new Requirement("denominator", denominator.times(1 / scale), true, false, null)),
            numerator.times(1 / scale),
            greatest ? -1 : 1);
    List<Row> rows = new ArrayList<>(program.rows());
    rows.set(cells.size(), rows.get(cells.size()).withBound(1));
    return with(
        new Program(rows, program.sources(), program.scale(), program.unit()),
        Column.named("scale", 0, cells.stream().mapToDouble(row -> -row.bound()).toArray()));
  }

  /** The least common share for the assumptions that are held at their minimum. */
  public Program leastRelaxation() {
    List<Row> cells = cellRows(false);
    Program program = assemble(cells, List.of(), LinearForm.constant(0), 1);
    double[] entries = new double[program.rows().size()];
    for (int i = 0; i < requirements.size(); i++) {
      entries[cells.size() + i] =
          requirements.get(i).isElastic()
              ? -1 / admissible.scaling(requirements.get(i).form(), observed).divisor()
              : 0;
    }
    return with(program, Column.named(RELAXATION, 1, entries));
  }

  /**
   * The largest part of the population that the model can account for: {@code A q <= p}. It is one
   * exactly when the model fits. With {@code allCells} its dual is a testable inequality.
   */
  public Program largestFit(boolean allCells) {
    return assemble(
        cellRows(allCells).stream()
            .map(row -> new Row(row.name(), false, row.bound(), row.cell()))
            .toList(),
        List.of(),
        LinearForm.constant(1),
        -1);
  }

  /**
   * The shares that meet the requirements and sum to one, with a row for every cell, whose bound is
   * left zero. Tests build on this: {@code rows} has the cells first, and the sum last.
   */
  public Program nullHypothesis() {
    List<Row> cells =
        IntStream.range(0, admissible.graph().allCells())
            .mapToObj(cell -> new Row("", true, 0, cell))
            .toList();
    List<Row> rows = new ArrayList<>(cells);
    List<Combination> combinations = combinations(rows, requirements);
    combinations.add(admissible.combination(rows.size(), LinearForm.constant(1)));
    rows.add(new Row("everyone", true, 1, -1));
    return new Program(rows, List.of(typeColumns(cells, combinations, LinearForm.constant(0))), 1);
  }

  /** A cell that nobody is in has no row: the types that would show it are barred. */
  private List<Row> cellRows(boolean allCells) {
    if (observed == null) {
      return List.of();
    }
    double[] p = observed.probabilities();
    checkReach(admissible.graph(), observed);
    return IntStream.range(0, p.length)
        .filter(cell -> allCells || p[cell] > 0)
        .mapToObj(cell -> new Row(admissible.graph().cellName(cell), true, p[cell], cell))
        .toList();
  }

  private Program assemble(
      List<Row> cells, List<Requirement> first, LinearForm objective, int sign) {
    List<Row> rows = new ArrayList<>(cells);
    List<Combination> combinations =
        combinations(rows, Stream.concat(first.stream(), requirements.stream()).toList());
    if (observed == null) {
      combinations.add(admissible.combination(rows.size(), LinearForm.constant(1)));
      rows.add(new Row("everyone", true, 1, -1));
    }
    Scaling scaling = admissible.scaling(objective, observed);
    double scale = sign * scaling.divisor();
    TypeColumns types = typeColumns(cells, combinations, objective.times(1 / scale));
    List<Columns> sources =
        observed != null && admissible.usesExactValues()
            ? RealOutcomeRows.sources(admissible, observed, types, rows)
            : List.of(types);
    return new Program(rows, sources, scale, scaling.unit());
  }

  private List<Combination> combinations(List<Row> rows, List<Requirement> all) {
    List<Combination> combinations = new ArrayList<>();
    for (Requirement requirement : all) {
      Scaling scaling = admissible.scaling(requirement.form(), observed);
      combinations.add(
          admissible.combination(rows.size(), requirement.form().times(1 / scaling.divisor())));
      rows.add(
          new Row(
              requirement.name(),
              requirement.isEquality(),
              0,
              -1,
              scaling.unit(),
              scaling.divisor(),
              requirement.origin()));
    }
    return combinations;
  }

  private TypeColumns typeColumns(
      List<Row> cells, List<Combination> combinations, LinearForm cost) {
    int[] rowOfCell = new int[admissible.types().allCells()];
    Arrays.fill(rowOfCell, -1);
    for (int row = 0; row < cells.size(); row++) {
      rowOfCell[cells.get(row).cell()] = row;
    }
    return new TypeColumns(
        admissible.types(), rowOfCell, combinations, admissible.combination(-1, cost));
  }

  private static Program with(Program program, Column column) {
    return new Program(
        program.rows(),
        Stream.concat(program.sources().stream(), Stream.of(new ListedColumns(List.of(column))))
            .toList(),
        program.scale(),
        program.unit());
  }
}
