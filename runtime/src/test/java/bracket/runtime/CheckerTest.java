package bracket.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each mistake gets its message, at its place. A {@code ^} in a plan marks where. */
class CheckerTest {
  private static final String VARIABLES =
      """
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in 0..2
      """;

  private static List<Diagnostic> check(String plan) {
    Diagnostics diagnostics = new Diagnostics();
    Plans.check(plan, diagnostics);
    return diagnostics.all();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
          bound b: E[^X(1)] => error: there is no variable or function named 'X'
          stratum compliers: D(1) > D(0); bound b: P[^complier] => did you mean 'compliers'?
          bound b: E[^Y(1, 0)] => 'Y' takes 1 argument, not 2
          bound b: E[^Z(1)] => 'Z' has no parents
          bound b: E[Y(^2)] => 2 is not a value of 'D'
          bound b: E[Y(^D(1) + 1)] => this can be 2, which is not a value of 'D'
          assume a: D(1) == ^2 => 2 is not a value of 'D'
          assume a: (D(0), D(1)) in {(0, 1), (0, ^3)} => 3 is not a value of 'D'
          assume a: ^(D(0), D(1)) == (0, 1, 1) => tuple of the same length
          assume a: ^D(1) => expected a condition
          bound b: ^E[Y(1)] * E[Y(0)] => not linear
          bound b: ^E[Y(1) | D(1) > D(0)] - E[Y(0)] => the share of 'D(1) > D(0)' is only bounded
          bound b: ^abs(E[Y(1)]) => not linear
          bound b: ^Y(1) - Y(0) => a target is a mean or a probability
          bound b: ^E(Y(1)) => E takes square brackets
          bound b: ^E[Y(1) / Y(0)] => no value for a unit with Y(0) = 0
          bound b: ^E[Y(1)] / E[D(1) - D(0)] => the denominator is negative for a unit with D(0) = 1, D(1) = 0
          assume m: D(1) >= D(0); scenario s { drop m }; bound b: ^E[Y(1)] / E[D(1) - D(0)] => which the scenario 's' admits
          assume a: ^E[Y(1)] / E[Y(0) - 1] <= 2 => the denominator is negative
          assume a: ^not P[D(1) == 1] <= 0.1 => by 'and', 'or' or 'forall'
          assume a: ^P[D(1) == 1] != 0.1 => not a linear restriction
          assume a: P[D(1) == 1] <= 0.1; relax ^a by 0.1 => cannot be relaxed
          assume a: D(1) >= D(0); relax a by ^5 => a share from 0 to 1
          assume a: D(1) >= D(0); relax a by entropy ^0.1 => only 'ignorable'
          assume a: D(1) >= D(0); scenario s { relax a by 0.1; drop ^a } => already relaxed or dropped
          assume a: D(1) >= D(0); assume ^a: Y(1) >= Y(0) => already taken
          assume a: D(1) >= D(0); scenario ^baseline { drop a } => the plan as written
          assume a: D(1) > D(0); assume y: Y(1) >= Y(0); assume ^c: D(0) == 1 => the assumptions 'a' and 'c' contradict each other
          assume a: D(1) >= D(0); assume ^b: P[D(1) < D(0)] >= 0.1 => the assumptions 'a' and 'b' contradict each other
          assume a: D(1) == 1; assume ^b: D(1) == 0; relax a, b by 0.4 => the assumptions 'a' and 'b' contradict each other
          assume ^a: Y(1) > 2 => contradicts itself
          assume a: D(1) >= D(0); scenario s { assume ^b: D(1) < D(0) } => in the scenario 's'
          assume ^a: Y(1) >= 0 => warning: the assumption 'a' removes nothing
          assume a: D(0) == 0; assume ^b: D(1) >= D(0) => it follows from 'a'
          assume ^a: E[Y(1)] <= 2 => removes nothing
          stratum a: b; stratum b: ^a => in a cycle
          mediator ^M(N) in {0, 1}; mediator N(M) in {0, 1} => the variables form a cycle: M -> N -> M
          mediator M(^d) in {0, 1} => did you mean 'D'?
          mediator M(D) in ^real => only an outcome can be real
          mediator M(D) in {0, 1} bins ^2 => only a real outcome can be binned
          instrument W(^Z) in {0, 1} => randomized, so it has no parents
          selection S(D) in ^{1, 2} => is in {0, 1}
          outcome W(D) in {low, high}; bound b: E[^W(1)] => has labels, not numbers
          outcome W(D) in {low, high}; bound b: P[W(1) == ^hihg] => did you mean 'high'?
          outcome W(D) in real; bound b: P[^W(1) == W(0)] => nothing is binned unasked
          covariate W in real cut at 5; bound b: P[^W >= 5] => do not settle this comparison
          outcome W(D) in real; bound b: E[W(1) * ^W(0)] => linear in the values of a real outcome
          outcome W(D) in real; assume a: ^E[W(1) - W(0)] >= 0 => only if it has a range
          outcome W(D) in real; bound b: E[W(1)] using ^fsst => use analytic or subsampling
          bound b: E[Y(1)] using ^subsampling => use cox_shi or fsst
          bound b: E[Y(1)] using ^arp => gives no intervals
          bound b: E[Y(1)] using cox_shi(^lambda: 1) => no cox_shi setting named 'lambda'
          test t: model using ^kitagawa => it needs one binary mediator that is monotone
          assume m: D(1) >= D(0); test t: Y(1) >= Y(0) using ^arp => also restricts the outcome
          test t: D(0) == 0 using ^kitagawa => and no other restriction
          test t: P[Y(1) > Y(0)] <= 0.1 using ^arp => use cox_shi or fsst
          data { probabilities p }; test t: model using ^fsst => no sampling error
          data { probabilities p; ^cluster c } => cannot apply together
          inference { level ^95 } => above 0.5 and below 1
          assume a: D(1) >= D(0); bound b: E[Y(1)]; sweep s: b relaxing a from 0 to 1 step ^0.00001 => at most 1001 points
          assume a: D(1) >= D(0); bound b: E[Y(1)]; breakdown s: ^b == 0 relaxing a => by '>' or '<'
          assume a: ^forall a in 0..999, b in 0..999, c in 0..999: a + b + c >= Y(0) => expands to over
          mediator M(D) in 0..999; outcome ^W(M) in 0..999 => beyond reach
          """)
  void reportsOneMessageAtTheMark(String statements, String message) {
    List<Diagnostic> found = check(VARIABLES + statements.replace("^", ""));
    String rendered = found.stream().map(Diagnostic::render).collect(Collectors.joining());
    assertEquals(1, found.size(), rendered);
    assertTrue(rendered.contains(message), rendered);
    assertTrue(
        rendered.startsWith("plan.bracket:4:" + (statements.indexOf('^') + 1) + ":"), rendered);
  }

  @Test
  void reportsEveryErrorInOnePassWithoutEchoes() {
    List<Diagnostic> found =
        check(
            VARIABLES
                + """
                stratum s: D(1) = 1
                bound a: E[Y(3) - Y(4) | s]
                assume m: D(1) >= W(0)
                relax m by 0.1
                assume p: Y(1) > Y(0)
                assume q: Y(1) < Y(0)
                """);
    assertEquals(List.of(4, 5, 5, 6, 9), found.stream().map(d -> d.span().line()).toList());
  }

  @Test
  void namesASmallestClashAndNotJustAMinimalOne() {
    List<Diagnostic> found =
        check(
            VARIABLES
                + "assume a: Y(0) < Y(1)\n"
                + "assume b: Y(1) <= 1\n"
                + "assume c: Y(0) >= 1\n"
                + "assume d: D(0) == 0\n"
                + "assume e: D(0) == 1");
    assertEquals("the assumptions 'd' and 'e' contradict each other", found.get(0).message());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "assume a: forall z in Z: z < 1 implies D(z + 1) >= D(z)",
        "bound b: E[Y(1) / Y(0) | Y(0) > 0]",
        "assume a: D(0) == 0; assume b: D(1) >= D(0); scenario s { drop a }",
        "stratum c: D(1) > D(0); bound c: E[Y(1) | c] - E[Y(0) | D(0) < D(1)]",
        "outcome W(D) in {0.1, 0.2, 0.3}; assume a: W(0) + 0.2 == W(1)",
        "outcome W(D) in {Y, N}; assume a: W(0) == Y implies W(1) == Y",
        "assume m: D(1) >= D(0); test t: model using kitagawa"
      })
  void acceptsWithoutAWord(String statements) {
    assertEquals(
        List.of(), check(VARIABLES + statements).stream().map(Diagnostic::render).toList());
  }
}
