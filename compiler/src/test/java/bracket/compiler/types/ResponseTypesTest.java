package bracket.compiler.types;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.CheckedPlans;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Model;
import bracket.compiler.term.RandomTerm;
import bracket.compiler.term.Term;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** The diagram against a list of all 144 types, under random conditions and prices. */
class ResponseTypesTest {
  private static final Graph GRAPH =
      CheckedPlans.check(
              "instrument Z in 0..2; treatment D(Z) in {0, 1}; outcome Y(D) in 0..2; selection S in"
                  + " {0, 1}")
          .model()
          .graph();
  private static final int[] SIZES =
      IntStream.range(0, GRAPH.atoms()).map(atom -> GRAPH.owner(atom).size()).toArray();
  private static final List<int[]> ALL = CheckedPlans.allTypes(SIZES);

  private record Case(List<RandomTerm> conditions, List<RandomTerm> features) {
    static Case of(Random random) {
      return new Case(
          Stream.generate(() -> RandomTerm.condition(random, SIZES, 2))
              .limit(random.nextInt(3))
              .toList(),
          Stream.generate(() -> RandomTerm.number(random, SIZES, 2)).limit(2).toList());
    }

    List<Term> terms() {
      return conditions.stream().map(RandomTerm::term).toList();
    }

    ResponseTypes types() {
      return ResponseTypes.observed(
          GRAPH, terms(), features.stream().map(RandomTerm::term).toList());
    }

    boolean admits(int[] type) {
      return conditions.stream().allMatch(condition -> condition.at(type) == 1);
    }

    Stream<int[]> admissible() {
      return ALL.stream().filter(this::admits);
    }

    double cost(int[] type, double[] prices) {
      return cells(type).mapToDouble(cell -> prices[cell]).sum()
          + prices[GRAPH.allCells()] * features.get(0).at(type)
          + prices[GRAPH.allCells() + 1] * features.get(1).at(type);
    }

    String profile(int[] type) {
      return cells(type).boxed().toList()
          + " "
          + features.stream().map(f -> f.at(type) + 0.0).toList();
    }
  }

  private static IntStream cells(int[] type) {
    return IntStream.range(0, GRAPH.arms())
        .map(arm -> arm * GRAPH.cells() + (int) GRAPH.cellTerm(arm).evaluate(type));
  }

  @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
  void countAndMembershipEqualEnumeration(@ForAll long seed) {
    Case drawn = Case.of(new Random(seed));
    long count = drawn.admissible().count();
    assertEquals(BigInteger.valueOf(count), ResponseTypes.count(GRAPH, drawn.terms()));
    assertEquals(count > 0, ResponseTypes.example(GRAPH, drawn.terms()).isPresent());
    assertEquals(drawn.admissible().toList(), ALL.stream().filter(drawn.types()::admits).toList());
  }

  @Property(tries = 150, seed = "2", shrinking = ShrinkingMode.OFF)
  void theFirstTypeIsTheCheapestThatShowsNoBarredCell(@ForAll long seed) {
    Random random = new Random(seed);
    Case drawn = Case.of(random);
    double[] prices = random.doubles(GRAPH.allCells() + 2, -1, 1).toArray();
    random
        .ints(random.nextInt(6), 0, GRAPH.allCells())
        .forEach(cell -> prices[cell] = Double.POSITIVE_INFINITY);
    double least =
        drawn
            .admissible()
            .mapToDouble(type -> drawn.cost(type, prices))
            .min()
            .orElse(Double.POSITIVE_INFINITY);

    List<Profile> found = drawn.types().cheapest(prices, 3);

    assertEquals(
        least,
        found.isEmpty() ? Double.POSITIVE_INFINITY : drawn.cost(found.get(0).type(), prices),
        1e-9);
    assertTrue(found.size() <= 3);
    assertTrue(found.stream().allMatch(profile -> drawn.admits(profile.type())));
  }

  @Property(tries = 60, seed = "3", shrinking = ShrinkingMode.OFF)
  void theListHasEveryDistinctProfile(@ForAll long seed) {
    Case drawn = Case.of(new Random(seed));
    assertEquals(
        drawn.admissible().map(drawn::profile).collect(Collectors.toSet()),
        drawn.types().list(10_000).orElseThrow().stream()
            .map(p -> drawn.profile(p.type()))
            .collect(Collectors.toSet()));
  }

  @Test
  void monotoneResponsesAreCountedByABinomialCoefficient() {
    Model model =
        CheckedPlans.check(
                """
                randomized treatment D in 0..9
                outcome Y(D) in 0..9
                assume rising: forall a in D, b in D: a < b implies Y(a) <= Y(b)
                """)
            .model();
    assertEquals(BigInteger.TEN.pow(10), ResponseTypes.count(model.graph()));
    // 19 choose 10.
    assertEquals(
        BigInteger.valueOf(92_378),
        ResponseTypes.count(model.graph(), Assumption.sure(model.analysis().baseline())));
  }
}
