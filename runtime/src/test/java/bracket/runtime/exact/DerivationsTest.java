package bracket.runtime.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.results.Affine;
import bracket.runtime.results.Derivation;
import bracket.runtime.work.Workers;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;

/** Derived formulas against published ones, compared by their values on random tables. */
class DerivationsTest {
  private static final Derivation.Case INSTRUMENT = derive(InstrumentTable.MODEL);

  private static Derivation.Case derive(String plan) {
    return Derivations.of(Plans.check(plan)).scenarios().get(0);
  }

  @Property(tries = 200, seed = "1", shrinking = ShrinkingMode.OFF)
  void theBoundsAreThoseOfBalkeAndPearl(@ForAll long seed) {
    InstrumentTable table = InstrumentTable.random(new Random(seed));
    Derivation.Terms terms = INSTRUMENT.bounds().get(0).terms();
    assertEquals(List.of(8, 8), List.of(terms.lower().size(), terms.upper().size()));
    assertEquals(
        table.lower(), Collections.max(terms.lower().stream().map(table::valueOf).toList()));
    assertEquals(
        table.upper(), Collections.min(terms.upper().stream().map(table::valueOf).toList()));
  }

  @Property(tries = 300, seed = "2", shrinking = ShrinkingMode.OFF)
  void theImplicationsAreTheInstrumentalInequality(@ForAll long seed) {
    // Cubes make lopsided tables, many of which break the inequality.
    InstrumentTable table =
        new InstrumentTable(new Random(seed).ints(8, 1, 6).map(n -> n * n * n).toArray());
    assertEquals(List.of(), INSTRUMENT.implications().equalities());
    assertEquals(
        table.meetsInstrumentalInequality(),
        INSTRUMENT.implications().inequalities().stream()
            .allMatch(form -> table.valueOf(form).compareTo(BigFraction.ZERO) >= 0));
  }

  @Test
  void withoutAnInstrumentTheBoundsAreManskis() {
    Derivation.Terms terms =
        derive("treatment D in {0, 1}; outcome Y(D) in {0, 1}; bound ate: E[Y(1) - Y(0)]")
            .bounds()
            .get(0)
            .terms();
    // From -P(D != Y) to P(D == Y), for everyone in each of the cells 00, 01, 10 and 11 in turn.
    assertEquals(List.of(List.of("0", "-1", "-1", "0")), atVertices(terms.lower()));
    assertEquals(List.of(List.of("1", "0", "0", "1")), atVertices(terms.upper()));
  }

  private static List<List<String>> atVertices(List<Affine> forms) {
    return forms.stream()
        .map(
            form ->
                form.coefficients().stream()
                    .map(
                        c ->
                            Fractions.text(
                                Fractions.parse(c).add(Fractions.parse(form.constant()))))
                    .toList())
        .toList();
  }

  @Test
  void aSpentBudgetIsReportedAndGivesNoFormula() {
    Derivation derivation = Derivations.of(Plans.check(InstrumentTable.MODEL), 10, Workers.ONE);
    assertTrue(derivation.anyStopped());
    assertEquals(Derivation.Terms.NONE, derivation.scenarios().get(0).bounds().get(0).terms());
  }
}
