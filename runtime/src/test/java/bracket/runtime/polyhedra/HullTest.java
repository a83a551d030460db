package bracket.runtime.polyhedra;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HullTest {
  private static WorkBudget plenty() {
    return new WorkBudget(Long.MAX_VALUE);
  }

  private static List<long[]> cube(int dimension) {
    return IntStream.range(0, 1 << dimension)
        .mapToObj(bits -> IntStream.range(0, dimension).mapToLong(i -> bits >> i & 1).toArray())
        .toList();
  }

  @Test
  void cubeHasTwoFacetsForEachDimension() {
    Hull hull = Hull.ofPoints(cube(6), plenty());
    assertEquals(List.of(), hull.equalities());
    assertEquals(12, hull.inequalities().size());
    assertTrue(hull.inequalities().contains(Direction.of(1, 0, -1, 0, 0, 0, 0)));
  }

  /** Deza and Laurent (1997) count 16, 56 and 368 facets for the cuts of 4, 5 and 6 nodes. */
  @ParameterizedTest
  @CsvSource({"4, 16", "5, 56", "6, 368"})
  void cutPolytopesHaveTheirKnownFacets(int nodes, int facets) {
    List<long[]> cuts =
        cube(nodes).stream()
            .map(
                side ->
                    IntStream.range(0, nodes * nodes)
                        .filter(pair -> pair / nodes < pair % nodes)
                        .mapToLong(pair -> side[pair / nodes] ^ side[pair % nodes])
                        .toArray())
            .toList();
    assertEquals(facets, Hull.ofPoints(cuts, plenty()).inequalities().size());
  }

  /** A cyclic polytope of n points in four dimensions has n (n - 3) / 2 facets. */
  @Test
  void entriesPastAMachineWordStayExact() {
    List<long[]> curve =
        IntStream.range(0, 12)
            .mapToLong(i -> 4001L * i + i * i)
            .mapToObj(t -> new long[] {t, t * t, t * t * t, t * t * t * t})
            .toList();
    assertEquals(54, Hull.ofPoints(curve, plenty()).inequalities().size());
  }

  @Test
  void singlePointHasOnlyEqualities() {
    Hull hull = Hull.ofPoints(List.of(new long[] {2, 3}, new long[] {2, 3}), plenty());
    assertEquals(2, hull.equalities().size());
    assertEquals(List.of(), hull.inequalities());
  }

  @Test
  void stopsAtItsBudget() {
    assertThrows(WorkBudget.Spent.class, () -> Hull.ofPoints(cube(6), new WorkBudget(1000)));
  }

  /** The section's generators are listed outright here, as mixtures of opposite pairs. */
  @Property(tries = 300, seed = "6")
  void sectionEqualsTheHullOfItsGenerators(@ForAll long seed) {
    Random random = new Random(seed);
    int zeros = 1 + random.nextInt(2);
    List<Direction> generators = new ArrayList<>(List.of(Direction.unit(4 + zeros, 0)));
    for (int i = 3 + random.nextInt(8); i > 0; i--) {
      long[] entries = random.longs(4 + zeros, -1, 2).toArray();
      entries[0] = 1;
      generators.add(Direction.of(entries));
    }
    List<Direction> cut = generators;
    for (int place = 3 + zeros; place >= 4; place--) {
      int at = place;
      List<Direction> next = new ArrayList<>();
      for (Direction a : cut) {
        if (a.sign(at) == 0) {
          next.add(a.part(0, at));
        }
        cut.stream()
            .filter(b -> a.sign(at) > 0 && b.sign(at) < 0)
            .forEach(b -> next.add(a.slid(b, Direction.unit(at + 1, at)).part(0, at)));
      }
      cut = next;
    }
    Hull expected = Hull.ofCone(cut, plenty());
    Hull section = Hull.ofSection(generators, zeros, plenty());
    assertEquals(expected.equalities().size(), section.equalities().size());
    assertEquals(
        expected.equalities().size(), Hull.equalitiesOf(generators, zeros, plenty()).size());
    assertEquals(signs(expected.inequalities(), cut), signs(section.inequalities(), cut));
  }

  private static List<String> signs(List<Direction> forms, List<Direction> points) {
    return forms.stream()
        .map(form -> points.stream().map(form::side).toList().toString())
        .sorted()
        .toList();
  }
}
