package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.registration.Differences;
import bracket.compiler.registration.Strength;
import bracket.pipeline.PlanDiffs;
import bracket.pipeline.PlanFile;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code diff} says of two plans. */
class DiffTest {
  private static final String MODEL =
      """
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      """;

  @TempDir Path folder;

  private Ran diff(String before, String after) {
    return Ran.command(
        "diff",
        Ran.write(folder.resolve("a.bracket"), MODEL + before.replace("//", "\n")),
        Ran.write(folder.resolve("b.bracket"), MODEL + after.replace("//", "\n")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '"',
      textBlock =
          """
          assume a: D(1) >= D(0) @ assume a: not D(1) < D(0) @ 'a' is only reworded
          assume a: D(1) >= D(0) @ assume a: D(0) == 0 @ 'a' became stronger
          assume a: D(1) >= D(0) @ assume a: Y(1) >= Y(0) @ neither version implies
          assume a: D(1) >= D(0) @ assume a: P[D(1) < D(0)] <= 0 @ 'a' is only reworded
          assume a: D(1) >= D(0) @ assume a: E[D(1)] >= E[D(0)] @ 'a' became weaker
          assume a: P[D(1) < D(0)] <= 0.05 @ assume a: P[D(1) >= D(0)] >= 0.95 @ 'a' is only reworded
          assume a: P[D(1) < D(0)] <= 0.05 @ assume a: P[D(1) < D(0)] <= 0.0500001 @ 'a' became weaker
          assume a: E[Y(1)] >= E[Y(0)] @ assume a: E[Y(1)] == E[Y(0)] @ 'a' became stronger
          assume a: E[Y] <= 0.5 @ assume a: E[Y] <= 0.6 @ cannot be ranked
          assume a: D(0) == 0 @ assume a: D(0) == 0//relax a by 0.1 @ so the assumption is weaker
          assume a: D(0) == 0//relax a by 0.2 @ assume a: D(0) == 0//relax a by 0.1 @ so the assumption is stronger
          assume a: D(0) == 0 @ assume b: D(0) == 0 @ 'a' was renamed 'b'
          assume a: D(0) == 0 and D(1) == 1 @ assume a: D(0) == 0//assume b: D(1) == 1 @ admit the same populations
          assume a: D(0) == 0 @ assume a: D(0) == 0//assume b: Y(0) == 0 @ admit fewer populations
          stratum s: D(0) == 0//assume a: s @ stratum s: D(0) <= D(1)//assume a: s @ 'a' became weaker, through a stratum
          bound b: E[Y(1) - Y(0)] @ bound b: E[Y(1)] - P[Y(0) == 1] @ 'b' is only reworded
          bound b: E[Y(1) - Y(0)] @ bound b: E[Y(0) - Y(1)] @ 'b' changed.
          bound b: E[Y(1)] @ bound b: E[Y(1)] using fsst @ 'b' changed its method
          test t: E[Y(1)] == 0.5 @ test t: E[Y(1)] <= 0.5 @ null that became weaker
          inference { seed 1 } @ inference { seed 2 } @ + inference { seed 2 }
          """)
  void wordsADifference(String before, String after, String words) {
    Ran ran = diff(before, after);
    assertEquals(1, ran.exit(), ran.err());
    assertTrue(ran.out().contains(words), ran.out());
  }

  @Test
  void exitsAsDiffDoes() {
    assertEquals(0, diff("bound b: E[Y(1)]", "# Same.\nbound  b: E[Y(1.0)]").exit());
    assertEquals(2, diff("bound b: E[Y(1)]", "bound b: E[X]").exit());
    assertEquals(2, Ran.command("diff", folder.resolve("a.bracket")).exit());
  }

  /** The assumption that admits the four types of D whose bits are set. */
  private static Differences.Side admitting(int types, String element) {
    String set =
        IntStream.range(0, 4)
            .filter(type -> (types >> type & 1) == 1)
            .mapToObj(
                type ->
                    element.startsWith("(") ? "(" + type / 2 + ", " + type % 2 + ")" : "" + type)
            .collect(Collectors.joining(", "));
    return Differences.Side.of(
        PlanFile.of(Path.of("p.bracket"), MODEL + "assume a: " + element + " in {" + set + "}")
            .plan());
  }

  @Property(seed = "8")
  void strengthIsInclusionOfTheAdmittedTypes(
      @ForAll @IntRange(min = 1, max = 15) int before,
      @ForAll @IntRange(min = 1, max = 15) int after) {
    Strength expected =
        before == after
            ? Strength.REWORDED
            : (before & after) == after
                ? Strength.STRONGER
                : (before & after) == before ? Strength.WEAKER : Strength.NEITHER;
    Differences found =
        PlanDiffs.between(admitting(before, "(D(0), D(1))"), admitting(after, "2 * D(0) + D(1)"));
    assertEquals(expected, found.differences().get(0).strength());
    assertEquals(expected, found.assumptions());
  }
}
