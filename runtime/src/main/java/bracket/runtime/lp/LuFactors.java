package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.runtime.numerics.UnsolvedException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Sparse triangular factors of a basis, by Gaussian elimination on its columns. Columns and rows
 * with one entry go first, since they add none; then the shortest column, at its rarest row among
 * the large entries (Markowitz 1957). Once made, the factors may be shared between threads.
 */
final class LuFactors {
  /** A pivot is at least this share of its column's largest entry. */
  private static final double THRESHOLD = 0.1;

  /** What it costs to set up one column, against one multiplication. */
  private static final int OVERHEAD = 20;

  /**
   * One step: a column's entry in a row, its entries in later rows, and the multiples of it that
   * were taken from later columns.
   */
  private record Pivot(int row, int place, double value, SparseVector below, SparseVector taken) {}

  /** About how many multiplications the factors took. */
  long work;

  private final Pivot[] pivots;

  /** A null column stands for its place's artificial variable. */
  LuFactors(@Nullable Column[] basic, double[] signs) {
    pivots = new Pivot[basic.length];
    Remainder left = new Remainder(basic, signs);
    for (int step = 0; step < pivots.length; step++) {
      pivots[step] = left.next();
    }
  }

  /** Sets {@code x} so that {@code B x = b}, and uses {@code b} up. */
  void solve(double[] b, double[] x) {
    for (Pivot pivot : pivots) {
      b[pivot.row] /= pivot.value;
      pivot.below.addTo(b, -b[pivot.row]);
    }
    for (int step = pivots.length - 1; step >= 0; step--) {
      Pivot pivot = pivots[step];
      x[pivot.place] = b[pivot.row] - pivot.taken.dot(x);
    }
  }

  /** Sets {@code y} so that {@code y' B = c'}, and uses {@code c} up. */
  void solveFromLeft(double[] c, double[] y) {
    for (Pivot pivot : pivots) {
      pivot.taken.addTo(c, -c[pivot.place]);
    }
    for (int step = pivots.length - 1; step >= 0; step--) {
      Pivot pivot = pivots[step];
      y[pivot.row] = (c[pivot.place] - pivot.below.dot(y)) / pivot.value;
    }
  }

  /** The part of the matrix that is not yet eliminated. */
  private final class Remainder {
    private final SparseVector[] columns;

    /** The columns that have had an entry in each row, and how many still have one. */
    private final SparseVector[] users;

    private final int[] uses;
    private final boolean[] isDone;

    /** Columns that may have a single entry, or the only one in some row. */
    private final Deque<Integer> easy = new ArrayDeque<>();

    /** Where each row is in the column that is being changed, counted from one. */
    private final int[] where;

    /** The columns not yet done, and some that are. */
    private final int[] open;

    private int stillOpen;

    Remainder(@Nullable Column[] basic, double[] signs) {
      int size = basic.length;
      columns = new SparseVector[size];
      users = new SparseVector[size];
      Arrays.setAll(users, row -> new SparseVector());
      uses = new int[size];
      isDone = new boolean[size];
      where = new int[size];
      open = new int[size];
      for (int place = 0; place < size; place++) {
        Column column = basic[place];
        columns[place] = new SparseVector();
        if (column == null) {
          enter(place, place, signs[place]);
        }
        for (int k = 0; column != null && k < column.rows().length; k++) {
          enter(place, column.rows()[k], column.values()[k]);
        }
        open[stillOpen++] = place;
        easy.add(place);
      }
      work = (long) OVERHEAD * size;
    }

    private void enter(int place, int row, double value) {
      columns[place].add(row, value);
      users[row].add(place, 0);
      uses[row]++;
    }

    Pivot next() {
      while (!easy.isEmpty()) {
        int place = easy.remove();
        if (!isDone[place]) {
          int row = rarestRow(columns[place]);
          if (columns[place].size == 1 || uses[row] == 1) {
            return eliminate(place, row);
          }
        }
      }
      int place = shortest();
      return eliminate(place, rarestRow(columns[place]));
    }

    private int shortest() {
      int best = -1;
      for (int i = stillOpen - 1; i >= 0; i--) {
        int place = open[i];
        if (isDone[place]) {
          open[i] = open[--stillOpen];
        } else if (best < 0 || columns[place].size < columns[best].size) {
          best = place;
        }
      }
      work += stillOpen;
      return best;
    }

    private int rarestRow(SparseVector column) {
      double largest = 0;
      for (int k = 0; k < column.size; k++) {
        largest = Math.max(largest, Math.abs(column.values[k]));
      }
      if (!(largest > Tolerance.WORKING)) {
        throw new UnsolvedException("the basis became singular");
      }
      int best = -1;
      for (int k = 0; k < column.size; k++) {
        int row = column.places[k];
        if (Math.abs(column.values[k]) >= THRESHOLD * largest
            && (best < 0 || uses[row] < uses[best])) {
          best = row;
        }
      }
      return best;
    }

    private Pivot eliminate(int place, int row) {
      isDone[place] = true;
      SparseVector below = columns[place];
      double value = below.remove(row);
      SparseVector taken = new SparseVector();
      for (int k = 0; k < users[row].size; k++) {
        int other = users[row].places[k];
        double entry = isDone[other] ? 0 : columns[other].remove(row);
        if (entry != 0) {
          taken.add(other, entry / value);
          subtract(other, entry / value, below);
        }
      }
      for (int k = 0; k < below.size; k++) {
        release(below.places[k]);
      }
      return new Pivot(row, place, value, below, taken);
    }

    private void subtract(int place, double multiple, SparseVector other) {
      SparseVector column = columns[place];
      for (int k = 0; k < column.size; k++) {
        where[column.places[k]] = k + 1;
      }
      for (int k = 0; k < other.size; k++) {
        int at = where[other.places[k]];
        if (at == 0) {
          enter(place, other.places[k], -multiple * other.values[k]);
        } else {
          column.values[at - 1] -= multiple * other.values[k];
        }
      }
      int kept = 0;
      for (int k = 0; k < column.size; k++) {
        where[column.places[k]] = 0;
        if (Math.abs(column.values[k]) > Tolerance.SAME) {
          column.places[kept] = column.places[k];
          column.values[kept++] = column.values[k];
        } else {
          uses[column.places[k]]--;
        }
      }
      work += column.size + other.size;
      column.size = kept;
      if (kept <= 1) {
        easy.add(place);
      }
    }

    private void release(int row) {
      if (--uses[row] == 1) {
        for (int k = 0; k < users[row].size; k++) {
          if (!isDone[users[row].places[k]]) {
            easy.add(users[row].places[k]);
          }
        }
      }
    }
  }
}
