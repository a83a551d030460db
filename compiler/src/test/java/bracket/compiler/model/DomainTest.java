package bracket.compiler.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.CheckedPlans;
import bracket.compiler.term.Term;
import bracket.compiler.types.ResponseTypes;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Levels and bins, before and after the data give their cuts. */
class DomainTest {
  private static final String QUARTILES =
      """
      randomized treatment D in {0, 1}
      outcome Y(D) in [0, 10] bins 4
      assume rising: Y(1) >= Y(0)
      bound gain: P[Y(1) > Y(0)]
      """;

  @ParameterizedTest
  @CsvSource({"-0.1, -1", "0, 0", "2, 0", "2.001, 1", "5, 1", "7, 2", "10, 2", "10.1, -1"})
  void binsAreClosedOnTheRight(double value, int bin) {
    assertEquals(bin, new Domain.Real(0, 10, 0, new double[] {2, 5}).levelOf(value));
  }

  @Test
  void anUnboundedOutcomeHasOpenEnds() {
    Domain domain =
        new Domain.Real(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, new double[] {0});
    assertEquals(List.of("(-inf, 0]", "(0, inf)"), domain.labels());
    assertEquals(0, domain.levelOf(-0.0));
  }

  @Test
  void numbersAreFoundUpToRoundingAndLabelsBySpelling() {
    Domain numbers = new Domain.Numbers(new double[] {0, 0.3});
    assertEquals(1, numbers.levelOf(0.1 + 0.2));
    assertEquals(-1, numbers.levelOf(0.31));
    assertEquals(1, new Domain.Labels(List.of("07", "7")).levelOf(7));
  }

  @Test
  void cutsNameTheQuantileBins() {
    assertEquals(
        List.of("[0, 1]", "(1, 2]", "(2, 6]", "(6, 10]"),
        cutAt(1, 2, 6).graph().realOutcomes().get(0).domain().labels());
  }

  @Test
  void binsLostToTiesLeaveEveryTerm() {
    Model tied = cutAt(3);
    Model declared = CheckedPlans.check(QUARTILES.replace("bins 4", "cut at 3")).model();
    List<Term> conditions = Assumption.sure(tied.analysis().baseline());
    assertEquals(BigInteger.valueOf(3), ResponseTypes.count(tied.graph(), conditions));
    assertEquals(Assumption.sure(declared.analysis().baseline()), conditions);
    assertEquals(
        declared.analysis().bounds().get(0).target(), tied.analysis().bounds().get(0).target());
  }

  private static Model cutAt(double... cuts) {
    Model model = CheckedPlans.check(QUARTILES).model();
    return model.withCuts(model.graph().realOutcomes().get(0), cuts);
  }
}
