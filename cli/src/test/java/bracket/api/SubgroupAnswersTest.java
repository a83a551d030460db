package bracket.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Subgroups and alternatives through the public package. */
class SubgroupAnswersTest {
  /** The effect is 0.3 in the north and -0.1 in the south. */
  private static Answer ate(String assumption) {
    String plan =
        """
        edition 2
        data { counts n }
        covariate site in {north, south}
        randomized treatment D in {0, 1}
        outcome Y(D) in {0, 1}
        bound ate: E[Y(1) - Y(0)] by site
        """;
    return Plan.parse(Path.of("plan.bracket"), plan + assumption)
        .run(
            Map.of(
                "site", List.of("north north north north south south south south".split(" ")),
                "D", List.of(0, 0, 1, 1, 0, 0, 1, 1),
                "Y", List.of(0, 1, 0, 1, 0, 1, 0, 1),
                "n", List.of(70, 30, 40, 60, 50, 50, 60, 40)))
        .answer("ate", "baseline")
        .orElseThrow();
  }

  @Test
  void aSubgroupIsAnAnswerOfItsOwn() {
    Answer whole = ate("assume helps: Y(1) >= Y(0)");
    Answer north = whole.subgroups().get(0);
    Answer south = whole.subgroups().get(1);
    assertEquals(Map.of(), whole.at());
    assertEquals(Map.of("site", "north"), north.at());
    assertEquals(north.at(), north.fields().get("at"));
    assertEquals(0.3, north.number("lower").orElseThrow(), 1e-9);
    assertEquals(north.number("lower"), whole.number("subgroups.0.lower"));
    assertEquals("bound ate at {site=south} (baseline): refuted", south.toString());
    assertEquals(List.of(), north.subgroups());
    assertEquals(List.of(), whole.alternatives());
    assertThrows(UnsupportedOperationException.class, () -> north.at().clear());
  }

  @Test
  void alternativesSayWhereTheyFit() {
    List<Alternative> all =
        ate("assume one_way: either(Y(1) >= Y(0), Y(1) <= Y(0)) by site").alternatives();
    assertEquals(
        List.of("Y(1) >= Y(0) where site = north: fits", "Y(1) <= Y(0) where site = south: fits"),
        all.stream().filter(Alternative::fits).map(Alternative::toString).toList());
    assertEquals("one_way", all.get(0).assumption());
  }

  @Test
  void anAlternativeForEveryoneHasItsBounds() {
    List<Alternative> all =
        ate("assume some: P[Y(1) > Y(0)] >= 0.2 or P[Y(1) > Y(0)] == 0").alternatives();
    assertTrue(all.get(0).where().isEmpty());
    assertEquals(0.1, all.get(0).lower().orElseThrow(), 1e-9);
    assertEquals(0.1, all.get(0).upper().orElseThrow(), 1e-9);
    assertTrue(all.get(1).lower().isEmpty());
  }
}
