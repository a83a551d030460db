package bracket.runtime.weighting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.weighting.Contrast;
import bracket.runtime.results.ProgramFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** Checks the scan against enumeration, and against ojAlgo on the exported programs. */
class WeightedMeanBoundsTest {
  @Property(tries = 60, seed = "1")
  void equalsTheBestCornerOfTheBoxes(@ForAll long seed) {
    Random random = new Random(seed);
    MadeUpArm made = MadeUpArm.of(random, 4, 5);
    ArmEntropies entropy = entropy(random, 0.3);
    List<double[]> corners =
        IntStream.range(0, 1 << 12)
            .mapToObj(
                bits ->
                    made.means(
                        entropy, IntStream.range(0, 12).mapToDouble(k -> bits >> k & 1).toArray()))
            .toList();
    for (int mean : new int[] {0, 1}) {
      Range range = made.arm().bounds(mean == 1, entropy).range();
      assertEquals(
          corners.stream().mapToDouble(m -> m[mean]).min().orElseThrow(), range.lower(), 1e-10);
      assertEquals(
          corners.stream().mapToDouble(m -> m[mean]).max().orElseThrow(), range.upper(), 1e-10);
    }
  }

  @Property(tries = 40, seed = "2")
  void equalsTheOptimumOfTheExportedProgram(@ForAll long seed) {
    Random random = new Random(seed);
    List<Arm> arms = List.of(MadeUpArm.of(random, 12, 3).arm(), MadeUpArm.of(random, 9, 1).arm());
    Contrast target =
        new Contrast(0.5, random.ints(4, -2, 3).mapToObj(k -> (double) k).toList(), false);
    // Entropies above a third let some boxes reach zero.
    Query query = new Query(target, List.of(entropy(random, 0.6), entropy(random, 0.2)));
    Range range = new ContrastBounds(arms, false).bounds(query).range();
    assertEquals(range.lower(), solve(CharnesCooper.of("t", List.of(), arms, query, false)), 1e-6);
    assertEquals(range.upper(), solve(CharnesCooper.of("t", List.of(), arms, query, true)), 1e-6);
  }

  @Test
  void weightWithoutCeilingDrawsTheMeanToItsOutcome() {
    double[] ones = {1, 1, 1};
    WeightedMeanBounds bounds =
        WeightedMeanBounds.of(
            new double[] {0, 8, 10}, ones, ones, new double[] {2, Double.POSITIVE_INFINITY, 1});
    assertEquals(new WeightedMeanBounds(new Range(18.0 / 4, 8), true), bounds);
  }

  static ArmEntropies entropy(Random random, double most) {
    double[] entropies = random.doubles(3, -most / 4, most).map(e -> Math.max(0, e)).toArray();
    return new ArmEntropies(entropies[0], entropies[1], entropies[2]);
  }

  private static double solve(ProgramFile program) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    List<Expression> rows = new ArrayList<>();
    for (ProgramFile.Constraint row : program.rows()) {
      Expression expression = model.addExpression(row.name());
      rows.add(row.isEquality() ? expression.level(row.bound()) : expression.upper(row.bound()));
    }
    for (ProgramFile.Unknown column : program.columns()) {
      Variable variable = model.addVariable(column.name()).lower(0).weight(column.cost());
      for (int k = 0; k < column.rows().length; k++) {
        rows.get(column.rows()[k]).set(variable, column.values()[k]);
      }
    }
    Optimisation.Result result = program.maximise() ? model.maximise() : model.minimise();
    assertTrue(result.getState().isOptimal(), result::toString);
    return result.getValue();
  }
}
