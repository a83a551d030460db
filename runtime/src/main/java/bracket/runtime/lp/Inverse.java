package bracket.runtime.lp;

import bracket.compiler.program.Column;
import org.jspecify.annotations.Nullable;

/**
 * The inverse of a {@link Basis}. Its rows belong to the basis's places, and its columns to the
 * program's rows. A place with a null column holds its row's artificial variable.
 */
sealed interface Inverse permits DenseInverse, SparseInverse {
  /** Past so many rows, sparse factors are the faster. */
  int DENSE = 600;

  /** Of the basis of artificial variables, which have these signs. */
  static Inverse of(double[] signs) {
    return signs.length > DENSE ? new SparseInverse(signs) : new DenseInverse(signs);
  }

  /** For another thread. */
  Inverse copy();

  /** Sets {@code product} to {@code B^-1 column} (FTRAN). */
  void times(Column column, double[] product);

  void times(double[] vector, double[] product);

  /** Sets {@code product} to {@code vector' B^-1} (BTRAN). */
  void timesFromLeft(double[] vector, double[] product);

  void row(int place, double[] row);

  /** Sets each row's squared length, or a fresh start for it if that would cost too much. */
  void weighRows(double[] weights);

  /**
   * Follows a pivot, after which the basis has these columns.
   *
   * @param direction the entering column times the inverse
   * @param products if given, set to the inverse before the pivot times its own row at the place
   */
  void pivot(int place, double[] direction, double @Nullable [] products, @Nullable Column[] basic);

  /** Starts afresh from the basis's columns, which it may move to other places. */
  void renew(@Nullable Column[] basic);
}
