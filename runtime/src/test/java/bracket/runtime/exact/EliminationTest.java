package bracket.runtime.exact;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.polyhedra.WorkBudget;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;

/** Sparse systems that are built around a known solution. */
class EliminationTest {
  private static BigFraction dot(Map<Integer, BigFraction> row, BigFraction[] point) {
    return row.entrySet().stream()
        .map(e -> e.getValue().multiply(point[e.getKey()]))
        .reduce(BigFraction.ZERO, BigFraction::add);
  }

  private static BigFraction[] point(Random random) {
    return Stream.generate(() -> new BigFraction(random.nextInt(-9, 10), random.nextInt(1, 8)))
        .limit(6)
        .toArray(BigFraction[]::new);
  }

  /** From too few equations to more than there are unknowns. */
  private static List<Elimination.Equation> solvable(Random random) {
    BigFraction[] solution = point(random);
    List<Elimination.Equation> equations = new ArrayList<>();
    for (int left = random.nextInt(2, 10); left > 0; left--) {
      Map<Integer, BigFraction> row = new HashMap<>();
      random
          .ints(4, 0, solution.length)
          .forEach(unknown -> row.put(unknown, new BigFraction(random.nextInt(-3, 4), 2)));
      equations.add(new Elimination.Equation(row, dot(row, solution)));
    }
    return equations;
  }

  private static Optional<BigFraction[]> solve(
      List<Elimination.Equation> equations, BigFraction... guesses) {
    return Elimination.solve(equations, guesses, new WorkBudget(10_000_000));
  }

  @Property(tries = 200, seed = "1", shrinking = ShrinkingMode.OFF)
  void aSolutionMeetsEveryEquation(@ForAll long seed) {
    Random random = new Random(seed);
    List<Elimination.Equation> equations = solvable(random);
    BigFraction[] found = solve(equations, point(random)).orElseThrow();
    equations.forEach(e -> assertEquals(e.value(), dot(e.coefficients(), found)));
  }

  @Property(tries = 200, seed = "2", shrinking = ShrinkingMode.OFF)
  void theLeastContradictionLeavesNoSolution(@ForAll long seed) {
    Random random = new Random(seed);
    List<Elimination.Equation> equations = solvable(random);
    Map<Integer, BigFraction> sum = new HashMap<>(equations.get(0).coefficients());
    equations
        .get(1)
        .coefficients()
        .forEach((unknown, c) -> sum.merge(unknown, c, BigFraction::add));
    BigFraction off = BigFraction.ONE_HALF.pow(100);
    equations.add(
        new Elimination.Equation(
            sum, equations.get(0).value().add(equations.get(1).value()).add(off)));
    assertTrue(solve(equations, point(random)).isEmpty());
  }

  @Property(tries = 20, seed = "3", shrinking = ShrinkingMode.OFF)
  void longFractionsAreReadFromEnoughDigits(@ForAll long seed) {
    Random random = new Random(seed);
    BigFraction[] solution = new BigFraction[12];
    Arrays.setAll(
        solution,
        i ->
            new BigFraction(
                new BigInteger(90, random).negate(), new BigInteger(70, random).setBit(0)));
    List<Elimination.Equation> equations = new ArrayList<>();
    while (equations.size() < solution.length) {
      Map<Integer, BigFraction> row = new HashMap<>();
      for (int unknown = 0; unknown < solution.length; unknown++) {
        row.put(unknown, new BigFraction(random.nextLong(), 1 + random.nextLong(1000)));
      }
      equations.add(new Elimination.Equation(row, dot(row, solution)));
    }
    assertArrayEquals(solution, solve(equations, Fractions.zeros(12)).orElseThrow());
  }

  @Test
  void aFreeUnknownKeepsItsGuess() {
    Elimination.Equation half =
        new Elimination.Equation(Map.of(0, BigFraction.TWO), BigFraction.ONE);
    assertArrayEquals(
        new BigFraction[] {BigFraction.ONE_HALF, BigFraction.ONE_THIRD},
        solve(List.of(half), BigFraction.ZERO, BigFraction.ONE_THIRD).orElseThrow());
  }

  @Test
  void workStopsAtItsBudget() {
    assertThrows(
        WorkBudget.Spent.class,
        () -> Elimination.solve(solvable(new Random(1)), Fractions.zeros(6), new WorkBudget(10)));
  }
}
