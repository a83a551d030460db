package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.types.Profile;
import bracket.compiler.types.Regions;
import bracket.compiler.types.ResponseTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@link AdmissibleTypes} of one block, or of a model without covariates. */
public final class BlockTypes implements AdmissibleTypes {
  /** The most distinct columns of a program that uses the exact values of a real outcome. */
  public static final int REAL_COLUMNS = 100_000;

  private final Graph graph;
  private final List<Quantity> quantities;
  private final RealFeatures real;
  private final ResponseTypes types;
  private final @Nullable OrderedTypes ordered;
  private volatile @Nullable List<OrderedTypes.Vertex> vertices;
  private final double[][] ranges;
  private final List<OutcomeScale> scales;
  private final double[] steps;

  private final IdentifiedShares.Weights identified = new IdentifiedShares.Weights();

  /**
   * Without {@code armShares} the types have no cells, and no quantity may depend on the arm. The
   * real outcomes' {@code scales} change no optimum, only how precisely it is found.
   */
  BlockTypes(
      Graph graph,
      List<Term> sure,
      List<Quantity> wanted,
      double @Nullable [] armShares,
      List<OutcomeScale> scales) {
    this.graph = graph;
    this.scales = scales;
    quantities = wanted.stream().filter(q -> !q.equals(Quantity.ONE)).distinct().toList();
    double[] shares = armShares == null ? new double[0] : armShares;
    List<Linear> mixed = quantities.stream().map(q -> q.mixed(shares)).toList();
    List<Term> terms =
        Stream.concat(sure.stream(), mixed.stream().flatMap(q -> q.parts().stream())).toList();
    boolean readsValues =
        terms.stream().anyMatch(Term::ordersValues) || !mixed.stream().allMatch(Linear::isDiscrete);
    int[] atoms = armShares != null && readsValues ? Regions.atoms(terms.stream()) : new int[0];
    real =
        new RealFeatures(
            graph,
            mixed,
            armShares != null,
            scales.stream().mapToDouble(OutcomeScale::centre).toArray(),
            atoms);
    ordered = atoms.length == 0 ? null : new OrderedTypes(graph, real, atoms, sure, mixed);
    types =
        armShares == null
            ? ResponseTypes.unobserved(graph, sure, real.features())
            : ordered == null
                ? ResponseTypes.observed(graph, sure, real.features())
                : ResponseTypes.ordered(graph, sure, ordered.features(), atoms, ordered.bins());
    ranges =
        IntStream.range(
                0, ordered == null ? types.features() : real.firstArmFeature(real.outcomes(), 0))
            .mapToObj(feature -> ordered == null ? types.range(feature) : rangeAtVertices(feature))
            .toArray(double[][]::new);
    steps = quantities.stream().mapToDouble(this::smallestStep).toArray();
  }

  @Override
  public Graph graph() {
    return graph;
  }

  public ResponseTypes types() {
    return types;
  }

  @Override
  public boolean usesExactValues() {
    return !real.isEmpty();
  }

  @Override
  public double[] range(Quantity quantity) {
    return quantity.equals(Quantity.ONE)
        ? new double[] {1, 1}
        : ranges[quantities.indexOf(quantity)].clone();
  }

  @Override
  public Optional<ToDoubleFunction<LinearForm>> leastType(LinearForm form, IntPredicate isOpen) {
    return least(form, isOpen).map(profile -> other -> value(other, profile));
  }

  @Override
  public boolean canShow(int cell) {
    double[] costs = new double[types.allCells() + types.features()];
    costs[cell] = -1;
    return types.cheapest(costs, 1).stream()
        .anyMatch(profile -> profile.cells()[cell / graph.cells()] == cell);
  }

  @Override
  public Map<Quantity, Double> means(
      List<Column> columns, double[] amounts, ObservedDistribution observed) {
    Map<Quantity, Double> means = new HashMap<>();
    for (int j = 0; j < amounts.length; j++) {
      Column.Origin origin = columns.get(j).origin();
      for (int k = 0; origin != null && k < quantities.size(); k++) {
        means.merge(quantities.get(k), amounts[j] * origin.means()[k], Double::sum);
      }
    }
    return means;
  }

  private Optional<Profile> least(LinearForm form, IntPredicate isOpen) {
    double[] costs = new double[types.allCells() + types.features()];
    for (int cell = 0; cell < types.allCells(); cell++) {
      costs[cell] = isOpen.test(cell) ? 0 : Double.POSITIVE_INFINITY;
    }
    System.arraycopy(
        combination(-1, form).weights(), 0, costs, types.allCells(), quantities.size());
    return types.cheapest(costs, 1).stream().findFirst();
  }

  /** A form's value for one type. */
  public double value(LinearForm form, Profile profile) {
    return combination(-1, form).of(profile.features());
  }

  @Override
  public ProgramBuilder builder(
      List<Assumption> assumptions, @Nullable ObservedDistribution observed) {
    IdentifiedShares shares = new IdentifiedShares(graph, identified, assumptions, observed);
    return new ProgramBuilder(
        new BlockAssembler(this, Requirement.of(assumptions, shares), observed),
        shares,
        assumptions);
  }

  /**
   * A program with some cells' rows, then a row for each form, then any rows for exact values. The
   * forms and the cost are already scaled.
   */
  Program program(
      List<Row> cells,
      List<Row> formRows,
      List<LinearForm> forms,
      LinearForm cost,
      @Nullable ObservedDistribution observed) {
    int[] rowOfCell = new int[types.allCells()];
    Arrays.fill(rowOfCell, -1);
    for (int row = 0; row < cells.size(); row++) {
      rowOfCell[cells.get(row).cell()] = row;
    }
    List<Combination> combinations = new ArrayList<>();
    forms.forEach(form -> combinations.add(combination(cells.size() + combinations.size(), form)));
    List<Row> rows = new ArrayList<>(cells);
    rows.addAll(formRows);
    TypeColumns plain = new TypeColumns(this, rowOfCell, combinations, combination(-1, cost));
    List<Columns> sources =
        observed != null && usesExactValues()
            ? RealOutcomeRows.sources(this, observed, plain, rows)
            : List.of(plain);
    return new Program(rows, sources, 1);
  }

  List<Quantity> quantities() {
    return quantities;
  }

  boolean isOrdered() {
    return ordered != null;
  }

  RealFeatures real() {
    return real;
  }

  /** The profiles that a program on exact values lists. */
  public List<Profile> listedProfiles() {
    return vertices().stream().map(OrderedTypes.Vertex::profile).toList();
  }

  /** The same, with what they ask of the values. */
  List<OrderedTypes.Vertex> vertices() {
    List<OrderedTypes.Vertex> known = vertices;
    if (known == null) {
      known =
          types
              .list(REAL_COLUMNS)
              .flatMap(
                  all ->
                      ordered == null
                          ? Optional.of(all.stream().map(OrderedTypes.Vertex::free).toList())
                          : ordered.vertices(all, types.regions(), REAL_COLUMNS))
              .orElseThrow(
                  () ->
                      new ModelTooLargeException(
                          ordered != null
                              ? "this model is beyond reach: its means read too many unseen values"
                                  + " whose order is open"
                              : String.format(
                                  Locale.ROOT,
                                  "this model is beyond reach: the mean of a real outcome needs its"
                                      + " distinct columns listed, and there are over %,d",
                                  REAL_COLUMNS)));
      vertices = known;
    }
    return known;
  }

  private double[] rangeAtVertices(int feature) {
    DoubleSummaryStatistics all =
        vertices().stream()
            .mapToDouble(vertex -> vertex.profile().features()[feature])
            .summaryStatistics();
    return all.getCount() == 0 ? new double[2] : new double[] {all.getMin(), all.getMax()};
  }

  Combination combination(int row, LinearForm form) {
    double[] weights = new double[quantities.size()];
    form.weights().forEach((quantity, weight) -> weights[quantities.indexOf(quantity)] = weight);
    return new Combination(row, form.constant(), weights);
  }

  @Override
  public double step(Quantity quantity) {
    return quantity.equals(Quantity.ONE)
        ? Double.POSITIVE_INFINITY
        : steps[quantities.indexOf(quantity)];
  }

  private double smallestStep(Quantity quantity) {
    double step = Double.POSITIVE_INFINITY;
    for (Linear linear : quantity.byArm()) {
      if (linear.isDiscrete()) {
        step = Math.min(step, Terms.smallestStep(linear.plain()));
      }
      for (Map.Entry<Integer, Term> part : linear.coefficients().entrySet()) {
        double spread =
            scales.get(graph.realOutcomes().indexOf(graph.owner(part.getKey()))).spread();
        step = Math.min(step, spread * Terms.smallestSize(part.getValue()));
      }
    }
    return step;
  }

  /**
   * The typical difference comes from the form's first quantity; any other only sets a threshold
   * for it.
   */
  public Scaling scaling(LinearForm form, @Nullable ObservedDistribution observed) {
    double typical =
        form.weights().entrySet().stream()
            .findFirst()
            .map(subject -> Math.abs(subject.getValue()) * step(subject.getKey()))
            .filter(step -> step > 0)
            .orElse(Double.POSITIVE_INFINITY);
    return Scaling.of(largest(form, observed), typical);
  }

  /** About how much a form differs between units, whatever their outliers and offsets. */
  public double variation(LinearForm form) {
    double size = 0;
    double[] weights = combination(-1, form).weights();
    for (int k = 0; k < weights.length; k++) {
      double own = quantities.get(k).isDiscrete() ? ranges[k][1] - ranges[k][0] : steps[k];
      size = Math.max(size, Math.abs(weights[k]) * own);
    }
    return size;
  }

  /** The unit of a row that holds a real outcome's values, divided by their magnitude. */
  double unit(double magnitude, int outcome) {
    return Scaling.of(magnitude, scales.get(outcome).spread()).unit();
  }

  /** The size of a form's largest entry. */
  double largest(LinearForm form, @Nullable ObservedDistribution observed) {
    double size = Math.abs(form.constant());
    double[] weights = combination(-1, form).weights();
    for (int k = 0; k < weights.length; k++) {
      size = Math.max(size, Math.abs(weights[k]) * largest(k));
    }
    for (int v = 0; observed != null && v < real.outcomes(); v++) {
      double coefficient = 0;
      for (int k = 0; k < weights.length; k++) {
        for (int arm = 0; arm < graph.arms(); arm++) {
          coefficient =
              Math.max(
                  coefficient, Math.abs(weights[k]) * largest(real.coefficientFeature(v, arm, k)));
        }
      }
      size =
          coefficient == 0
              ? size
              : Math.max(size, coefficient * magnitude(observed, real.place(v)));
    }
    return size;
  }

  private double largest(int feature) {
    return Math.max(Math.abs(ranges[feature][0]), Math.abs(ranges[feature][1]));
  }

  /**
   * The largest distance of a real outcome's values from its centre, or its spread if that is zero.
   */
  double magnitude(ObservedDistribution observed, int outcome) {
    double largest = 0;
    for (ObservedDistribution.Values values : observed.exact().values()) {
      for (double[] unit : values.outcomes()) {
        largest = Math.max(largest, Math.abs(unit[outcome] - real.centres()[outcome]));
      }
    }
    return largest == 0 ? scales.get(outcome).spread() : largest;
  }
}
