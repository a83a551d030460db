package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.PlanChecker;
import bracket.compiler.plan.CanonicalPlan;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.plan.Clause;
import bracket.compiler.plan.Dependencies;
import bracket.compiler.registration.Differences;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.pipeline.PlanDiffs;
import bracket.runtime.lp.Solver;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Editions and families in the language: their fingerprints, their two forms and their errors. */
class EditionTest {
  private static final String PLAN =
      """
      randomized treatment D in {0, 1}
      outcome Y(D) in {0, 1}
      bound ate: E[Y(1) - Y(0)]
      test zero: ate == 0
      test small: ate <= 0.1
      """;

  private static Optional<CheckedPlan> check(String name, String text, Diagnostics diagnostics) {
    return PlanChecker.check(
        Syntax.parse(new Source(name, text), diagnostics), Solver::isFeasible, diagnostics);
  }

  private static CheckedPlan plan(String text) {
    return check("plan.bracket", text, new Diagnostics()).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''        | edition 1                                 | true",
        "''        | inference { corrected false; bands pointwise } | true",
        "edition 2 | inference { corrected true; bands nested } | true",
        "''        | edition 2                                 | false",
        "''        | inference { corrected true }              | false",
        "edition 2 | inference { bands pointwise }             | false",
        "''        | family f: zero, small                     | false"
      })
  void aLineChangesTheFingerprintOnlyIfItChangesTheMeaning(
      String first, String added, boolean same) {
    assertEquals(
        same,
        plan(first + "\n" + PLAN)
            .fingerprint()
            .equals(plan(first + "\n" + added + "\n" + PLAN).fingerprint()));
  }

  @Test
  void yamlSaysTheSame() {
    String text = "## The defaults.\nedition 2\n" + PLAN + "family f: zero, small\n";
    String yaml =
        Syntax.format(Syntax.parse(new Source("plan.bracket", text), new Diagnostics()), true);
    assertTrue(yaml.contains("edition: 2\n") && yaml.contains("  f: [zero, small]\n"), yaml);
    assertEquals(
        plan(text.replace("zero, small", "small, zero")).fingerprint(),
        check("plan.yaml", yaml, new Diagnostics()).orElseThrow().fingerprint());
  }

  @Test
  void theNewKeywordsAreStillNames() {
    String text =
        "data {\n"
            + "  cluster family\n"
            + "  where family > 0 and\n"
            + "    edition == 1\n"
            + "  adjust for age,\n"
            + "    family\n"
            + "}\n"
            + PLAN.replace("small", "family");
    assertEquals("family", plan(text).data().cluster().text());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "edition 3 | upgrade Bracket",
        "edition 1.5 | knows no edition 1.5",
        "family f: zero, ate | no test named 'ate'",
        "family f: zero, zero | already in the family 'f'",
        "data { probabilities p }; family f: zero | no p-value to adjust",
        "bound other: E[Y(1)] using analytic | does not fit a discrete target"
      })
  void explainsAMistake(String line, String message) {
    Diagnostics diagnostics = new Diagnostics();
    assertTrue(check("plan.bracket", PLAN + line.replace("; ", "\n"), diagnostics).isEmpty());
    assertTrue(
        diagnostics.all().get(0).render().contains(message), diagnostics.all().get(0).render());
  }

  @Test
  void diffExplainsAChangeOfEdition() {
    String text =
        PlanDiffs.text(
            PlanDiffs.between(
                Differences.Side.of(plan(PLAN)), Differences.Side.of(plan("edition 2\n" + PLAN))));
    assertTrue(text.startsWith("The plan moved from edition 1 to edition 2."), text);
    assertTrue(text.contains("The bound 'ate' changed its method."), text);
  }

  @Test
  void aTestRestsOnItsFamilyAndABoundDoesNot() {
    CanonicalPlan plan = plan(PLAN + "family f: zero, small").canonical();
    Dependencies dependencies = new Dependencies(plan);
    assertTrue(dependencies.of("zero", "baseline", plan).contains(Clause.Key.analysis("small")));
    assertFalse(
        dependencies.of("ate", "baseline", plan).contains(new Clause.Key("family", "f", null)));
  }
}
