package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.ConditionalMean;
import bracket.compiler.model.Graph;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.types.Profile;
import bracket.compiler.types.ResponseTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The shares of conditions that the data identify, which make conditional means linear.
 *
 * <p>A share is identified if some weights on the cells add up to the condition's indicator for
 * every admissible type. The share is then that weighted sum of the cells' probabilities.
 */
public final class IdentifiedShares {
  /** Those weights, by the sure conditions and the condition; none if there are none. */
  public static final class Weights {
    private final Map<List<Term>, Optional<double[]>> found = new ConcurrentHashMap<>();
  }

  private final Graph graph;
  private final Weights weights;
  private final List<Assumption> assumptions;
  private final @Nullable ObservedDistribution observed;
  private final Map<Quantity, Double> shares = new ConcurrentHashMap<>();
  private volatile @Nullable List<Quantity> conditions;

  public IdentifiedShares(
      Graph graph,
      Weights weights,
      List<Assumption> assumptions,
      @Nullable ObservedDistribution observed) {
    this.graph = graph;
    this.weights = weights;
    this.assumptions = assumptions;
    this.observed = observed;
  }

  public boolean identifies(Quantity condition) {
    return condition.isDiscrete()
        && graph.blocks().span(condition).stream()
            .allMatch(
                block ->
                    graph.blocks().within(condition, block).byArm().stream()
                        .allMatch(part -> weights(block, part.plain()).isPresent()));
  }

  /** A condition's share in the data; zero if it is too small to divide by. */
  public double of(ConditionalMean mean) {
    return mean.fit() != null
        ? mean.fit().share()
        : shares.computeIfAbsent(mean.condition(), this::share);
  }

  private double share(Quantity condition) {
    ObservedDistribution data = Objects.requireNonNull(observed);
    double share = 0;
    for (int block : graph.blocks().span(condition).stream().toArray()) {
      List<Linear> parts = graph.blocks().within(condition, block).byArm();
      for (int arm = 0; arm < parts.size(); arm++) {
        double[] own = weights(block, parts.get(arm).plain()).orElseThrow();
        for (int cell = 0; cell < own.length; cell++) {
          share +=
              (parts.size() == 1 ? 1 : data.blockArmShares()[block][arm])
                  * own[cell]
                  * data.probabilities()[graph.cellOfBlock(block, cell)];
        }
      }
    }
    return share > Tolerance.NEGLIGIBLE ? share : 0;
  }

  private Optional<double[]> weights(int block, Term condition) {
    List<Quantity> known = conditions;
    if (known == null) {
      known =
          assumptions.stream()
              .filter(a -> a.hold() == Assumption.Hold.STRICT)
              .map(Assumption::claim)
              .flatMap(
                  claim ->
                      Stream.concat(
                          Stream.of(claim.condition()),
                          claim.constraints().stream().flatMap(c -> c.asCondition().stream())))
              .toList();
      conditions = known;
    }
    List<Term> key = new ArrayList<>(List.of(condition));
    known.stream()
        .map(holds -> graph.blocks().within(holds, block).always())
        .filter(holds -> !holds.is(1))
        .forEach(key::add);
    return weights.found.computeIfAbsent(
        key,
        absent ->
            solve(
                ResponseTypes.observed(
                    graph.withinBlock(), key.subList(1, key.size()), List.of(condition))));
  }

  /**
   * Fits the weights to one type after another, each time the one that they fit worst. A type that
   * does not fit, though the earlier ones span its cells, shows that no weights will do.
   */
  private static Optional<double[]> solve(ResponseTypes types) {
    int cells = types.allCells();
    double[] fitted = new double[cells];
    List<double[]> basis = new ArrayList<>();
    for (int sign = 1, clean = 0; clean < 2; sign = -sign) {
      double[] costs = new double[cells + 1];
      for (int cell = 0; cell < cells; cell++) {
        costs[cell] = -sign * fitted[cell];
      }
      costs[cells] = sign;
      Profile worst = types.cheapest(costs, 1).stream().findFirst().orElse(null);
      double error =
          worst == null
              ? 0
              : worst.features()[0]
                  - Arrays.stream(worst.cells()).mapToDouble(cell -> fitted[cell]).sum();
      if (worst == null || Math.abs(error) <= Tolerance.NEGLIGIBLE) {
        clean++;
        continue;
      }
      clean = 0;
      double[] rest = new double[cells];
      Arrays.stream(worst.cells()).forEach(cell -> rest[cell] = 1);
      for (int pass = 0; pass < 2; pass++) {
        basis.forEach(
            direction -> add(rest, -dot(direction, rest) / dot(direction, direction), direction));
      }
      if (dot(rest, rest) < Tolerance.LAST_DIGIT) {
        return Optional.empty();
      }
      basis.add(rest);
      add(fitted, error / dot(rest, rest), rest);
    }
    return Optional.of(fitted);
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  private static void add(double[] to, double multiple, double[] vector) {
    Arrays.setAll(to, i -> to[i] + multiple * vector[i]);
  }

  /** A target's form with weights for its conditional means, each of which must have a share. */
  public LinearForm ofTarget(LinearForm form) {
    return resolved(form, false).orElseThrow();
  }

  /** The same for a constraint; nothing if it is about a condition that nobody meets. */
  Optional<LinearForm> ofConstraint(LinearForm form) {
    return resolved(form, true);
  }

  /**
   * A mean N / D that is linearised at the share s and the value m is {@code m + (N - m D) / s}. In
   * a constraint without other terms, the sum of the m is multiplied by the first D / s, which is
   * one to first order and keeps the row within the blocks that it is about.
   */
  private Optional<LinearForm> resolved(LinearForm form, boolean isConstraint) {
    if (form.means().isEmpty()) {
      return Optional.of(form);
    }
    LinearForm sum = new LinearForm(form.constant(), form.weights());
    double values = 0;
    for (LinearForm.Multiple multiple : form.means()) {
      ConditionalMean mean = multiple.mean();
      double share = of(mean);
      if (share == 0) {
        return Optional.empty();
      }
      double value = mean.fit() == null ? 0 : mean.fit().value();
      sum =
          sum.plus(
              LinearForm.mean(mean.numerator())
                  .plus(LinearForm.mean(mean.condition()).times(-value))
                  .times(multiple.factor() / share));
      values += multiple.factor() * value;
    }
    ConditionalMean first = form.means().get(0).mean();
    return Optional.of(
        sum.plus(
            isConstraint && form.weights().isEmpty() && form.constant() == 0
                ? LinearForm.mean(first.condition()).times(values / of(first))
                : LinearForm.constant(values)));
  }
}
