package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.types.Profile;
import bracket.compiler.types.ResponseTypes;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The response types that some assumptions admit, ready to be priced on some quantities. Compiling
 * this is the costly step; programs for any data, relaxation or objective are then built from it.
 */
public final class AdmissibleTypes {
  /** The most distinct columns of a program that uses the exact values of a real outcome. */
  public static final int REAL_COLUMNS = 100_000;

  private final Graph graph;
  private final List<Quantity> quantities;
  private final RealFeatures real;
  private final ResponseTypes types;
  private final double[][] ranges;
  private final List<OutcomeScale> scales;
  private final double[] steps;

  /** Without {@code armShares} the types have no cells, and no quantity may depend on the arm. */
  public AdmissibleTypes(
      Graph graph,
      List<Assumption> assumptions,
      List<Quantity> wanted,
      double @Nullable [] armShares) {
    this(
        graph,
        assumptions,
        wanted,
        armShares,
        Collections.nCopies(graph.realOutcomes().size(), OutcomeScale.UNIT));
  }

  /** The real outcomes' {@code scales} change no optimum, only how precisely it is found. */
  public AdmissibleTypes(
      Graph graph,
      List<Assumption> assumptions,
      List<Quantity> wanted,
      double @Nullable [] armShares,
      List<OutcomeScale> scales) {
    this.graph = graph;
    this.scales = scales;
    quantities =
        Stream.concat(assumptions.stream().flatMap(p -> p.quantities().stream()), wanted.stream())
            .filter(q -> !q.equals(Quantity.ONE))
            .distinct()
            .toList();
    double[] shares = armShares == null ? new double[0] : armShares;
    real =
        new RealFeatures(
            graph,
            quantities.stream().map(q -> q.mixed(shares)).toList(),
            armShares != null,
            scales.stream().mapToDouble(OutcomeScale::centre).toArray());
    types =
        armShares == null
            ? ResponseTypes.unobserved(graph, Assumption.sure(assumptions), real.features())
            : ResponseTypes.observed(graph, Assumption.sure(assumptions), real.features());
    ranges = IntStream.range(0, types.features()).mapToObj(types::range).toArray(double[][]::new);
    steps = quantities.stream().mapToDouble(this::smallestStep).toArray();
  }

  public Graph graph() {
    return graph;
  }

  public ResponseTypes types() {
    return types;
  }

  /** Whether its programs allocate the observed values of a real outcome to the types. */
  public boolean usesExactValues() {
    return !real.isEmpty();
  }

  /** The least and greatest value, over the types, of a discrete quantity. */
  public double[] range(Quantity quantity) {
    return quantity.equals(Quantity.ONE)
        ? new double[] {1, 1}
        : ranges[quantities.indexOf(quantity)].clone();
  }

  /**
   * The least and greatest value that a discrete target could have, ignoring the data and
   * restrictions on shares; the first is above the second if its denominator is always zero. Uses
   * Dinkelbach's algorithm.
   */
  public double[] range(Target target) {
    LinearForm numerator = LinearForm.mean(target.numerator());
    LinearForm denominator = LinearForm.mean(target.denominator());
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int side = 0; side < 2; side++) {
      int sign = side == 0 ? 1 : -1;
      Optional<Profile> next =
          least(denominator.times(-1), cell -> true)
              .filter(profile -> value(denominator, profile) > 0);
      while (next.isPresent()) {
        range[side] = value(numerator, next.get()) / value(denominator, next.get());
        LinearForm gap = LinearForm.gap(target, range[side]).times(sign);
        next =
            Double.isInfinite(range[side])
                ? Optional.empty()
                : least(gap, cell -> true).filter(profile -> value(gap, profile) < 0);
      }
    }
    return range;
  }

  /** Whether a discrete quantity is positive for some type that shows no empty cell. */
  public boolean canBePositive(Quantity quantity, ObservedDistribution observed) {
    LinearForm form = LinearForm.mean(quantity);
    return least(form.times(-1), cell -> observed.probabilities()[cell] > 0)
        .filter(profile -> value(form, profile) > 0)
        .isPresent();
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

  /**
   * Begins a program. The assumptions must be those compiled here, up to the shares that relax
   * them.
   */
  public ProgramBuilder builder(
      List<Assumption> assumptions, @Nullable ObservedDistribution observed) {
    return new ProgramBuilder(this, assumptions, observed);
  }

  int quantities() {
    return quantities.size();
  }

  RealFeatures real() {
    return real;
  }

  /** The profiles that a program on exact values lists. */
  public List<Profile> listedProfiles() {
    return types
        .list(REAL_COLUMNS)
        .orElseThrow(
            () ->
                new ModelTooLargeException(
                    String.format(
                        Locale.ROOT,
                        "this model is beyond reach: the mean of a real outcome needs its distinct"
                            + " columns listed, and there are over %,d",
                        REAL_COLUMNS)));
  }

  Combination combination(int row, LinearForm form) {
    double[] weights = new double[quantities.size()];
    form.weights().forEach((quantity, weight) -> weights[quantities.indexOf(quantity)] = weight);
    return new Combination(row, form.constant(), weights);
  }

  /**
   * The smallest difference in a quantity that can decide an answer; infinite if it is constant.
   */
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

  /** The unit of a row that holds a real outcome's values, divided by their magnitude. */
  double unit(double magnitude, int outcome) {
    return Scaling.of(magnitude, scales.get(outcome).spread()).unit();
  }

  private double largest(LinearForm form, @Nullable ObservedDistribution observed) {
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
