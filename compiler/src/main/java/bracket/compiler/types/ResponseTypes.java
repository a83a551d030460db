package bracket.compiler.types;

import bracket.compiler.model.Graph;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The response types that some conditions admit, with the one question that bounds, feasibility and
 * tests all ask: which type is cheapest, at a cost for each cell and each feature?
 *
 * <p>Past the graph's atoms, a type has one more for each: whether an unseen real value lies at the
 * low or the high end of its bin. The last atom is its {@link Regions region}. These are not
 * counted.
 */
public final class ResponseTypes {
  private static final long LARGEST_TERM = 2_000_000;

  private final List<Term> conditions;
  private final List<Term> cellTerms;
  private final List<Term> features;
  private final int cells;
  private final int regionAtom;
  private final int regionCount;
  private final Diagram diagram;
  private final Map<Integer, Optional<List<Profile>>> lists = new ConcurrentHashMap<>();

  private final @Nullable Regions regions;

  /** With some {@code ordered} atoms, the {@code regional} features follow, and last the region. */
  private ResponseTypes(
      Graph graph,
      List<Term> conditions,
      List<Term> cellTerms,
      List<Term> features,
      int[] ordered,
      List<Function<Regions.Region, Term>> regional) {
    int[] atoms =
        ordered.length > 0
            ? ordered
            : Regions.atoms(Stream.concat(conditions.stream(), features.stream()));
    regions = atoms.length == 0 ? null : new Regions(graph, atoms, conditions, features);
    Term region = regions == null ? Terms.ZERO : regions.region(2 * graph.atoms());
    this.conditions = regions == null ? conditions : regions.conditions(region);
    this.cellTerms = cellTerms;
    this.features = new ArrayList<>(regions == null ? features : regions.others(region));
    if (regions != null && ordered.length > 0) {
      for (Function<Regions.Region, Term> feature : regional) {
        this.features.add(regions.each(region, feature));
      }
      this.features.add(region);
    }
    cells = graph.cells();
    regionAtom = 2 * graph.atoms();
    regionCount = regions == null ? 1 : regions.all().size();
    diagram = build(graph, this.conditions, cellTerms, this.features, 0, regionCount);
  }

  /** Types with their cells and features. */
  public static ResponseTypes observed(Graph graph, List<Term> conditions, List<Term> features) {
    return ordered(graph, conditions, features, new int[0], List.of());
  }

  /**
   * The same, told apart by some features that depend on their region of some real atoms, and by
   * that region, which is then the last feature.
   */
  public static ResponseTypes ordered(
      Graph graph,
      List<Term> conditions,
      List<Term> features,
      int[] atoms,
      List<Function<Regions.Region, Term>> regional) {
    return new ResponseTypes(
        graph,
        conditions,
        IntStream.range(0, graph.arms()).mapToObj(graph::cellTerm).toList(),
        features,
        atoms,
        regional);
  }

  /** Those of types that are {@link #ordered}. */
  public Regions regions() {
    return Objects.requireNonNull(regions);
  }

  /** Types with their features alone. */
  public static ResponseTypes unobserved(Graph graph, List<Term> conditions, List<Term> features) {
    return new ResponseTypes(graph, conditions, List.of(), features, new int[0], List.of());
  }

  /** A type counts if some values within its bins meet the conditions. */
  public static BigInteger count(Graph graph, List<Term> conditions) {
    int[] atoms = Regions.atoms(conditions.stream());
    return build(
            graph,
            atoms.length == 0
                ? conditions
                : new Regions(graph, atoms, conditions, List.of()).possible(),
            List.of(),
            List.of(),
            graph.atoms(),
            1)
        .count;
  }

  /** Some type that meets the conditions, if any does. */
  public static Optional<int[]> example(Graph graph, List<Term> conditions) {
    Diagram diagram = unobserved(graph, conditions, List.of()).diagram;
    return CheapestTypes.of(diagram, new double[0], 0, 1).stream().findFirst();
  }

  public static int endAtom(Graph graph, int atom) {
    return graph.atoms() + atom;
  }

  private static Diagram build(
      Graph graph,
      List<Term> conditions,
      List<Term> cellTerms,
      List<Term> features,
      int counted,
      int regions) {
    int atoms = graph.atoms();
    int all = graph.realOutcomes().isEmpty() ? atoms : 2 * atoms + (regions > 1 ? 1 : 0);
    int[] sizes =
        IntStream.range(0, all)
            .map(atom -> atom < atoms ? graph.owner(atom).size() : atom < 2 * atoms ? 2 : regions)
            .toArray();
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
                    sizes,
                    variableOf,
                    conditions,
                    cellTerms,
                    graph.cells(),
                    features,
                    counted,
                    regions > 1 ? 2 * atoms : -1));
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
    return CheapestTypes.of(diagram, costs, allCells(), most).stream().map(this::profile).toList();
  }

  public GibbsTypes gibbs() {
    return new GibbsTypes(diagram, allCells(), this::profile);
  }

  /** Whether some random types prove that more than so many patterns of cells can be shown. */
  public boolean showsMoreThan(int patterns) {
    double[] free = new double[allCells() + features()];
    return gibbs().draw(free, 2 * patterns, 0, new SplittableRandom(1)::nextDouble).stream()
            .map(profile -> IntBuffer.wrap(profile.cells()))
            .distinct()
            .count()
        > patterns;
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
    if (regionCount > 1 && (type.length <= regionAtom || type[regionAtom] >= regionCount)) {
      return false;
    }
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
