package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An inverse in product form: the {@link LuFactors} of an earlier basis, and one elementary matrix
 * for each pivot since (Dantzig and Orchard-Hays 1954). A column has one entry for each arm, so in
 * a large basis this takes less time and room than a square matrix, and far less with few arms.
 */
final class SparseInverse implements Inverse {
  /** The factors are renewed when the pivots since have cost so many times what they did. */
  private static final int PATIENCE = 3;

  private static final int MOST_PIVOTS = 200;

  /** A pivot's place, and its direction there and elsewhere. */
  private record Eta(int place, double pivot, SparseVector others) {}

  private final double[] signs;
  private final List<Eta> etas = new ArrayList<>();
  private final double[] scratch;
  private LuFactors factors;
  private long entries;
  private long spent;

  SparseInverse(double[] signs) {
    this(signs, new LuFactors(new Column[signs.length], signs));
  }

  private SparseInverse(double[] signs, LuFactors factors) {
    this.signs = signs;
    this.factors = factors;
    scratch = new double[signs.length];
  }

  @Override
  public Inverse copy() {
    SparseInverse copy = new SparseInverse(signs, factors);
    copy.etas.addAll(etas);
    copy.entries = entries;
    copy.spent = spent;
    return copy;
  }

  @Override
  public void times(Column column, double[] product) {
    Arrays.fill(scratch, 0);
    column.addTo(scratch, 1);
    solve(product);
  }

  @Override
  public void times(double[] vector, double[] product) {
    System.arraycopy(vector, 0, scratch, 0, scratch.length);
    solve(product);
  }

  private void solve(double[] product) {
    factors.solve(scratch, product);
    for (Eta eta : etas) {
      product[eta.place] /= eta.pivot;
      eta.others.addTo(product, -product[eta.place]);
    }
  }

  @Override
  public void timesFromLeft(double[] vector, double[] product) {
    System.arraycopy(vector, 0, scratch, 0, scratch.length);
    solveFromLeft(product);
  }

  @Override
  public void row(int place, double[] row) {
    Arrays.fill(scratch, 0);
    scratch[place] = 1;
    solveFromLeft(row);
  }

  private void solveFromLeft(double[] product) {
    for (int i = etas.size() - 1; i >= 0; i--) {
      Eta eta = etas.get(i);
      scratch[eta.place] = (scratch[eta.place] - eta.others.dot(scratch)) / eta.pivot;
    }
    factors.solveFromLeft(scratch, product);
  }

  @Override
  public void weighRows(double[] weights) {
    Arrays.fill(weights, 1);
  }

  @Override
  public void pivot(
      int place, double[] direction, double @Nullable [] products, @Nullable Column[] basic) {
    if (products != null) {
      row(place, products);
      times(products, products);
    }
    SparseVector others = new SparseVector();
    for (int i = 0; i < direction.length; i++) {
      if (i != place && Math.abs(direction[i]) > Tolerance.SAME) {
        others.add(i, direction[i]);
      }
    }
    etas.add(new Eta(place, direction[place], others));
    entries += others.size;
    spent += entries;
    if (spent > PATIENCE * factors.work || etas.size() >= MOST_PIVOTS) {
      renew(basic);
    }
  }

  @Override
  public void renew(@Nullable Column[] basic) {
    factors = new LuFactors(basic, signs);
    etas.clear();
    entries = 0;
    spent = 0;
  }
}
