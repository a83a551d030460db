package bracket.compiler.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.CheckedPlans;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The numbering of arms, atoms and cells, worked by hand. */
class GraphTest {
  private static final Graph MEDIATION =
      CheckedPlans.check(
              "randomized treatment D in {0, 1}; mediator M(D) in 0..2; outcome Y(D, M) in {no,"
                  + " yes}")
          .model()
          .graph();

  @Test
  void atomsFollowTheirParentsWithTheLastChangingFastest() {
    assertEquals(
        List.of("M(0)", "M(1)", "Y(0, 0)", "Y(0, 1)", "Y(0, 2)", "Y(1, 0)", "Y(1, 1)", "Y(1, 2)"),
        IntStream.range(0, MEDIATION.atoms()).mapToObj(MEDIATION::atomName).toList());
  }

  @Test
  void cellsAreNumberedArmByArm() {
    assertEquals(12, MEDIATION.allCells());
    assertEquals("P(M = 0, Y = yes | D = 0)", MEDIATION.cellName(1));
    assertEquals("P(M = 2, Y = no | D = 1)", MEDIATION.cellName(10));
  }

  @Test
  void aTypeShowsTheCellThatItsResponsesLeadTo() {
    for (int[] type : CheckedPlans.allTypes(3, 3, 2, 2, 2, 2, 2, 2)) {
      for (int d = 0; d < 2; d++) {
        int m = type[d];
        int y = type[2 + 3 * d + m];
        assertEquals(2 * m + y, MEDIATION.cellTerm(d).evaluate(type));
      }
    }
  }

  @Test
  void selectionMergesTheCellsThatItHides() {
    Graph graph =
        CheckedPlans.check(
                "randomized treatment D in {0, 1}; selection S(D) in {0, 1}; outcome Y(D) in 0..2")
            .model()
            .graph();
    Variable outcome = graph.find("Y").orElseThrow();
    assertArrayEquals(
        new int[] {Graph.UNSEEN, 0, 1, 2},
        IntStream.range(0, graph.cells()).map(cell -> graph.levelIn(cell, outcome)).toArray());
    assertEquals("P(S = 0 | D = 1)", graph.cellName(4));
  }
}
