package bracket.runtime.numerics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.model.Inference;
import bracket.runtime.weighting.Propensities;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.PowellOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks the propensity models against closed forms and a general optimiser. */
class BinaryRegressionTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();
  private static final int ROWS = 300;

  private final Random random = new Random(1);
  private final double[] ones = DoubleStream.generate(() -> 1).limit(ROWS).toArray();
  private final double[] x = DoubleStream.generate(random::nextGaussian).limit(ROWS).toArray();
  private final double[] signs =
      Arrays.stream(x).map(v -> v + random.nextGaussian() > 0.3 ? 1 : -1).toArray();

  @Test
  void normalTailsAgreeWithTheLibrary() {
    LinkFunctions.Term term = new LinkFunctions.Term();
    for (double index = -37; index < 37; index += 0.0371) {
      LinkFunctions.evaluate(Inference.Link.PROBIT, index, term);
      assertEquals(1, term.hit / NORMAL.cumulativeProbability(index), 1e-10);
      assertEquals(1, term.miss / NORMAL.cumulativeProbability(-index), 1e-10);
    }
  }

  @ParameterizedTest
  @EnumSource
  void maximisesTheWeightedLikelihood(Inference.Link link) {
    double[] mass = random.doubles(ROWS, 0.2, 2).toArray();
    DoubleUnaryOperator chance =
        link == Inference.Link.PROBIT ? NORMAL::cumulativeProbability : v -> 1 / (1 + Math.exp(-v));
    MultivariateFunction deviance =
        b ->
            IntStream.range(0, ROWS)
                .mapToDouble(
                    i ->
                        -2
                            * mass[i]
                            * Math.log(chance.applyAsDouble(signs[i] * (b[0] + b[1] * x[i]))))
                .sum();
    double[] best =
        new PowellOptimizer(1e-14, 1e-14)
            .optimize(
                new MaxEval(10_000),
                new ObjectiveFunction(deviance),
                GoalType.MINIMIZE,
                new InitialGuess(new double[2]))
            .getPoint();
    BinaryFit fit = fit(link, mass, ones, x);
    assertArrayEquals(best, fit.coefficients(), 1e-5);
    assertEquals(deviance.value(best), fit.deviance(), 1e-7);
    assertFalse(fit.isCollinear() || fit.isSeparated());
  }

  @ParameterizedTest
  @EnumSource
  void collinearColumnChangesNothing(Inference.Link link) {
    BinaryFit fit = fit(link, ones, ones, x, Arrays.stream(x).map(v -> 3 - 0.7 * v).toArray());
    assertTrue(fit.isCollinear());
    assertArrayEquals(fit(link, ones, ones, x).hit(), fit.hit(), 1e-8);
  }

  @ParameterizedTest
  @EnumSource
  void separatedRowsAreSureAndTheRestAreFittedAlone(Inference.Link link) {
    double[] rare =
        IntStream.range(0, ROWS).mapToDouble(i -> i < 9 && signs[i] > 0 ? 1 : 0).toArray();
    double[] others = Arrays.stream(rare).map(v -> 1 - v).toArray();
    BinaryFit alone = fit(link, others, ones, x);
    for (double[] dummy : List.of(rare, others)) {
      BinaryFit fit = fit(link, ones, ones, x, dummy);
      assertTrue(fit.isSeparated());
      for (int i = 0; i < ROWS; i++) {
        assertEquals(rare[i] == 1 ? 0 : alone.miss()[i], fit.miss()[i], rare[i] == 1 ? 0 : 1e-7);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void completeSeparationMakesEveryRowSure(Inference.Link link) {
    Arrays.setAll(signs, i -> Math.signum(x[i]));
    assertArrayEquals(ones, fit(link, ones, ones, x).hit());
  }

  @ParameterizedTest
  @EnumSource
  void farOutlierIsNotSeparation(Inference.Link link) {
    x[0] = 40 * signs[0];
    BinaryFit fit = fit(link, ones, ones, x);
    assertFalse(fit.isSeparated());
    assertTrue(fit.miss()[0] > 0 && fit.miss()[0] < 1e-9);
  }

  private BinaryFit fit(Inference.Link link, double[] mass, double[]... columns) {
    BinaryFit fit =
        new BinaryRegression(link, columns, signs, mass)
            .fit(new double[columns.length], Propensities.PRECISION);
    assertTrue(fit.converged());
    return fit;
  }
}
