package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Blocks;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link AdmissibleTypes} of a model with covariates. Each block has a population of its own,
 * whose types are compiled when they are first needed.
 *
 * <p>The arms' shares differ between blocks, so a quantity with realised values is compiled arm by
 * arm, and the shares enter as weights.
 */
public final class StratifiedTypes implements AdmissibleTypes {
  private final TypeCompiler compiler;
  private final Graph graph;
  private final List<Assumption> assumptions;
  private final Partition partition;
  private final boolean usesExactValues;
  private final IdentifiedShares.Weights identified = new IdentifiedShares.Weights();

  /** For each block, the quantities that are not zero there, apart from those of alternatives. */
  private final List<List<Quantity>> touching = new ArrayList<>();

  private final Map<Integer, List<Variant>> variants = new ConcurrentHashMap<>();

  /**
   * One block under one of its segment's variants.
   *
   * @param violations by the name of each relaxed assumption, who violates only its alternatives
   */
  record Variant(BlockTypes types, Map<String, Quantity> violations) {}

  StratifiedTypes(TypeCompiler compiler, List<Assumption> assumptions, List<Quantity> wanted) {
    this.compiler = compiler;
    this.assumptions = assumptions;
    graph = compiler.graph();
    partition = new Partition(graph, assumptions);
    usesExactValues =
        wanted.stream().anyMatch(Quantity::readsValues)
            || Assumption.orderValues(assumptions)
            || !assumptions.stream().allMatch(a -> a.claim().isDiscrete());
    IntStream.range(0, graph.blocks().count()).forEach(block -> touching.add(new ArrayList<>()));
    TypeCompiler.quantities(assumptions, wanted).stream()
        .distinct()
        .forEach(
            quantity ->
                graph.blocks().span(quantity).stream()
                    .forEach(block -> touching.get(block).add(quantity)));
  }

  public Partition partition() {
    return partition;
  }

  List<Variant> variants(int block) {
    return variants.computeIfAbsent(
        block,
        absent ->
            partition.segments().get(partition.segmentOf(block)).variants().stream()
                .map(taken -> variant(block, taken))
                .toList());
  }

  /** A block's types under one variant of its segment. */
  public BlockTypes types(int block, int variant) {
    return variants(block).get(variant).types;
  }

  private Variant variant(int block, List<Cases.Taken> taken) {
    Blocks blocks = graph.blocks();
    List<Term> sure = new ArrayList<>();
    List<Quantity> quantities = new ArrayList<>(touching.get(block));
    Map<String, Quantity> violations = new TreeMap<>();
    for (Assumption assumption : assumptions) {
      Claim chosen =
          Claim.all(
              taken.stream()
                  .filter(t -> t.assumption().equals(assumption.name()))
                  .map(t -> t.alternative().claim())
                  .toList());
      Claim own = new Claim(blocks.within(chosen.condition(), block), List.of());
      Quantity condition = blocks.within(assumption.claim().condition(), block);
      if (assumption.hold() == Assumption.Hold.STRICT) {
        sure.add(Terms.and(condition.always(), own.condition().always()));
        quantities.addAll(chosen.quantities());
      } else if (!own.condition().equals(Quantity.ONE)) {
        violations.put(assumption.name(), own.exemption().where(condition));
      }
    }
    quantities.addAll(violations.values());
    return new Variant(
        compiler.block(
            sure,
            quantities.stream()
                .flatMap(quantity -> blocks.within(quantity, block).byArm().stream())
                .map(Quantity::of)
                .filter(part -> !part.isZero() && !part.equals(Quantity.ONE))
                .distinct()
                .toList()),
        violations);
  }

  /** A form among the units of one block. */
  LinearForm within(LinearForm form, int block, double[] armShares) {
    double constant = form.constant();
    Map<Quantity, Double> weights = new LinkedHashMap<>();
    for (Map.Entry<Quantity, Double> term : form.weights().entrySet()) {
      Quantity own = graph.blocks().within(term.getKey(), block);
      for (int arm = 0; arm < own.byArm().size(); arm++) {
        Quantity part = own.dependsOnArm() ? Quantity.of(own.in(arm)) : own;
        double weight = term.getValue() * (own.dependsOnArm() ? armShares[arm] : 1);
        if (part.equals(Quantity.ONE)) {
          constant += weight;
        } else if (!part.isZero()) {
          weights.merge(part, weight, Double::sum);
        }
      }
    }
    return new LinearForm(constant, weights);
  }

  /** The arms' shares in a block: in some data or, without any, in those compiled for. */
  double[] armShares(int block, @Nullable ObservedDistribution observed) {
    return (observed == null ? compiler.observed() : observed).blockArmShares()[block];
  }

  @Override
  public Graph graph() {
    return graph;
  }

  @Override
  public boolean usesExactValues() {
    return usesExactValues;
  }

  @Override
  public double[] range(Quantity quantity) {
    return range(Target.mean(quantity));
  }

  @Override
  public double step(Quantity quantity) {
    return graph.blocks().span(quantity).stream()
        .mapToDouble(
            block ->
                within(LinearForm.mean(quantity), block, armShares(block, null))
                    .weights()
                    .keySet()
                    .stream()
                    .mapToDouble(types(block, 0)::step)
                    .min()
                    .orElse(1))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public Optional<ToDoubleFunction<LinearForm>> leastType(LinearForm form, IntPredicate isOpen) {
    ToDoubleFunction<LinearForm> best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int next = 0; next < graph.blocks().count(); next++) {
      int block = next;
      IntPredicate open = cell -> isOpen.test(graph.cellOfBlock(block, cell));
      if (IntStream.range(0, graph.withinBlock().cells()).noneMatch(open)) {
        continue;
      }
      LinearForm own = within(form, block, armShares(block, null));
      for (Variant variant : variants(block)) {
        ToDoubleFunction<LinearForm> type = variant.types.leastType(own, open).orElse(null);
        if (type != null && type.applyAsDouble(own) < least) {
          least = type.applyAsDouble(own);
          best = other -> type.applyAsDouble(within(other, block, armShares(block, null)));
        }
      }
    }
    return Optional.ofNullable(best);
  }

  @Override
  public boolean canShow(int cell) {
    return variants(graph.blockOf(cell)).stream()
        .anyMatch(variant -> variant.types.canShow(graph.cellWithinBlock(cell)));
  }

  @Override
  public Map<Quantity, Double> means(
      List<Column> columns, double[] amounts, ObservedDistribution observed) {
    Map<Quantity, Double> means = new HashMap<>();
    for (int j = 0; j < amounts.length; j++) {
      Column column = columns.get(j);
      Column.Origin origin = column.origin();
      if (origin != null) {
        List<Quantity> quantities = new ArrayList<>(touching.get(origin.block()));
        partition
            .segments()
            .get(partition.segmentOf(origin.block()))
            .variants()
            .forEach(
                taken ->
                    taken.forEach(t -> quantities.addAll(t.alternative().claim().quantities())));
        for (Quantity quantity : new LinkedHashSet<>(quantities)) {
          means.merge(
              quantity,
              amounts[j]
                  * value(
                      column, LinearForm.mean(quantity), observed.blockArmShares()[origin.block()]),
              Double::sum);
        }
      }
    }
    return means;
  }

  /** What a unit of a column adds to a form. A quantity that its variant lacks counts as zero. */
  double value(Column column, LinearForm form, double[] armShares) {
    Column.Origin origin = Objects.requireNonNull(column.origin());
    LinearForm own = within(form, origin.block(), armShares);
    double value = column.type() == null ? 0 : own.constant();
    for (Map.Entry<Quantity, Double> term : own.weights().entrySet()) {
      int place = origin.types().quantities().indexOf(term.getKey());
      value += place < 0 ? 0 : term.getValue() * origin.means()[place];
    }
    return value;
  }

  @Override
  public ProgramBuilder builder(List<Assumption> given, @Nullable ObservedDistribution observed) {
    IdentifiedShares shares = new IdentifiedShares(graph, identified, given, observed);
    return new ProgramBuilder(
        new StratifiedAssembler(new SegmentPrograms(this, given, shares), observed), shares, given);
  }

  /** For programs about one segment at a time. */
  public SegmentPrograms segments(List<Assumption> given, ObservedDistribution observed) {
    return new SegmentPrograms(
        this, given, new IdentifiedShares(graph, identified, given, observed));
  }
}
