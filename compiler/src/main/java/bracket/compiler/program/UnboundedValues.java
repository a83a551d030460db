package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.DifferenceBounds;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.types.Regions;
import bracket.grammar.tree.Relation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the types at which a function of real outcomes has no least value. An unseen value with no
 * finite range can run off, but only together with those that the plan's orders carry along.
 */
public final class UnboundedValues {
  private static final int MOST_SETS = 2_000;

  private final Graph graph;
  private final Linear function;
  private final RealFeatures real;

  /** The terms of the assumptions and of the target. */
  private final List<Term> plan;

  private UnboundedValues(Graph graph, Linear function, boolean observed, List<Term> plan) {
    this.plan = plan;
    this.graph = graph;
    this.function = function;
    real =
        new RealFeatures(
            graph,
            List.of(function),
            observed,
            new double[graph.realOutcomes().size()],
            new int[0]);
  }

  /**
   * A quantity that is positive for those types, whatever the orders. Unless it is {@code
   * observed}, no value is seen.
   */
  public static Quantity of(Graph graph, Linear function, boolean observed) {
    return new UnboundedValues(graph, function, observed, List.of()).quantity(List.of());
  }

  /** The same, under the orders in some assumptions and quantities. */
  public static Quantity of(
      Graph graph, Linear function, List<Assumption> assumptions, List<Quantity> quantities) {
    Stream<Quantity> assumed =
        assumptions.stream()
            .flatMap(
                a ->
                    a.hold() == Assumption.Hold.STRICT || !a.claim().isPlain()
                        ? a.claim().everyQuantity()
                        : a.quantities().stream());
    List<Term> plan = Stream.concat(assumed, quantities.stream()).flatMap(Quantity::terms).toList();
    return new UnboundedValues(graph, function, true, plan).quantity(Assumption.sure(assumptions));
  }

  private Quantity quantity(List<Term> sure) {
    List<Term> others = plan.stream().filter(Term::hasOrder).toList();
    int[] ordered = Regions.atoms(others.stream());
    List<Term> ways = new ArrayList<>();
    List<Integer> carried = new ArrayList<>();
    function
        .coefficients()
        .forEach(
            (atom, coefficient) -> {
              if (Arrays.binarySearch(ordered, atom) < 0) {
                Term falls =
                    Terms.apply(
                        Operation.OR,
                        Terms.and(
                            Terms.apply(Operation.LESS, Terms.ZERO, coefficient),
                            isOpen(atom, false)),
                        Terms.and(
                            Terms.apply(Operation.LESS, coefficient, Terms.ZERO),
                            isOpen(atom, true)));
                ways.add(
                    Terms.where(
                        Terms.not(Terms.equal(coefficient, 0)),
                        Terms.and(real.unseen(atom), falls)));
              } else if (!graph.owner(atom).range().isBounded()) {
                carried.add(atom);
              }
            });
    if (!carried.isEmpty()) {
      Regions regions = new Regions(graph, ordered, sure, others);
      for (Regions.Region region : regions.all()) {
        int[] nodes = carried.stream().mapToInt(regions::node).toArray();
        ways.add(
            Terms.and(
                Terms.apply(Operation.AND, region.path()),
                Terms.apply(
                    Operation.OR,
                    runsOff(region.bounds(), ordered, nodes, false),
                    runsOff(region.bounds(), ordered, nodes, true))));
      }
    }
    return Quantity.of(Linear.of(Terms.apply(Operation.SUM, ways)));
  }

  /** That an atom's bin has no end on one side. */
  private Term isOpen(int atom, boolean upward) {
    Domain.Real domain = graph.owner(atom).range();
    return Terms.map(
        Terms.level(atom, domain.size()),
        domain.size(),
        bin -> Double.isFinite(upward ? domain.highEnd(bin) : domain.lowEnd(bin)) ? 0 : 1);
  }

  /**
   * For an ordered atom. If the plan does not read its bin, it may move into the one that suits.
   */
  private Term canMove(int atom, boolean upward) {
    return plan.stream().anyMatch(term -> term.reads(atom))
        ? Terms.and(real.unseen(atom), isOpen(atom, upward))
        : real.unseen(atom);
  }

  /**
   * That the function falls as some of the {@code nodes} move one way, with all that they carry.
   */
  private Term runsOff(DifferenceBounds bounds, int[] atoms, int[] nodes, boolean upward) {
    Set<BitSet> sets = new LinkedHashSet<>();
    for (int node : nodes) {
      BitSet carried = new BitSet();
      IntStream.range(0, bounds.size())
          .filter(
              other ->
                  Double.isFinite(upward ? bounds.bound(node, other) : bounds.bound(other, node)))
          .forEach(carried::set);
      if (!carried.get(0)) {
        for (BitSet earlier : List.copyOf(sets)) {
          BitSet union = (BitSet) earlier.clone();
          union.or(carried);
          sets.add(union);
        }
        sets.add(carried);
      }
      if (sets.size() > MOST_SETS) {
        throw new ModelTooLargeException(
            "this model is beyond reach: its means read too many ordered values that have no"
                + " range");
      }
    }
    return Terms.apply(
        Operation.OR,
        sets.stream()
            .map(
                set -> {
                  List<Integer> moved = set.stream().mapToObj(node -> atoms[node - 1]).toList();
                  Term slope =
                      Terms.apply(
                          Operation.SUM,
                          moved.stream()
                              .map(atom -> function.coefficients().getOrDefault(atom, Terms.ZERO))
                              .toList());
                  return Terms.and(
                      Terms.compare(slope, upward ? Relation.LESS : Relation.GREATER, Terms.ZERO),
                      Terms.apply(
                          Operation.AND,
                          moved.stream().map(atom -> canMove(atom, upward)).toList()));
                })
            .toList());
  }
}
