package bracket.compiler.program;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.CheckedPlans;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Model;
import bracket.compiler.model.Target;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Programs of the binary instrument model against matrices built by hand. */
class ProgramBuilderTest {
  private static final double[] CELLS = {0.4, 0.3, 0.2, 0.1, 0.1, 0.2, 0.3, 0.4};
  private static final String ATE = "bound it: E[Y(1) - Y(0)]\n";
  private static final String MONOTONE = "assume monotone: D(1) >= D(0)\n";

  private record Unit(int d0, int d1, int y0, int y1) {
    /** A one for the cell shown in each arm, then further rows and the cost. */
    List<Double> column(double... rest) {
      double[] entries = new double[8 + rest.length];
      entries[2 * d0 + (d0 == 0 ? y0 : y1)] = 1;
      entries[4 + 2 * d1 + (d1 == 0 ? y0 : y1)] = 1;
      System.arraycopy(rest, 0, entries, 8, rest.length);
      return boxed(entries);
    }
  }

  private record Lowered(ProgramBuilder builder, LinearForm numerator, LinearForm denominator) {
    static Lowered of(String statements, double... cells) {
      Model model = CheckedPlans.instrument(statements).model();
      Target target = model.analysis().bounds().get(0).target();
      List<Assumption> assumptions = model.analysis().baseline();
      double[] arms = {0.5, 0.5};
      return new Lowered(
          AdmissibleTypes.of(
                  model.graph(),
                  assumptions,
                  List.of(target.numerator(), target.denominator()),
                  arms)
              .builder(assumptions, new ObservedDistribution(cells, arms, Map.of())),
          LinearForm.mean(target.numerator()),
          LinearForm.mean(target.denominator()));
    }

    Program least() {
      return builder.extreme(numerator, false);
    }
  }

  private static List<Double> boxed(double... entries) {
    return Arrays.stream(entries).mapToObj(entry -> entry + 0.0).toList();
  }

  private static Set<List<Double>> byHand(
      Predicate<Unit> admitted, Function<Unit, List<Double>> column) {
    return CheckedPlans.allTypes(2, 2, 2, 2).stream()
        .map(t -> new Unit(t[0], t[1], t[2], t[3]))
        .filter(admitted)
        .map(column)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static Set<List<Double>> listed(Program program) {
    Set<List<Double>> columns = new HashSet<>();
    for (Column column : program.listed(100).orElseThrow()) {
      double[] entries = new double[program.rows().size() + 1];
      column.addTo(entries, 1);
      entries[entries.length - 1] = column.cost();
      columns.add(boxed(entries));
    }
    return columns;
  }

  @Test
  void eachTypeHasItsCellsAndItsEffect() {
    Program program = Lowered.of(ATE, CELLS).least();
    assertArrayEquals(CELLS, program.bounds());
    assertTrue(program.rows().stream().allMatch(Row::isEquality));
    assertEquals(byHand(u -> true, u -> u.column(u.y1 - u.y0)), listed(program));
  }

  @Test
  void aStrictAssumptionRemovesColumnsAndAMaximumNegatesCosts() {
    Lowered lowered = Lowered.of(ATE + MONOTONE, CELLS);
    Program program = lowered.builder.extreme(lowered.numerator, true);
    assertEquals(-1, program.scale());
    assertEquals(byHand(u -> u.d1 >= u.d0, u -> u.column(u.y0 - u.y1)), listed(program));
  }

  @Test
  void aRelaxedAssumptionIsAHomogeneousInequality() {
    Program program = Lowered.of(ATE + MONOTONE + "relax monotone by 0.25", CELLS).least();
    assertFalse(program.rows().get(8).isEquality());
    assertEquals(0, program.rows().get(8).bound());
    assertEquals(
        byHand(u -> true, u -> u.column(u.d1 < u.d0 ? 0.75 : -0.25, u.y1 - u.y0)), listed(program));
  }

  @Test
  void rowsNameTheConstraintThatTheyState() {
    Program program =
        Lowered.of(
                ATE
                    + MONOTONE
                    + "relax monotone by 0.25\nassume means: E[Y(0)] <= 0.5 and E[Y(1)] == 0.5",
                CELLS)
            .least();
    assertEquals(
        Map.of(
            new Row.Origin("monotone", 0),
            false,
            new Row.Origin("means", 0),
            false,
            new Row.Origin("means", 1),
            true),
        program.rows().stream().skip(8).collect(Collectors.toMap(Row::origin, Row::isEquality)));
    assertTrue(program.rows().stream().limit(8).allMatch(row -> row.origin() == null));
  }

  @Test
  void anEmptyCellHasNoRowAndBarsItsTypes() {
    Program program = Lowered.of(ATE, 0.5, 0.5, 0, 0, 0.1, 0.2, 0.3, 0.4).least();
    assertEquals(List.of(0, 1, 4, 5, 6, 7), program.rows().stream().map(Row::cell).toList());
    assertEquals(8, listed(program).size());
    assertTrue(program.listed(100).orElseThrow().stream().allMatch(c -> c.type()[0] == 0));
  }

  @Test
  void aRatioTakesTheFormOfCharnesAndCooper() {
    Lowered lowered = Lowered.of("bound it: E[Y(1) - Y(0) | D(1) > D(0)]", CELLS);
    Program program = lowered.builder.extremeRatio(lowered.numerator, lowered.denominator, false);
    Set<List<Double>> expected =
        byHand(u -> true, u -> u.d1 > u.d0 ? u.column(1, u.y1 - u.y0) : u.column(0, 0));
    expected.add(boxed(-0.4, -0.3, -0.2, -0.1, -0.1, -0.2, -0.3, -0.4, 0, 0));
    assertArrayEquals(new double[] {0, 0, 0, 0, 0, 0, 0, 0, 1}, program.bounds());
    assertEquals(expected, listed(program));
  }

  @Test
  void theLeastRelaxationIsTheOnlyColumnWithACost() {
    Program program =
        Lowered.of(ATE + MONOTONE + "relax monotone by minimum", CELLS).builder.leastRelaxation();
    Set<List<Double>> expected = byHand(u -> true, u -> u.column(u.d1 < u.d0 ? 1 : 0, 0));
    expected.add(boxed(0, 0, 0, 0, 0, 0, 0, 0, -1, 1));
    assertEquals(expected, listed(program));
  }
}
