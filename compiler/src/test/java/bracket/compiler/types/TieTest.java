package bracket.compiler.types;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.grammar.tree.Relation;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TieTest {
  private static final int ATOMS = 5;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyTypeHasAWayAndEachOfItsWaysGivesItsValue(boolean isAnd) {
    Term tied =
        Terms.apply(
            isAnd ? Operation.AND : Operation.OR,
            IntStream.range(1, ATOMS)
                .mapToObj(
                    atom ->
                        Terms.compare(
                            Terms.level(atom, 3), Relation.AT_LEAST, Terms.level(atom - 1, 3)))
                .toList());
    Term feature = Terms.apply(Operation.PRODUCT, Terms.not(tied), Terms.level(0, 3));
    Tie tie = Tie.in(feature).orElseThrow();
    for (int code = 0; code < 243; code++) {
      int[] type =
          IntStream.iterate(code, rest -> rest / 3).limit(ATOMS).map(rest -> rest % 3).toArray();
      assertEquals(
          List.of(feature.evaluate(type)),
          tie.ways().stream()
              .filter(way -> way.condition().evaluate(type) == 1)
              .map(way -> Terms.settling(feature, tie.term(), way.value()).evaluate(type))
              .distinct()
              .toList());
    }
  }
}
