package bracket.compiler.words;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.CheckedPlans;
import bracket.compiler.plan.Outline;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Statements as a referee reads them. */
class PlainWordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          assume it: Y(1) >= Y(0); For every unit, Y (if D were 1) is at least Y (if D were 0).
          assume it: P[takers] <= 0.5; In the population, the share of the stratum takers is at most 0.5.
          stratum it: D(0) != 1; The units for whom D (if Z were 0) differs from 1.
          bound it: E[Y(1) | takers]; Bounds on the mean of Y (if D were 1), in the stratum takers.
          bound it: E[1 - (Y - D)]; Bounds on the mean of 1 minus (the realised Y minus the realised D).
          test it: model; Tests the null that the assumptions hold.
          scenario it { relax a by 0.05 }; At most a share 0.05 of the population violates a.
          """)
  void aStatementIsASentence(String statement, String sentence) {
    Outline outline =
        CheckedPlans.instrument("stratum takers: D(1) == 1; assume a: D(1) >= D(0)\n" + statement)
            .outline();
    assertEquals(
        List.of(sentence),
        outline.entries().stream()
            .filter(e -> e.name().equals("it"))
            .map(e -> e.wording().words())
            .toList());
  }
}
