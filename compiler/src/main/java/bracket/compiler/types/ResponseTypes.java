package bracket.compiler.types;

import bracket.compiler.model.Graph;
import bracket.compiler.term.Term;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The response types that some conditions admit, with the one question that bounds, feasibility and
 * tests all ask: which type is cheapest, at a cost for each cell and each feature?
 *
 * <p>Past the graph's atoms, a type has one more for each: whether an unseen real value lies at the
 * low or the high end of its bin. They are not counted.
 */
public final class ResponseTypes {
  private static final long LARGEST_TERM = 2_000_000;

  private final List<Term> conditions;
  private final List<Term> cellTerms;
  private final List<Term> features;
  private final int cells;
  private final Diagram diagram;
  private final Map<Integer, Optional<List<Profile>>> lists = new ConcurrentHashMap<>();

  private ResponseTypes(
      Graph graph, List<Term> conditions, List<Term> cellTerms, List<Term> features) {
    this.conditions = conditions;
    this.cellTerms = cellTerms;
    this.features = features;
    cells = graph.cells();
    diagram = build(graph, conditions, cellTerms, features, 0);
  }

  /** Types with their cells and features. */
  public static ResponseTypes observed(Graph graph, List<Term> conditions, List<Term> features) {
    return new ResponseTypes(
        graph,
        conditions,
        IntStream.range(0, graph.arms()).mapToObj(graph::cellTerm).toList(),
        features);
  }

  /** Types with their features alone. */
  public static ResponseTypes unobserved(Graph graph, List<Term> conditions, List<Term> features) {
    return new ResponseTypes(graph, conditions, List.of(), features);
  }

  public static BigInteger count(Graph graph, List<Term> conditions) {
    return build(graph, conditions, List.of(), List.of(), graph.atoms()).count();
  }

  /** Some type that meets the conditions, if any does. */
  public static Optional<int[]> example(Graph graph, List<Term> conditions) {
    return build(graph, conditions, List.of(), List.of(), 0).cheapest(new double[0], 0, 1).stream()
        .findFirst();
  }

  public static int endAtom(Graph graph, int atom) {
    return graph.atoms() + atom;
  }

  private static Diagram build(
      Graph graph, List<Term> conditions, List<Term> cellTerms, List<Term> features, int counted) {
    int atoms = graph.atoms();
    int all = graph.realOutcomes().isEmpty() ? atoms : 2 * atoms;
    int[] sizes =
        IntStream.range(0, all).map(atom -> atom < atoms ? graph.owner(atom).size() : 2).toArray();
    int[] variableOf =
        IntStream.range(0, all)
            .map(atom -> atom < atoms ? graph.atom(graph.owner(atom), 0) : -1)
            .toArray();
    long size = Stream.concat(conditions.stream(), features.stream()).mapToLong(Term::size).sum();
    Optional<Diagram> diagram =
        size > LARGEST_TERM
            ? Optional.empty()
            : DiagramBuilder.build(
                new DiagramBuilder.Problem(
                    sizes, variableOf, conditions, cellTerms, graph.cells(), features, counted));
    return diagram.orElseThrow(
        () ->
            new ModelTooLargeException(
                "this model is beyond reach: it has "
                    + describe(count(graph))
                    + " response types, and its expressions tie too many of their "
                    + atoms
                    + " potential values together"));
  }

  /** The number of types before any assumption. */
  public static BigInteger count(Graph graph) {
    return IntStream.range(0, graph.atoms())
        .mapToObj(atom -> BigInteger.valueOf(graph.owner(atom).size()))
        .reduce(BigInteger.ONE, BigInteger::multiply);
  }

  /** A count in full if it is short, and otherwise to three digits. */
  public static String describe(BigInteger count) {
    return count.bitLength() <= 50
        ? String.format(Locale.ROOT, "%,d", count)
        : String.format(Locale.ROOT, "%.2e", new BigDecimal(count)).replace("+", "");
  }

  public int features() {
    return features.size();
  }

  /** The number of cells over all arms; zero if the types are unobserved. */
  public int allCells() {
    return cellTerms.size() * cells;
  }

  /**
   * The cheapest type, exactly, followed by up to {@code most - 1} other cheap ones.
   *
   * @param costs for each cell, then for each feature; an infinite one bars its cell
   */
  public List<Profile> cheapest(double[] costs, int most) {
    return diagram.cheapest(costs, allCells(), most).stream().map(this::profile).toList();
  }

  /** The least and the greatest value of a feature; zeros if no type is admissible. */
  public double[] range(int feature) {
    double[] range = new double[2];
    for (int end = 0; end < 2; end++) {
      double[] costs = new double[allCells() + features()];
      costs[allCells() + feature] = end == 0 ? 1 : -1;
      range[end] = cheapest(costs, 1).stream().mapToDouble(p -> p.features()[feature]).sum();
    }
    return range;
  }

  /** One type for each distinct profile, if there are at most {@code limit}. */
  public Optional<List<Profile>> list(int limit) {
    return lists.computeIfAbsent(
        limit,
        most ->
            DistinctTypes.list(diagram, most)
                .map(types -> types.stream().map(this::profile).toList()));
  }

  public boolean admits(int[] type) {
    for (Term condition : conditions) {
      if (condition.evaluate(type) != 1) {
        return false;
      }
    }
    return true;
  }

  /** Evaluates the plan's own terms on a type, so no column rests on the diagram's arithmetic. */
  public Profile profile(int[] type) {
    if (!admits(type)) {
      throw new IllegalStateException("a response type breaks an assumption");
    }
    int[] shown = new int[cellTerms.size()];
    for (int arm = 0; arm < shown.length; arm++) {
      shown[arm] = arm * cells + (int) cellTerms.get(arm).evaluate(type);
    }
    double[] values = new double[features.size()];
    for (int feature = 0; feature < values.length; feature++) {
      values[feature] = features.get(feature).evaluate(type);
    }
    return new Profile(type, shown, values);
  }
}
