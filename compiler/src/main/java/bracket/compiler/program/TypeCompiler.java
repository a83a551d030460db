package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.types.ModelTooLargeException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Compiles a model's admissible types, each set once. Blocks that are alike share theirs. */
public final class TypeCompiler {
  private record Key(List<Term> sure, List<Quantity> quantities) {}

  private record StratifiedKey(List<Assumption> assumptions, List<Quantity> wanted) {}

  private final Graph graph;
  private final ObservedDistribution observed;
  private final List<OutcomeScale> scales;
  private final Map<Key, Supplier<BlockTypes>> blocks = new ConcurrentHashMap<>();
  private final Map<StratifiedKey, StratifiedTypes> stratified = new ConcurrentHashMap<>();

  /** For these data, and for resamples of them. */
  public TypeCompiler(Graph graph, ObservedDistribution observed) {
    this.graph = graph;
    this.observed = observed;
    scales = observed.scales(graph.realOutcomes().size());
  }

  public Graph graph() {
    return graph;
  }

  public ObservedDistribution observed() {
    return observed;
  }

  static List<Quantity> quantities(List<Assumption> assumptions, List<Quantity> wanted) {
    return Stream.concat(
            assumptions.stream().flatMap(p -> p.quantities().stream()), wanted.stream())
        .filter(q -> !q.equals(Quantity.ONE))
        .toList();
  }

  public AdmissibleTypes admissible(List<Assumption> assumptions, List<Quantity> wanted) {
    if (!graph.hasCovariates()) {
      return block(Assumption.sure(assumptions), quantities(assumptions, wanted));
    }
    // How far an assumption is relaxed changes no type.
    List<Assumption> shapes =
        assumptions.stream()
            .map(a -> a.hold() == Assumption.Hold.STRICT ? a : a.toMinimum())
            .toList();
    return stratified.computeIfAbsent(
        new StratifiedKey(shapes, wanted), key -> new StratifiedTypes(this, shapes, wanted));
  }

  /** The types of one block; nothing here may read a covariate. */
  public BlockTypes block(List<Term> sure, List<Quantity> quantities) {
    return blocks.computeIfAbsent(new Key(sure, quantities), this::compiled).get();
  }

  /** A model that is too large is cached too, so that the failed compilation is not repeated. */
  private Supplier<BlockTypes> compiled(Key key) {
    try {
      BlockTypes types =
          new BlockTypes(
              graph.withinBlock(), key.sure, key.quantities, observed.armShares(), scales);
      return () -> types;
    } catch (ModelTooLargeException refusal) {
      return () -> {
        throw refusal;
      };
    }
  }
}
