package bracket.compiler.term;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.CheckedPlans;
import bracket.grammar.tree.Relation;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Simplified and restricted terms against direct evaluation on every type. */
class TermsTest {
  private static final int[] SIZES = {2, 3, 4, 2};
  private static final List<int[]> TYPES = CheckedPlans.allTypes(SIZES);

  @Property(tries = 300, seed = "1", shrinking = ShrinkingMode.OFF)
  void foldingKeepsEveryValue(@ForAll long seed) {
    RandomTerm drawn = RandomTerm.number(new Random(seed), SIZES, 4);
    Set<Double> listed = Terms.values(drawn.term(), 100_000).orElseThrow();
    for (int[] type : TYPES) {
      assertEquals(drawn.at(type), drawn.term().evaluate(type), 0);
      assertTrue(listed.contains(drawn.at(type) + 0.0));
    }
  }

  @Property(tries = 300, seed = "2", shrinking = ShrinkingMode.OFF)
  void restrictionKeepsTheValuesOfTheTypesLeft(@ForAll long seed) {
    Random random = new Random(seed);
    RandomTerm drawn = RandomTerm.number(random, SIZES, 4);
    int atom = random.nextInt(SIZES.length);
    BitSet allowed = BitSet.valueOf(new long[] {random.nextInt(1, 1 << SIZES[atom])});
    Term restricted = drawn.term().restrict(atom, allowed);
    for (int[] type : TYPES) {
      if (allowed.get(type[atom])) {
        assertEquals(drawn.at(type), restricted.evaluate(type), 0);
      }
    }
  }

  @Property(tries = 300, seed = "3", shrinking = ShrinkingMode.OFF)
  void fixingEveryAtomLeavesAConstant(@ForAll long seed) {
    Random random = new Random(seed);
    RandomTerm drawn = RandomTerm.number(random, SIZES, 4);
    int[] type = TYPES.get(random.nextInt(TYPES.size()));
    Term rest = drawn.term();
    for (int atom = 0; atom < SIZES.length; atom++) {
      rest = rest.restrict(atom, BitSet.valueOf(new long[] {1L << type[atom]}));
      assertFalse(rest.reads(atom));
    }
    assertEquals(Terms.constant(drawn.at(type)), rest);
  }

  @Test
  void equalFunctionsOfOneAtomAreEqualTerms() {
    Term level = Terms.level(0, 3);
    assertEquals(Terms.not(Terms.equal(level, 0)), Terms.apply(Operation.MIN, level, Terms.ONE));
    assertEquals(Terms.ONE, Terms.compare(level, Relation.LESS, Terms.constant(3)));
  }

  @Test
  void onlyRoundingIsIgnoredInAComparison() {
    Term sum = Terms.apply(Operation.SUM, Terms.constant(0.1), Terms.constant(0.2));
    assertEquals(Terms.ONE, Terms.equal(sum, 0.3));
    assertEquals(Terms.ZERO, Terms.compare(sum, Relation.GREATER, Terms.constant(0.3)));
    assertEquals(Terms.ZERO, Terms.equal(sum, 0.300001));
  }

  @Test
  void aDivisionByZeroIsUndefinedUnlessAConditionGuardsIt() {
    Term divisor = Terms.level(1, 2);
    Term quotient = Terms.apply(Operation.DIVIDE, Terms.level(0, 2), divisor);
    assertEquals(Double.NaN, quotient.evaluate(new int[] {1, 0}));
    assertEquals(0, Terms.where(divisor, quotient).evaluate(new int[] {1, 0}));
    assertEquals(1, Terms.where(divisor, quotient).evaluate(new int[] {1, 1}));
  }
}
