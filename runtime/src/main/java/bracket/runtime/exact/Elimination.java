package bracket.runtime.exact;

import bracket.runtime.polyhedra.Direction;
import bracket.runtime.polyhedra.WorkBudget;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * Solves sparse linear equations in fractions. They may be redundant or too few, which the
 * libraries' dense decompositions do not allow.
 *
 * <p>Elimination in fractions spends its time on common divisors. So the equations are eliminated
 * once modulo a prime, the solution is found digit by digit in that base, and its fractions are
 * read from the digits (Dixon 1982).
 */
final class Elimination {
  private static final BigInteger BASE = BigInteger.valueOf(ModularFactors.PRIME);

  /** Digits are read as a fraction only if that is shorter than they are by so many bits. */
  private static final int MARGIN = 40;

  /** The steps of a {@link WorkBudget} for a product of short whole numbers. */
  private static final int PRODUCT = 4;

  /** A sparse linear equation, with its coefficients keyed by the index of the unknown. */
  record Equation(Map<Integer, BigFraction> coefficients, BigFraction value) {}

  /** An equation, times what makes its coefficients whole. */
  private record Row(int[] unknowns, BigInteger[] entries, BigFraction value) {
    static Row of(Equation equation) {
      Map<Integer, BigFraction> coefficients = equation.coefficients();
      BigInteger common = Direction.commonDenominator(coefficients.values());
      int[] unknowns = new int[coefficients.size()];
      BigInteger[] entries = new BigInteger[unknowns.length];
      int count = 0;
      for (Map.Entry<Integer, BigFraction> entry : coefficients.entrySet()) {
        unknowns[count] = entry.getKey();
        entries[count++] = Fractions.over(common, entry.getValue());
      }
      boolean isWhole = common.equals(BigInteger.ONE);
      return new Row(
          unknowns, entries, isWhole ? equation.value() : equation.value().multiply(common));
    }

    int[] remainders(int size) {
      int[] dense = new int[unknowns.length == 0 ? 0 : size];
      for (int i = 0; i < unknowns.length; i++) {
        dense[unknowns[i]] = entries[i].mod(BASE).intValue();
      }
      return dense;
    }

    BigInteger dot(BigInteger[] point) {
      BigInteger sum = BigInteger.ZERO;
      for (int i = 0; i < unknowns.length; i++) {
        BigInteger term = point[unknowns[i]];
        sum = sum.add(entries[i].equals(BigInteger.ONE) ? term : term.multiply(entries[i]));
      }
      return sum;
    }
  }

  private final List<Row> rows;
  private final ModularFactors factors;
  private final WorkBudget budget;

  /** What makes the values and the guesses whole. All that follows is multiplied by it. */
  private final BigInteger scale;

  /** Each row's value less the free unknowns' part; and what the digits so far leave of that. */
  private final BigInteger[] sides;

  private final BigInteger[] left;

  /** The unknowns, modulo the base to the power of the number of digits. */
  private final BigInteger[] digits;

  private BigInteger modulus = BigInteger.ONE;

  private Elimination(List<Equation> equations, BigFraction[] guesses, WorkBudget budget) {
    this.budget = budget;
    rows = equations.stream().map(Row::of).toList();
    int[][] matrix = rows.stream().map(row -> row.remainders(guesses.length)).toArray(int[][]::new);
    factors = new ModularFactors(matrix, guesses.length, budget);
    BigFraction[] known = Arrays.copyOf(guesses, guesses.length + rows.size());
    for (int i = 0; i < known.length; i++) {
      if (i >= guesses.length) {
        known[i] = rows.get(i - guesses.length).value;
      } else if (factors.isSolvedFor[i]) {
        known[i] = BigFraction.ZERO;
      }
    }
    scale = Direction.commonDenominator(Arrays.asList(known));
    BigInteger[] whole = new BigInteger[known.length];
    Arrays.setAll(whole, i -> Fractions.over(scale, known[i]));
    sides = new BigInteger[rows.size()];
    Arrays.setAll(sides, i -> whole[guesses.length + i].subtract(rows.get(i).dot(whole)));
    left = sides.clone();
    digits = new BigInteger[guesses.length];
    Arrays.fill(digits, BigInteger.ZERO);
  }

  /** Unknowns that the equations leave free keep their guesses. Empty if there is no solution. */
  static Optional<BigFraction[]> solve(
      List<Equation> equations, BigFraction[] guesses, WorkBudget budget) {
    Elimination system = new Elimination(equations, guesses, budget);
    BigInteger[] numerators = new BigInteger[guesses.length];
    BigInteger denominator = BigInteger.ZERO;
    for (int known = 0, wanted = 3; denominator.signum() == 0; wanted += wanted / 2) {
      for (; known < wanted; known++) {
        system.addDigit();
      }
      denominator = system.read(numerators);
      denominator = system.holds(numerators, denominator, true) ? denominator : BigInteger.ZERO;
    }
    if (!system.holds(numerators, denominator, false)) {
      return Optional.empty();
    }
    BigFraction[] solution = guesses.clone();
    for (int i = 0; i < solution.length; i++) {
      if (system.factors.isSolvedFor[i]) {
        solution[i] = new BigFraction(numerators[i], denominator.multiply(system.scale));
        budget.spend(Fractions.cost(solution[i]));
      }
    }
    return Optional.of(solution);
  }

  private void addDigit() {
    long[] remainders = new long[left.length];
    for (int i = 0; i < left.length; i++) {
      remainders[i] = left[i].mod(BASE).longValue();
    }
    long[] found = factors.solve(remainders);
    BigInteger[] digit = new BigInteger[found.length];
    for (int i = 0; i < found.length; i++) {
      digit[i] = BigInteger.valueOf(found[i]);
      digits[i] = digits[i].add(modulus.multiply(digit[i]));
    }
    modulus = modulus.multiply(BASE);
    for (int i = 0; i < left.length; i++) {
      if (factors.isPivotRow[i]) {
        budget.spend(PRODUCT * (long) rows.get(i).unknowns.length + modulus.bitLength() / 32);
        left[i] = left[i].subtract(rows.get(i).dot(digit)).divide(BASE);
      }
    }
  }

  /** Reads the digits as numerators over one denominator, which is zero if they are too few. */
  private BigInteger read(BigInteger[] numerators) {
    BigInteger common = BigInteger.ONE;
    for (int i = 0; i < digits.length && common.signum() != 0; i++) {
      common = common.multiply(denominator(nearZero(digits[i].multiply(common)), common));
    }
    for (int i = 0; i < digits.length; i++) {
      numerators[i] = nearZero(digits[i].multiply(common));
    }
    return common;
  }

  private BigInteger nearZero(BigInteger number) {
    BigInteger remainder = number.mod(modulus);
    return remainder.shiftLeft(1).compareTo(modulus) > 0 ? remainder.subtract(modulus) : remainder;
  }

  /**
   * Of the short fraction that a remainder stands for, by Euclid's algorithm (Wang 1981); zero if
   * there is none that is still short when divided by the denominator found so far.
   */
  private BigInteger denominator(BigInteger remainder, BigInteger sofar) {
    int room = modulus.bitLength() - sofar.bitLength() - MARGIN;
    BigInteger[] now = {remainder.abs(), BigInteger.ONE};
    BigInteger[] before = {modulus, BigInteger.ZERO};
    while (now[1].bitLength() <= room && now[0].bitLength() + now[1].bitLength() > room) {
      budget.spend(PRODUCT + modulus.bitLength() / 256);
      BigInteger[] next = before[0].divideAndRemainder(now[0]);
      next = new BigInteger[] {next[1], before[1].add(next[0].multiply(now[1]))};
      before = now;
      now = next;
    }
    return now[1].bitLength() <= room ? now[1] : BigInteger.ZERO;
  }

  /** Whether the rows that were solved hold exactly, or else whether the others do. */
  private boolean holds(BigInteger[] numerators, BigInteger denominator, boolean solved) {
    for (int i = 0; i < sides.length && denominator.signum() != 0; i++) {
      if (factors.isPivotRow[i] == solved
          && !rows.get(i).dot(numerators).equals(sides[i].multiply(denominator))) {
        return false;
      }
    }
    return true;
  }
}
