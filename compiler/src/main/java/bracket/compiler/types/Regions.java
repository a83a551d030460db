package bracket.compiler.types;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.term.ValueOrder;
import bracket.grammar.tree.Relation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Splits the space of real potential values into regions that each settle every order in some
 * terms. A decision tree takes one order at a time, and stops as soon as the terms need no more. So
 * a monotone response is one region, and its violation one for each pair that can be the first to
 * fail. The units that a relaxation {@link Operation#EXEMPT exempts} are one region without any
 * order. The terms then read one further atom, the region, in the place of their orders.
 */
public final class Regions {
  private static final int MOST = 5_000;
  private static final long WORK = 30_000_000;

  /**
   * One leaf of the tree.
   *
   * @param path the orders and levels that lead to it
   * @param equalities what is said to be equal there, or to differ
   */
  public record Region(
      DifferenceBounds bounds, List<Term> path, Map<ValueOrder, Boolean> equalities) {
    /** Whether a node is bounded against another, beyond what their ranges say. */
    public boolean isLinked(int node) {
      return IntStream.range(1, bounds.size()).anyMatch(j -> links(node, j) || links(j, node));
    }

    /** Whether every such bound says only that one value is at most another. */
    public boolean isWeakOrder() {
      return IntStream.range(1, bounds.size())
          .allMatch(
              i ->
                  IntStream.range(1, bounds.size())
                      .filter(j -> links(i, j))
                      .allMatch(j -> bounds.bound(i, j) == 0 && !bounds.isStrict(i, j)));
    }

    private boolean links(int i, int j) {
      return i != j && Double.isFinite(bounds.bound(i, j)) && !bounds.follows(i, j, 0);
    }
  }

  private record Node(Region region, List<Term> terms) {}

  private final Graph graph;
  private final int[] atoms;

  /** How many of a node's terms are conditions. The last is what units not exempted must meet. */
  private final int conditions;

  private final List<Node> leaves = new ArrayList<>();
  private final List<Term> given;

  /**
   * The regions in which the {@code conditions} can hold. {@code atoms} has at least those that the
   * terms order.
   */
  public Regions(Graph graph, int[] atoms, List<Term> conditions, List<Term> others) {
    this.graph = graph;
    this.atoms = atoms;
    this.conditions = conditions.size() + 1;
    given = Stream.concat(and(conditions, Terms.ONE).stream(), others.stream()).toList();
    Deque<Node> open = new ArrayDeque<>();
    Region all =
        new Region(
            DifferenceBounds.within(
                Arrays.stream(atoms).mapToObj(atom -> graph.owner(atom).range()).toList()),
            List.of(),
            Map.of());
    // Exemptions go first, while each is still the same term wherever it stands.
    List<Node> roots = List.of(new Node(all, given));
    for (Term exemption :
        others.stream().filter(Term::hasOrder).flatMap(Regions::exemptions).distinct().toList()) {
      roots = roots.stream().flatMap(root -> exempting(root, exemption)).toList();
      checkReach(0, roots.size());
    }
    for (Node root : roots) {
      forced(root.region, Terms.apply(Operation.AND, root.terms.subList(0, this.conditions)))
          .ifPresent(region -> open.push(settled(region, root.terms)));
    }
    for (long work = 0; !open.isEmpty(); ) {
      Node node = open.pop();
      if (node.terms.subList(0, this.conditions).stream().anyMatch(term -> term.is(0))) {
        continue;
      }
      work +=
          node.terms.stream().filter(Term::hasOrder).mapToLong(Term::size).sum()
              + (long) atoms.length * atoms.length;
      checkReach(work, leaves.size());
      node.terms.stream()
          .filter(Term::hasOrder)
          .findFirst()
          .ifPresentOrElse(
              term -> branches(node, next(term)).forEach(open::push), () -> leaves.add(node));
    }
  }

  private static void checkReach(long work, int regions) {
    if (work > WORK || regions > MOST) {
      throw new ModelTooLargeException(
          "this model is beyond reach: it orders the potential values of a real outcome in too"
              + " many ways");
    }
  }

  /** The atoms that some terms order, in rising order. */
  public static int[] atoms(Stream<Term> terms) {
    return terms
        .filter(Term::hasOrder)
        .flatMap(Terms::orders)
        .flatMapToInt(order -> IntStream.of(order.left(), order.right()))
        .filter(atom -> atom != ValueOrder.ZERO)
        .distinct()
        .sorted()
        .toArray();
  }

  /** An atom's node in the regions' bounds. */
  public int node(int atom) {
    return atom == ValueOrder.ZERO ? 0 : 1 + Arrays.binarySearch(atoms, atom);
  }

  public List<Region> all() {
    return leaves.stream().map(Node::region).toList();
  }

  /** With the orders that a condition states outright. */
  private Optional<Region> forced(Region all, Term condition) {
    Optional<Region> region = Optional.of(all);
    for (Term part :
        condition instanceof Term.Apply and && and.operation() == Operation.AND
            ? and.children()
            : List.of(condition)) {
      boolean isDenied = part instanceof Term.Apply not && not.operation() == Operation.NOT;
      if ((isDenied ? part.children().get(0) : part) instanceof Term.Order order) {
        region = region.flatMap(before -> taking(before, order.difference(), !isDenied));
      }
    }
    return region;
  }

  /** What to branch on: an order, or first the levels that choose between several. */
  private static Term next(Term term) {
    List<Term> ordered = term.children().stream().filter(Term::hasOrder).toList();
    if (ordered.size() > 1
        && term instanceof Term.Apply select
        && select.operation() == Operation.SELECT
        && !select.children().get(0).hasOrder()) {
      return select.children().get(0);
    }
    return ordered.isEmpty() ? term : next(ordered.get(0));
  }

  private static Stream<Term> exemptions(Term term) {
    return term instanceof Term.Apply apply && apply.operation() == Operation.EXEMPT
        ? Stream.of(term)
        : term.children().stream().filter(Term::hasOrder).flatMap(Regions::exemptions);
  }

  /** The units that are exempt, and the others, who meet the assumption. */
  private Stream<Node> exempting(Node node, Term exemption) {
    return IntStream.of(1, 0)
        .mapToObj(
            exempt -> {
              List<Term> terms = new ArrayList<>(node.terms);
              terms.replaceAll(term -> Terms.settling(term, exemption, exempt));
              Term meets = exempt == 1 ? Terms.ONE : Terms.not(exemption.children().get(0));
              terms.set(conditions - 1, Terms.and(terms.get(conditions - 1), meets));
              List<Term> path = and(node.region.path, Terms.equal(exemption, exempt));
              return new Node(new Region(node.region.bounds, path, Map.of()), terms);
            });
  }

  private Stream<Node> branches(Node node, Term on) {
    Region region = node.region;
    if (on instanceof Term.Order order) {
      return Stream.of(true, false)
          .flatMap(holds -> taking(region, order.difference(), holds).stream())
          .map(own -> settled(own, node.terms));
    }
    int atom = on.atoms()[0];
    int levels = graph.owner(atom).size();
    return IntStream.range(0, levels)
        .mapToObj(
            level -> {
              BitSet only = new BitSet();
              only.set(level);
              return new Node(
                  new Region(
                      region.bounds,
                      and(region.path, Terms.equal(Terms.level(atom, levels), level)),
                      region.equalities),
                  node.terms.stream()
                      .map(term -> term.hasOrder() ? term.restrict(atom, only) : term)
                      .toList());
            });
  }

  private static List<Term> and(List<Term> path, Term step) {
    return Stream.concat(path.stream(), Stream.of(step)).toList();
  }

  /** That two values differ excludes next to nothing, and so is only remembered. */
  private Optional<Region> taking(Region region, ValueOrder order, boolean holds) {
    int left = node(order.left());
    int right = node(order.right());
    Map<ValueOrder, Boolean> equalities = new HashMap<>(region.equalities);
    Optional<DifferenceBounds> bounds;
    if (order.relation() == Relation.EQUAL) {
      equalities.merge(order, holds, (before, now) -> before && now);
      bounds =
          holds ? region.bounds.fixing(left, right, order.bound()) : Optional.of(region.bounds);
    } else {
      boolean isStrict = order.relation() == Relation.LESS;
      bounds =
          holds
              ? region.bounds.with(left, right, order.bound(), isStrict)
              : region.bounds.with(right, left, -order.bound(), !isStrict);
    }
    return bounds
        .filter(
            own ->
                equalities.entrySet().stream()
                    .noneMatch(entry -> !entry.getValue() && truth(own, entry.getKey()).is(1)))
        .map(
            own ->
                new Region(
                    own,
                    and(region.path, holds ? order.asTerm() : Terms.not(order.asTerm())),
                    equalities));
  }

  private Node settled(Region region, List<Term> terms) {
    return new Node(
        region,
        terms.stream()
            .map(
                term ->
                    Terms.replacing(
                        term,
                        order ->
                            region.equalities.getOrDefault(order, true)
                                ? truth(region.bounds, order)
                                : Terms.ZERO))
            .toList());
  }

  /** One or zero if some bounds settle an order; otherwise the order itself. */
  private Term truth(DifferenceBounds bounds, ValueOrder order) {
    int left = node(order.left());
    int right = node(order.right());
    boolean isStrict = order.relation() == Relation.LESS;
    boolean isEqual = order.relation() == Relation.EQUAL;
    if (bounds.implies(right, left, -order.bound(), !isStrict)
        || (isEqual && bounds.implies(left, right, order.bound(), true))) {
      return Terms.ZERO;
    }
    return bounds.implies(left, right, order.bound(), isStrict)
            && (!isEqual || bounds.implies(right, left, -order.bound(), false))
        ? Terms.ONE
        : order.asTerm();
  }

  /** The region, as a term that reads an atom with a level for each. */
  Term region(int atom) {
    return Terms.level(atom, Math.max(1, leaves.size()));
  }

  /** The terms other than the conditions, without their orders. */
  List<Term> others(Term region) {
    return IntStream.range(conditions, given.size())
        .mapToObj(
            k ->
                !given.get(k).hasOrder()
                    ? given.get(k)
                    : byRegion(region, leaf -> leaf.terms.get(k)))
        .toList();
  }

  /** A term that each region gives. */
  Term each(Term region, Function<Region, Term> term) {
    return byRegion(region, leaf -> term.apply(leaf.region));
  }

  /** The conditions without their orders, and that the type's levels fit its region. */
  List<Term> conditions(Term region) {
    return and(plainConditions(), byRegion(region, this::fits));
  }

  /** That a type meets the conditions in some region. */
  List<Term> possible() {
    return and(
        plainConditions(), Terms.apply(Operation.OR, leaves.stream().map(this::fits).toList()));
  }

  private List<Term> plainConditions() {
    return given.subList(0, conditions - 1).stream().filter(term -> !term.hasOrder()).toList();
  }

  private Term byRegion(Term region, Function<Node, Term> term) {
    return leaves.isEmpty() ? Terms.ZERO : Terms.select(region, leaves.stream().map(term).toList());
  }

  private Term fits(Node leaf) {
    List<Term> parts =
        new ArrayList<>(leaf.region.path.stream().filter(step -> !step.hasOrder()).toList());
    IntStream.range(0, conditions)
        .filter(k -> given.get(k).hasOrder() || k == conditions - 1)
        .forEach(k -> parts.add(leaf.terms.get(k)));
    DifferenceBounds bounds = leaf.region.bounds;
    for (int i = 0; i < bounds.size(); i++) {
      for (int j = 0; j < bounds.size(); j++) {
        if (i != j
            && Double.isFinite(bounds.bound(i, j))
            && (i == 0 || j == 0 || !bounds.follows(i, j, 0))) {
          parts.add(binsAllow(i, j, bounds));
        }
      }
    }
    return Terms.apply(Operation.AND, parts);
  }

  /** That the bottom of one node's bin is not too far above the top of the other's. */
  private Term binsAllow(int i, int j, DifferenceBounds bounds) {
    Domain.Real domain = graph.owner(atoms[Math.max(i, j) - 1]).range();
    int bins = domain.size();
    Term upper = i == 0 ? Terms.ZERO : Terms.level(atoms[i - 1], bins);
    Term lower = j == 0 ? Terms.ZERO : Terms.level(atoms[j - 1], bins);
    double bound = bounds.bound(i, j);
    if (i > 0 && j > 0 && (bound == 0 || (bound < 0 && domain.awaitsCuts()))) {
      return Terms.compare(upper, Relation.AT_MOST, lower);
    } else if (bins == 1 || domain.awaitsCuts()) {
      return Terms.ONE;
    }
    Term least = Terms.map(upper, bins, bin -> i == 0 ? 0 : domain.lowEnd(bin));
    Term most = Terms.map(lower, bins, bin -> (j == 0 ? 0 : domain.highEnd(bin)) + bound);
    Term isClosed = bounds.isStrict(i, j) ? Terms.ZERO : Terms.equal(upper, 0);
    return Terms.apply(
        Operation.OR,
        Terms.compare(least, Relation.LESS, most),
        Terms.and(isClosed, Terms.compare(least, Relation.EQUAL, most)));
  }
}
