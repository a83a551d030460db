package bracket.runtime.numerics;

import bracket.compiler.numerics.Tolerance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Weighted least-squares residuals: group means are taken out, and then the other columns by
 * Gram-Schmidt applied twice. A column that earlier ones already span is passed over.
 */
public final class Projection {

  private final int[] groups;
  private final double[] masses;
  private final double[] groupMasses;
  private final List<double[]> basis = new ArrayList<>();
  private final List<Regressors.Regressor> kept = new ArrayList<>();

  public Projection(Regressors regressors, double[] masses) {
    this.masses = masses;
    groups = regressors.groups();
    groupMasses = byGroup(masses, regressors.groupCount());
    for (Regressors.Regressor regressor : regressors.others()) {
      double[] rest = residual(residual(regressor.values()));
      double norm = Math.sqrt(inner(rest, rest));
      if (norm > noise(regressor)) {
        basis.add(Vectors.scaled(rest, 1 / norm));
        kept.add(regressor);
      }
    }
  }

  /**
   * The residual norm up to which a column counts as collinear. Values are centred and capped, so
   * that neither an offset nor an outlier inflates it.
   */
  public double noise(Regressors.Regressor regressor) {
    double usual = 0;
    double all = 0;
    double total = 0;
    for (int row = 0; row < masses.length; row++) {
      double square = regressor.values()[row] * regressor.values()[row];
      usual += masses[row] * Math.min(square, regressor.reach() * regressor.reach());
      all += masses[row] * square;
      total += masses[row];
    }
    return Tolerance.NEGLIGIBLE * Math.sqrt(usual)
        + Tolerance.ROUNDING * Math.sqrt(all)
        + regressor.rounding() * Math.sqrt(total);
  }

  private double[] byGroup(double[] values, int groupCount) {
    double[] sums = new double[groupCount];
    for (int row = 0; row < values.length; row++) {
      sums[groups[row]] += values[row];
    }
    return sums;
  }

  public int rank() {
    return (int) Arrays.stream(groupMasses).filter(mass -> mass > 0).count() + basis.size();
  }

  /** The columns that add something to the groups and to those before them. */
  public List<Regressors.Regressor> kept() {
    return kept;
  }

  /**
   * Calibration weights: multipliers of the masses, linear in the regressors, that give each
   * regressor the total it has under the masses {@code others}.
   */
  public double[] reweighting(double[] others) {
    double[] wanted = byGroup(others, groupMasses.length);
    double[] multipliers =
        Arrays.stream(groups).mapToDouble(group -> perMass(wanted, group)).toArray();
    basis.forEach(direction -> Vectors.add(multipliers, Vectors.dot(others, direction), direction));
    return multipliers;
  }

  private double perMass(double[] sums, int group) {
    return groupMasses[group] > 0 ? sums[group] / groupMasses[group] : 0;
  }

  public double inner(double[] a, double[] b) {
    double sum = 0;
    for (int row = 0; row < a.length; row++) {
      sum += masses[row] * a[row] * b[row];
    }
    return sum;
  }

  public double[] residual(double[] column) {
    double[] rest = new double[column.length];
    Arrays.setAll(rest, row -> masses[row] * column[row]);
    double[] sums = byGroup(rest, groupMasses.length);
    Arrays.setAll(rest, row -> column[row] - perMass(sums, groups[row]));
    basis.forEach(direction -> Vectors.add(rest, -inner(rest, direction), direction));
    return rest;
  }

  /**
   * For an estimate that weights each row by a multiplier, each draw's leverage: the part of its
   * multipliers' sum of squares that the regressors account for.
   *
   * @param draws each row's draw, counted from zero
   */
  public double[] leverages(int[] draws, double[] multipliers) {
    int count = Arrays.stream(draws).max().orElse(-1) + 1;
    double[] explained = new double[count];
    double[] squares = new double[count];
    Map<Long, Double> inGroups = new HashMap<>();
    for (int row = 0; row < masses.length; row++) {
      squares[draws[row]] += masses[row] * multipliers[row] * multipliers[row];
      if (masses[row] > 0) {
        inGroups.merge(
            (long) groups[row] * count + draws[row], masses[row] * multipliers[row], Double::sum);
      }
    }
    inGroups.forEach(
        (key, sum) ->
            explained[(int) (key % count)] += sum * sum / groupMasses[(int) (key / count)]);
    for (double[] direction : basis) {
      double[] sums = new double[count];
      for (int row = 0; row < masses.length; row++) {
        sums[draws[row]] += masses[row] * multipliers[row] * direction[row];
      }
      Arrays.setAll(explained, draw -> explained[draw] + sums[draw] * sums[draw]);
    }
    Arrays.setAll(explained, draw -> squares[draw] > 0 ? explained[draw] / squares[draw] : 0);
    return explained;
  }

  /** The transpose of {@link #residual}. */
  public double[] residualTransposed(double[] column) {
    double[] fitted = reweighting(column);
    Arrays.setAll(fitted, row -> column[row] - masses[row] * fitted[row]);
    return fitted;
  }
}
