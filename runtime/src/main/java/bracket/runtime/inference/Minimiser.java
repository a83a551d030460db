package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The allowed distribution m with the least {@code (p - m)' V+ (p - m)}, among those with {@code p
 * - m} in the range of V.
 *
 * @param point m, followed by the hypothesis's known rows
 * @param support the columns that have a positive share in it, with those shares in {@code shares}
 */
record Minimiser(double statistic, double[] point, List<Column> support, double[] shares) {
  private static final int ROUNDS = 8;

  /**
   * Equality constraints enter as heavily weighted rows, whose target is shifted until they are met
   * (the method of multipliers). Empty if they cannot be met, or if the statistic is proved to be
   * above {@code ceiling}.
   */
  static Optional<Minimiser> find(
      Hypothesis hypothesis, CellCovariance covariance, List<int[]> hints, double ceiling) {
    int rows = hypothesis.rows();
    double[] lifted = hypothesis.lift(covariance.estimate());
    List<double[]> exact = new ArrayList<>(hypothesis.knownRows());
    covariance.fixed().forEach(form -> exact.add(Arrays.copyOf(form, rows)));
    double[] wanted = Vectors.times(exact, lifted);
    double[] multipliers = new double[exact.size()];
    List<Column> start = hypothesis.columnsOf(hints);
    int soft = covariance.whitening().size();
    for (int heaviness = 2; heaviness <= 7; heaviness++) {
      double weight = Math.pow(10, heaviness) / covariance.largestDeviation();
      List<double[]> map =
          Stream.concat(
                  covariance.whitening().stream().map(form -> Arrays.copyOf(form, rows)),
                  exact.stream().map(form -> Vectors.scaled(form, weight)))
              .toList();
      NearestPoint nearest = new NearestPoint(hypothesis, covariance.empty(), map, 0);
      for (int round = 0; round < ROUNDS; round++) {
        double[] target = Vectors.times(map, lifted);
        for (int i = 0; i < multipliers.length; i++) {
          target[soft + i] += multipliers[i] / weight;
        }
        double[] residual = nearest.solve(target, round == 0 ? start : List.of());
        for (int i = 0; i < multipliers.length; i++) {
          multipliers[i] = residual[soft + i] * weight;
        }
        double[] missed = Vectors.minus(Vectors.times(exact, nearest.point()), wanted);
        double statistic =
            Math.pow(
                Vectors.norm(
                    Vectors.times(covariance.whitening(), Vectors.minus(lifted, nearest.point()))),
                2);
        double floor = dualValue(hypothesis, covariance, Vectors.combine(map, residual, rows));
        if (floor > ceiling) {
          return Optional.empty();
        }
        // Rounding in the prices grows with the square of the weight.
        double gap =
            (1 + statistic) * (round < ROUNDS / 2 ? Tolerance.NEGLIGIBLE : Tolerance.LOOSE)
                + Math.min(1e-3, Tolerance.CANCELLED * weight * weight);
        if (Vectors.norm(missed) <= (round < ROUNDS / 2 ? Tolerance.CANCELLED : Tolerance.SHARE)
            && Math.abs(statistic - Math.max(0, floor)) <= gap) {
          int[] used =
              IntStream.range(0, nearest.support().size())
                  .filter(j -> nearest.amount(j) > Tolerance.SHARE / 10)
                  .toArray();
          return Optional.of(
              new Minimiser(
                  statistic > Tolerance.LAST_DIGIT ? statistic : 0,
                  nearest.point(),
                  Arrays.stream(used).mapToObj(nearest.support()::get).toList(),
                  Arrays.stream(used).mapToDouble(nearest::amount).toArray()));
        }
      }
      if (heaviness == 2 && isProvedImpossible(hypothesis, exact, wanted, covariance.empty())) {
        return Optional.empty();
      }
      start = List.copyOf(nearest.support());
    }
    throw new UnsolvedException("the nearest allowed distribution did not pass its check");
  }

  private static boolean isProvedImpossible(
      Hypothesis hypothesis, List<double[]> forms, double[] values, BitSet barred) {
    try {
      return !hypothesis.allows(forms, values, barred);
    } catch (UnsolvedException tooCloseToCall) {
      return false;
    }
  }

  /**
   * By weak duality, prices y with {@code y . column <= 0} for all columns put the least statistic
   * at or above {@code 2 y . (p, 0, 1) - y'Vy}. A statistic is accepted only when that meets it.
   */
  private static double dualValue(
      Hypothesis hypothesis, CellCovariance covariance, double[] prices) {
    double excess =
        hypothesis.furthest(prices, covariance.empty(), 1).stream()
            .mapToDouble(column -> column.dot(prices))
            .max()
            .orElse(0);
    return 2 * (Vectors.dot(prices, hypothesis.lift(covariance.estimate())) - Math.max(0, excess))
        - Math.pow(covariance.deviation(prices), 2);
  }

  /** The sum of the absolute values of a row's terms. */
  double gross(int row) {
    double[] unit = Vectors.unit(point.length, row);
    return IntStream.range(0, shares.length)
        .mapToDouble(j -> shares[j] * Math.abs(support.get(j).dot(unit)))
        .sum();
  }

  List<int[]> types() {
    return support.stream().map(Column::type).filter(Objects::nonNull).toList();
  }
}
