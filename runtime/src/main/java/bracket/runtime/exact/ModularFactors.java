package bracket.runtime.exact;

import bracket.runtime.polyhedra.WorkBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Gaussian elimination of a sparse matrix modulo a prime, where no number grows. It picks as many
 * rows and unknowns as the rank allows, and then solves those rows for those unknowns.
 */
final class ModularFactors {
  /** Below 2^31, so that a product of two remainders fits in a long. */
  static final long PRIME = 2_147_483_629;

  /** Some entries of a row or of a column. */
  private record Sparse(int[] places, long[] values) {}

  /**
   * One step: a row with the inverse of its entry at an unknown, its other entries, and the
   * multiples of it that were added to later rows.
   */
  private record Pivot(int row, int unknown, long inverse, Sparse rest, Sparse multiples) {}

  final boolean[] isPivotRow;
  final boolean[] isSolvedFor;

  private final List<Pivot> pivots = new ArrayList<>();
  private final int[][] matrix;
  private final WorkBudget budget;

  /** The number of entries that each row has, and that each unknown has in rows not yet used. */
  private final int[] lengths;

  private final int[] uses;

  /** The matrix is used up. A row without entries may have no length. */
  ModularFactors(int[][] matrix, int unknowns, WorkBudget budget) {
    this.matrix = matrix;
    this.budget = budget;
    isPivotRow = new boolean[matrix.length];
    isSolvedFor = new boolean[unknowns];
    lengths = new int[matrix.length];
    uses = new int[unknowns];
    for (int row = 0; row < matrix.length; row++) {
      for (int unknown : entries(matrix[row]).places) {
        lengths[row]++;
        uses[unknown]++;
      }
    }
    // The shortest row and its rarest unknown keep the fill small (Markowitz 1957).
    for (int row = shortest(); row >= 0; row = shortest()) {
      pivots.add(eliminate(row));
    }
  }

  private int shortest() {
    int best = -1;
    for (int row = 0; row < lengths.length; row++) {
      best = lengths[row] > 0 && (best < 0 || lengths[row] < lengths[best]) ? row : best;
    }
    return best;
  }

  private static Sparse entries(int[] dense) {
    int[] places = new int[dense.length];
    long[] values = new long[dense.length];
    int count = 0;
    for (int i = 0; i < dense.length; i++) {
      if (dense[i] != 0) {
        places[count] = i;
        values[count++] = dense[i];
      }
    }
    return new Sparse(Arrays.copyOf(places, count), Arrays.copyOf(values, count));
  }

  private Pivot eliminate(int row) {
    int unknown = -1;
    for (int other : entries(matrix[row]).places) {
      uses[other]--;
      unknown = unknown < 0 || uses[other] < uses[unknown] ? other : unknown;
    }
    lengths[row] = 0;
    isPivotRow[row] = true;
    isSolvedFor[unknown] = true;
    long inverse = inverse(matrix[row][unknown]);
    matrix[row][unknown] = 0;
    Sparse rest = entries(matrix[row]);
    budget.spend(matrix.length + (long) uses[unknown] * rest.places.length);
    int[] multiples = new int[matrix.length];
    for (int other = 0; other < matrix.length; other++) {
      if (lengths[other] > 0 && matrix[other][unknown] != 0) {
        multiples[other] = (int) ((PRIME - matrix[other][unknown]) * inverse % PRIME);
        matrix[other][unknown] = 0;
        lengths[other]--;
        add(other, multiples[other], rest);
      }
    }
    return new Pivot(row, unknown, inverse, rest, entries(multiples));
  }

  private void add(int row, long multiple, Sparse other) {
    int[] entries = matrix[row];
    for (int i = 0; i < other.places.length; i++) {
      int unknown = other.places[i];
      int after = (int) ((entries[unknown] + multiple * other.values[i]) % PRIME);
      int gained = (after == 0 ? 0 : 1) - (entries[unknown] == 0 ? 0 : 1);
      entries[unknown] = after;
      lengths[row] += gained;
      uses[unknown] += gained;
    }
  }

  /** By the extended Euclidean algorithm. */
  private static long inverse(long value) {
    long[] now = {value, 1};
    long[] before = {PRIME, 0};
    while (now[0] > 1) {
      long quotient = before[0] / now[0];
      long[] next = {before[0] - quotient * now[0], before[1] - quotient * now[1]};
      before = now;
      now = next;
    }
    return Math.floorMod(now[1], PRIME);
  }

  /** The unknowns, with the free ones at zero, for right-hand sides that it uses up. */
  long[] solve(long[] sides) {
    for (Pivot pivot : pivots) {
      budget.spend(pivot.rest.places.length + (long) pivot.multiples.places.length);
      spread(pivot.multiples, sides[pivot.row], sides);
    }
    long[] solution = new long[uses.length];
    for (int step = pivots.size() - 1; step >= 0; step--) {
      Pivot pivot = pivots.get(step);
      long left = sides[pivot.row] + PRIME - dot(pivot.rest, solution);
      solution[pivot.unknown] = left % PRIME * pivot.inverse % PRIME;
    }
    return solution;
  }

  private static void spread(Sparse column, long multiple, long[] to) {
    for (int i = 0; i < column.places.length; i++) {
      to[column.places[i]] = (to[column.places[i]] + multiple * column.values[i]) % PRIME;
    }
  }

  private static long dot(Sparse row, long[] vector) {
    long sum = 0;
    for (int i = 0; i < row.places.length; i++) {
      sum = (sum + row.values[i] * vector[row.places[i]]) % PRIME;
    }
    return sum;
  }
}
