package bracket.runtime.design;

import bracket.compiler.design.Design;
import bracket.compiler.model.Blocks;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Quantile;
import bracket.compiler.model.Target;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.term.ValueOrder;
import bracket.compiler.types.ResponseTypes;
import bracket.grammar.tree.Relation;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.Sample;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Exact means in a made-up population. A share is spread evenly over the types that meet its
 * condition, so a probability is a ratio of two counts of types, and no type need be listed.
 *
 * <p>Within its bin, a real outcome is equally likely to be at each of some evenly spaced values.
 * All of a unit's potential values lie at the same place in their bins, so two in one bin are
 * equal.
 */
final class PopulationMeans {
  private static final int VALUES_IN_A_BIN = 100;
  private static final int MOST_VALUES = 5_000;

  private final Graph graph;
  private final List<Design.Share> shares;
  private final List<BigInteger> types;

  PopulationMeans(Graph graph, List<Design.Share> shares) {
    this.graph = graph;
    this.shares = shares;
    types = shares.stream().map(s -> ResponseTypes.count(graph, List.of(s.condition()))).toList();
  }

  /** Summed without rounding, so that the order of the population's lines does not matter. */
  double probability(Term event) {
    if (event.hasOrder()) {
      return places().map(part -> probability(settled(event, part))).average().orElseThrow();
    }
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = 0; i < shares.size(); i++) {
      BigInteger count = ResponseTypes.count(graph, List.of(shares.get(i).condition(), event));
      sum =
          sum.add(
              new BigDecimal(shares.get(i).share())
                  .multiply(new BigDecimal(count))
                  .divide(new BigDecimal(types.get(i)), MathContext.DECIMAL128));
    }
    return sum.doubleValue();
  }

  /** Where in their bins a unit's real values can lie. */
  private static DoubleStream places() {
    return IntStream.range(0, VALUES_IN_A_BIN).mapToDouble(k -> (k + 0.5) / VALUES_IN_A_BIN);
  }

  /** An atom's value, for the units at one place in their bins. */
  private Term valueOf(int atom, double part) {
    if (atom == ValueOrder.ZERO) {
      return Terms.ZERO;
    }
    Variable outcome = graph.owner(atom);
    return Terms.map(
        Terms.level(atom, outcome.size()), outcome.size(), bin -> within(outcome, bin, part));
  }

  private Term settled(Term term, double part) {
    return Terms.replacing(
        term,
        order ->
            Terms.compare(
                valueOf(order.left(), part),
                order.relation(),
                Terms.apply(
                    Operation.SUM, valueOf(order.right(), part), Terms.constant(order.bound()))));
  }

  /** A quantity for the units at one place. */
  private Term settled(Linear linear, double part) {
    List<Term> parts = new ArrayList<>(List.of(linear.plain()));
    linear
        .coefficients()
        .forEach(
            (atom, coefficient) ->
                parts.add(Terms.apply(Operation.PRODUCT, coefficient, valueOf(atom, part))));
    return settled(Terms.apply(Operation.SUM, parts), part);
  }

  private double quantile(Quantile quantile, ObservedDistribution observed) {
    double[] values =
        places()
            .boxed()
            .flatMap(
                part ->
                    quantile.value().byArm().stream()
                        .flatMap(
                            linear ->
                                Terms.values(settled(linear, part), MOST_VALUES)
                                    .orElse(Set.of())
                                    .stream()))
            .mapToDouble(value -> value)
            .sorted()
            .distinct()
            .toArray();
    int low = 0;
    for (int high = values.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (value(quantile.share(graph, Relation.AT_MOST, values[middle]), observed)
          >= quantile.level() - Tolerance.NEGLIGIBLE) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low == values.length ? Double.NaN : quantile.factor() * values[low];
  }

  /** NaN if the target has no value here, as for an empty stratum. */
  double value(Target target, ObservedDistribution observed) {
    if (target.isQuantile()) {
      double[] terms =
          target.quantiles().stream()
              .mapToDouble(quantile -> quantile(quantile, observed))
              .toArray();
      return Tolerance.tidy(target.offset() + Arrays.stream(terms).sum(), Vectors.norm(terms));
    }
    Linear numerator = target.numerator().mixed(observed.armShares());
    double value =
        target.terms().stream()
            .mapToDouble(
                term -> mean(term.numerator(), observed) / mean(term.denominator(), observed))
            .sum();
    double step =
        graph.realOutcomes().stream()
            .map(v -> v.range())
            .mapToDouble(d -> d.high() - d.low())
            .reduce(Terms.smallestStep(numerator.plain()), Math::min);
    return Tolerance.tidy(value, Math.min(1, 1e3 * step));
  }

  /** The arms' shares may differ by block. */
  private double mean(Quantity quantity, ObservedDistribution observed) {
    if (!quantity.dependsOnArm() || !graph.hasCovariates()) {
      return mean(quantity.mixed(observed.armShares()));
    }
    Blocks blocks = graph.blocks();
    return IntStream.range(0, blocks.count())
        .mapToDouble(
            block ->
                mean(
                    quantity
                        .where(blocks.indicator(graph.covariates(), blocks.levels(block)))
                        .mixed(observed.blockArmShares()[block])))
        .sum();
  }

  private double mean(Linear linear) {
    if (linear.parts().stream().anyMatch(Term::hasOrder)) {
      return places().map(part -> mean(settled(linear, part))).average().orElseThrow();
    }
    double sum = mean(linear.plain());
    for (Map.Entry<Integer, Term> part : linear.coefficients().entrySet()) {
      Domain.Real domain = graph.owner(part.getKey()).range();
      Term bin = Terms.level(part.getKey(), domain.size());
      for (int b = 0; b < domain.size(); b++) {
        double middle = (domain.lowEnd(b) + domain.highEnd(b)) / 2;
        sum += middle * mean(Terms.where(Terms.equal(bin, b), part.getValue()));
      }
    }
    return sum;
  }

  private double mean(Term term) {
    if (term instanceof Term.Apply apply && apply.operation() == Operation.SUM) {
      return apply.children().stream().mapToDouble(this::mean).sum();
    }
    Optional<Set<Double>> values = Terms.values(term, MOST_VALUES);
    if (values.isEmpty() || probability(Terms.apply(Operation.UNDEFINED, term)) > 0) {
      return Double.NaN;
    }
    double sum = 0;
    double previous = Double.NaN;
    for (double value : new TreeSet<>(values.get())) {
      if (Double.isFinite(value) && value != 0 && !Operation.same(value, previous)) {
        sum += value * probability(Terms.equal(term, value));
        previous = value;
      }
    }
    return sum;
  }

  /** The population as a sample whose counts are each arm's probabilities. */
  Sample table() {
    List<Variable> real = graph.realOutcomes();
    int spread = real.isEmpty() ? 1 : VALUES_IN_A_BIN;
    List<Integer> cells = new ArrayList<>();
    List<Double> counts = new ArrayList<>();
    List<double[]> outcomes = new ArrayList<>();
    for (int cell = 0; cell < graph.allCells(); cell++) {
      double p =
          probability(Terms.equal(graph.cellTerm(cell / graph.cells()), cell % graph.cells()));
      for (int k = 0; p > 0 && k < spread; k++) {
        double[] values = new double[real.size()];
        for (int i = 0; i < values.length; i++) {
          values[i] = within(real.get(i), graph.levelIn(cell, real.get(i)), (k + 0.5) / spread);
        }
        cells.add(cell);
        counts.add(p / spread);
        outcomes.add(values);
      }
    }
    return new Sample(
        graph,
        cells.stream().mapToInt(cell -> cell).toArray(),
        counts.stream().mapToDouble(count -> count).toArray(),
        counts.stream().mapToDouble(count -> 1).toArray(),
        new int[0],
        outcomes.toArray(double[][]::new),
        null);
  }

  private static double within(Variable outcome, int bin, double part) {
    if (bin == Graph.UNSEEN) {
      return Double.NaN;
    }
    Domain.Real domain = outcome.range();
    double width = domain.highEnd(bin) - domain.lowEnd(bin);
    return Tolerance.tidy(domain.lowEnd(bin) + part * width, width);
  }
}
