package bracket.runtime.lp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.model.Model;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.program.Column;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.Program;
import bracket.compiler.program.Row;
import bracket.runtime.Plans;
import bracket.runtime.RandomStudy;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.ProgramCache;
import bracket.runtime.data.DataSource;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.sample.LoadedModel;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** One suite for every way of solving, and for the check that stands behind them. */
class SolverTest {
  /** Minimise -x - 2y with x + y = 1 and y <= 0.25: the optimum is -1.25, at prices -1 and -1. */
  private static final List<Column> COLUMNS =
      List.of(
          Column.named("x", -1, new double[] {1, 0}), Column.named("y", -2, new double[] {1, 1}));

  private static final Program SMALL =
      new Program(
          List.of(new Row("sum", true, 1, -1), new Row("cap", false, 0.25, -1)),
          List.of(new ListedColumns(COLUMNS)),
          1);

  private static Optional<String> fault(double x, double y, double... prices) {
    return Certificate.fault(
        SMALL, SMALL.bounds(), Solution.optimal(COLUMNS, new double[] {x, y}, prices));
  }

  @Test
  void certificateAcceptsOnlyAnOptimum() {
    assertEquals(Optional.empty(), fault(0.75, 0.25, -1, -1));
    assertEquals(Optional.of("the primal and dual values differ"), fault(1, 0, -1, -1));
    assertEquals(Optional.of("the row cap is not met"), fault(0.5, 0.5, -1, -1));
    assertEquals(Optional.of("a share is negative"), fault(1.25, -0.25, -1, -1));
    assertEquals(Optional.of("the prices are not dual feasible"), fault(1, 0, -1, 0));
    assertEquals(Optional.of("an inequality's price has the wrong sign"), fault(0.75, 0.25, -3, 1));
    assertTrue(fault(Double.NaN, 0.25, -1, -1).isPresent());
    assertTrue(
        Certificate.fault(SMALL, SMALL.bounds(), Solution.infeasible(new double[] {1, -1}))
            .isPresent());
  }

  @Test
  void wrongAnswerIsRetriedAndNeverReturned() {
    Supplier<Solution> wrong =
        () -> Solution.optimal(COLUMNS, new double[] {1, 0}, new double[] {-1, 0});
    assertEquals(
        -1.25,
        Solver.firstVerified(
                SMALL,
                SMALL.bounds(),
                List.of(wrong, () -> LibrarySolver.solve(SMALL, SMALL.bounds(), COLUMNS)))
            .cost(),
        1e-12);
    assertThrows(
        UnsolvedException.class,
        () -> Solver.firstVerified(SMALL, SMALL.bounds(), List.of(wrong, wrong)));
  }

  @Property(tries = 200, seed = "4", shrinking = ShrinkingMode.OFF)
  void generatedColumnsEqualEnumeration(@ForAll long seed) {
    RandomStudy random = new RandomStudy(seed, 5_000);
    CheckedPlan plan = Plans.check(random.plan(true, ""));
    LoadedModel loaded = LoadedModel.of(plan, DataSource.columns(random.data()));
    ObservedDistribution observed = loaded.sample().observed();
    Model model = loaded.model();
    BoundSolver bounds =
        new BoundSolver(
            new ProgramCache(model.graph(), observed),
            model.analysis().baseline(),
            model.analysis().bounds().get(0).target());
    for (boolean upper : new boolean[] {false, true}) {
      Program program = bounds.program(observed, upper);
      Solution solution =
          new Simplex(program, program.bounds(), List.of(), program.sources(), seed)
              .solve(program.bounds());
      assertEquals(Optional.empty(), Certificate.fault(program, program.bounds(), solution));
      assertEquals(
          random.enumerated(upper),
          solution.isFeasible() ? solution.cost() * program.scale() : Double.NaN,
          1e-7);
    }
  }

  @Property(tries = 40, seed = "5", shrinking = ShrinkingMode.OFF)
  void warmSolvesEqualColdOnes(@ForAll long seed) {
    Random random = new Random(seed);
    int rows = 3 + random.nextInt(10);
    List<Column> columns =
        Stream.generate(
                () ->
                    Column.named(
                        "c",
                        random.nextInt(4),
                        random
                            .ints(rows, 0, 4)
                            .map(v -> Math.max(0, v - 1))
                            .asDoubleStream()
                            .toArray()))
            .limit(4L * rows)
            .toList();
    Program program =
        new Program(
            IntStream.range(0, rows).mapToObj(row -> new Row("r", row % 3 > 0, 0, -1)).toList(),
            List.of(new ListedColumns(columns)),
            1);
    Simplex warm = null;
    for (int draw = 0; draw < 25; draw++) {
      double[] bounds = new double[rows];
      columns.stream()
          .filter(column -> random.nextInt(5) == 0)
          .forEach(column -> column.addTo(bounds, random.nextInt(3)));
      warm = warm == null ? Solver.simplex(program, bounds, List.of()) : warm;
      Solution solution = warm.solve(bounds);
      assertEquals(Optional.empty(), Certificate.fault(program, bounds, solution));
      assertEquals(Solver.solve(program, bounds, List.of()).cost(), solution.cost(), 1e-8);
    }
  }
}
