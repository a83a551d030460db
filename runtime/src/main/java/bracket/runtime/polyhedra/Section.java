package bracket.runtime.polyhedra;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Cuts a cone by the subspace in which its last coordinates are zero.
 *
 * <p>Every facet of the cut comes from a facet of the cone, but not the reverse. Call a generator
 * of a face <em>usable</em> if some point of the face in the subspace gives it positive weight.
 * Faces of the cut are nested as their usable generators are, so the facets are the maximal sets,
 * and no linear program is needed. A generator is usable when its last coordinates lie in the
 * largest subspace within the cone of all the face's last coordinates.
 */
final class Section {
  private final List<Direction> tails = new ArrayList<>();
  private final int[] tailOf;
  private final Map<BitSet, BitSet> usableTails = new HashMap<>();
  private final WorkBudget budget;

  private Section(List<Direction> generators, int zeros, WorkBudget budget) {
    this.budget = budget;
    Map<Direction, Integer> numbers = new HashMap<>();
    tailOf = new int[generators.size()];
    for (int i = 0; i < tailOf.length; i++) {
      Direction generator = generators.get(i);
      Direction tail = generator.part(generator.size() - zeros, generator.size());
      tailOf[i] = numbers.computeIfAbsent(tail, absent -> numbers.size());
      if (tailOf[i] == tails.size()) {
        tails.add(tail);
      }
    }
  }

  static Hull of(List<Direction> all, int zeros, WorkBudget budget) {
    int size = all.get(0).size();
    // With only the usable generators, the subspace meets the cone's relative interior, so no facet
    // contains the whole section.
    List<Direction> generators = usable(all, zeros, budget);
    DoubleDescription cone = DoubleDescription.of(size, generators, budget);
    Section section = new Section(generators, zeros, budget);
    List<BitSet> faces = new ArrayList<>();
    for (int facet = 0; facet < cone.facets().size(); facet++) {
      faces.add(section.usable(cone.generatorsOn(facet)));
    }
    List<Direction> inequalities = new ArrayList<>();
    for (int facet = 0; facet < faces.size(); facet++) {
      if (faces.get(facet).equals(cone.generatorsOn(facet)) || isMaximal(facet, faces, budget)) {
        inequalities.add(cone.facets().get(facet).part(0, size - zeros));
      }
    }
    return new Hull(independent(cone.equalities(), size - zeros, budget), inequalities);
  }

  static List<Direction> equalities(List<Direction> all, int zeros, WorkBudget budget) {
    int size = all.get(0).size();
    LinearSpan span = new LinearSpan(size, budget);
    (zeros == 0 ? all : usable(all, zeros, budget)).forEach(span::add);
    return independent(span.normals(), size - zeros, budget);
  }

  private static List<Direction> independent(List<Direction> forms, int size, WorkBudget budget) {
    LinearSpan span = new LinearSpan(size, budget);
    return forms.stream().map(form -> form.part(0, size)).filter(span::add).toList();
  }

  /** Of equal sets, the first counts. */
  private static boolean isMaximal(int face, List<BitSet> faces, WorkBudget budget) {
    BitSet own = faces.get(face);
    for (int other = 0; other < faces.size(); other++) {
      budget.spend(10 + own.size() / 32);
      BitSet outside = (BitSet) own.clone();
      outside.andNot(faces.get(other));
      if (outside.isEmpty() && (other < face || !own.equals(faces.get(other)))) {
        return false;
      }
    }
    return true;
  }

  private static List<Direction> usable(List<Direction> generators, int zeros, WorkBudget budget) {
    BitSet all = new BitSet();
    all.set(0, generators.size());
    return new Section(generators, zeros, budget)
        .usable(all).stream().mapToObj(generators::get).toList();
  }

  private BitSet usable(BitSet face) {
    budget.spend(4L * tailOf.length);
    BitSet present = new BitSet();
    for (int i = face.nextSetBit(0); i >= 0; i = face.nextSetBit(i + 1)) {
      present.set(tailOf[i]);
    }
    BitSet balanced = usableTails.computeIfAbsent(present, this::balanced);
    BitSet usable = new BitSet();
    for (int i = face.nextSetBit(0); i >= 0; i = face.nextSetBit(i + 1)) {
      usable.set(i, balanced.get(tailOf[i]));
    }
    return usable;
  }

  /**
   * The given tails (last coordinates) that lie on every facet of their cone, and so in its
   * lineality space.
   */
  private BitSet balanced(BitSet present) {
    BitSet balanced = (BitSet) present.clone();
    if (!present.isEmpty()) {
      for (Direction facet :
          Hull.ofCone(present.stream().mapToObj(tails::get).toList(), budget).inequalities()) {
        present.stream().filter(tail -> facet.side(tails.get(tail)) > 0).forEach(balanced::clear);
      }
    }
    return balanced;
  }
}
