package bracket.runtime.types;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Blocks;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.model.Variable;
import bracket.compiler.program.Partition;
import bracket.compiler.term.Quantity;
import bracket.runtime.bounds.Study;
import bracket.runtime.results.Notation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Turns a question about a subgroup into one about a whole study. A subgroup is answered from its
 * own units and from those that the assumptions tie to them, so a cell elsewhere that breaks an
 * assumption does not refute it.
 */
final class SubgroupStudies {
  private final Study study;
  private final Graph graph;
  private final SortedMap<Integer, int[]> rows;
  private final Map<List<Assumption>, int[]> ties = new HashMap<>();

  /** What to ask, and of the units of which blocks; none if the subgroup has no units. */
  record Restated(BitSet blocks, Question<Target> question, List<Assumption> assumptions) {}

  SubgroupStudies(Study study) {
    this.study = study;
    graph = study.model().graph();
    rows = study.sample().rowsByBlock();
  }

  Map<Map<String, Object>, Question<Target>> of(Question<Target> question) {
    List<Variable> by = graph.named(question.grouping().by());
    Map<Map<String, Object>, Question<Target>> subgroups = new LinkedHashMap<>();
    for (int code = 0; code < Graph.combinations(by); code++) {
      int[] levels = Graph.levels(by, code);
      Map<String, Object> at = new LinkedHashMap<>();
      IntStream.range(0, levels.length)
          .forEach(i -> at.put(by.get(i).name(), Notation.value(by.get(i).domain(), levels[i])));
      subgroups.put(at, question.within(code));
    }
    return subgroups;
  }

  String name(Question<Target> question) {
    List<Variable> by = graph.named(question.grouping().by());
    return Blocks.name(by, Graph.levels(by, question.grouping().subgroup()));
  }

  /** A subgroup's target, as one about the whole study. */
  Optional<Target> target(Question<Target> question) {
    List<Variable> by = graph.named(question.grouping().by());
    Quantity indicator =
        graph.blocks().indicator(by, Graph.levels(by, question.grouping().subgroup()));
    return question.about().map(target -> target.given(indicator, name(question)));
  }

  Restated restate(Question<Target> question, List<Assumption> assumptions) {
    List<Variable> by = graph.named(question.grouping().by());
    int[] levels = Graph.levels(by, question.grouping().subgroup());
    int[] places = by.stream().mapToInt(graph.covariates()::indexOf).toArray();
    BitSet all = new BitSet();
    for (int block = 0; block < graph.blocks().count(); block++) {
      int[] own = graph.blocks().levels(block);
      all.set(block, IntStream.range(0, places.length).allMatch(i -> own[places[i]] == levels[i]));
    }
    int[] tied = ties.computeIfAbsent(assumptions, absent -> Partition.tied(graph, assumptions));
    BitSet roots = new BitSet();
    all.stream().forEach(block -> roots.set(tied[block]));
    BitSet own = occupied(all::get);
    BitSet reach = occupied(block -> roots.get(tied[block]));
    Question<Target> whole = question.within(Question.Grouping.EVERYONE);
    if (own.isEmpty() || own.equals(reach)) {
      return new Restated(own, whole, assumptions);
    } else if (question.about().isEmpty()) {
      return new Restated(own, whole, alone(study.resolved(assumptions).assumptions(), all));
    }
    Quantity indicator = graph.blocks().indicator(by, levels);
    String name = name(question);
    return new Restated(
        reach,
        whole.match(
            bound -> bound.with(bound.target().given(indicator, name)),
            test ->
                test.map(
                    claim -> claim.given(indicator, name),
                    target -> target.given(indicator, name))),
        assumptions);
  }

  private BitSet occupied(IntPredicate wanted) {
    BitSet blocks = new BitSet();
    rows.keySet().forEach(block -> blocks.set(block, wanted.test(block)));
    return blocks;
  }

  /**
   * What the assumptions say of some blocks whatever holds in the others, which is all that a test
   * of the model can check there. The whole of a relaxation may fall on them.
   */
  private List<Assumption> alone(List<Assumption> assumptions, BitSet blocks) {
    double share = blocks.stream().mapToDouble(block -> study.observed().share(graph, block)).sum();
    return assumptions.stream()
        .map(
            a ->
                a.withClaim(
                    a.claim()
                        .keeping(
                            constraint ->
                                graph.blocks().span(constraint.quantities()).stream()
                                    .allMatch(blocks::get))))
        .map(
            a ->
                a.hold() == Assumption.Hold.STRICT
                    ? a
                    : a.relaxedBy(Math.min(1, a.share() / share)))
        .toList();
  }

  /** The study of some blocks' units. */
  Study of(BitSet blocks) {
    return blocks.cardinality() == rows.size()
        ? study
        : study.on(
            study
                .sample()
                .ofRows(
                    blocks.stream()
                        .flatMap(block -> Arrays.stream(Objects.requireNonNull(rows.get(block))))
                        .sorted()
                        .toArray()));
  }
}
