package bracket.runtime.sample;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.grammar.tree.Role;
import bracket.runtime.data.Dataset;
import bracket.runtime.results.ArmOutcomes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Describes a sample, arm by arm. */
public final class ArmDescriptions {
  /** A variable with more labels than this would crowd out the others. */
  private static final int MOST_LABELS = 6;

  /** Combinations beyond this many are not told apart. */
  private static final int MOST_ARMS = 10_000;

  private final int arms;
  private final int[] armOfRow;
  private final double[] counts;
  private final double[] weights;
  private final List<String> columns = new ArrayList<>();
  private final List<double[]> means = new ArrayList<>();

  private ArmDescriptions(int arms, int[] armOfRow, double[] counts, double[] weights) {
    this.arms = arms;
    this.armOfRow = armOfRow;
    this.counts = counts;
    this.weights = weights;
  }

  /**
   * Of a model's sample. The arms are those of the first randomization, if there is a second, and
   * the treatment's values if there is none.
   */
  public static ArmOutcomes of(Sample sample, boolean hasUnits) {
    Graph graph = sample.graph();
    Function<Variable, IntToDoubleFunction> read = variable -> reader(sample, variable);
    if (graph.arms() == 1) {
      return byValues(graph.responses(), read, sample.counts(), sample.weights(), hasUnits);
    }
    ArmDescriptions described =
        new ArmDescriptions(graph.arms(), sample.strata(), sample.counts(), sample.weights());
    graph.responses().forEach(variable -> described.add(variable, read.apply(variable)));
    return described.named(graph.observation()::firstStageName, hasUnits);
  }

  /** Of the declared variables of a dataset; empty if it has only covariates. */
  public static Optional<ArmOutcomes> of(Dataset dataset, List<Variable> variables) {
    List<Variable> shown =
        variables.stream()
            .filter(variable -> variable.role() != Role.COVARIATE)
            .sorted(Comparator.comparing(Variable::role))
            .toList();
    Function<Variable, IntToDoubleFunction> read =
        variable -> {
          double[] column = dataset.column(variable);
          return row -> column[row];
        };
    boolean hasUnits = dataset.summary().units() != null;
    return shown.isEmpty()
        ? Optional.empty()
        : Optional.of(byValues(shown, read, dataset.counts(), dataset.weights(), hasUnits));
  }

  private static IntToDoubleFunction reader(Sample sample, Variable variable) {
    Graph graph = sample.graph();
    int[] levels =
        IntStream.range(0, graph.allCells()).map(cell -> graph.levelIn(cell, variable)).toArray();
    int real = graph.realOutcomes().indexOf(variable);
    return row -> {
      int level = levels[sample.cells()[row]];
      return level == Graph.UNSEEN
          ? Double.NaN
          : variable.isReal() ? sample.outcomes()[row][real] : level;
    };
  }

  /** With an arm for each combination of the randomized variables, or else of the treatments. */
  private static ArmOutcomes byValues(
      List<Variable> variables,
      Function<Variable, IntToDoubleFunction> read,
      double[] counts,
      double[] weights,
      boolean hasUnits) {
    Predicate<Variable> isAssigned =
        variables.stream().anyMatch(Variable::isRandomized)
            ? Variable::isRandomized
            : variable -> variable.role() == Role.TREATMENT;
    List<Variable> assigned = new ArrayList<>();
    int[] armOfRow = new int[counts.length];
    int arms = 1;
    for (Variable variable : variables.stream().filter(isAssigned).toList()) {
      double[] levels =
          IntStream.range(0, counts.length).mapToDouble(read.apply(variable)).toArray();
      if ((long) arms * variable.size() <= MOST_ARMS
          && Arrays.stream(levels).noneMatch(Double::isNaN)) {
        assigned.add(variable);
        arms *= variable.size();
        Arrays.setAll(armOfRow, row -> armOfRow[row] * variable.size() + (int) levels[row]);
      }
    }
    ArmDescriptions described = new ArmDescriptions(arms, armOfRow, counts, weights);
    variables.stream()
        .filter(variable -> !assigned.contains(variable))
        .forEach(variable -> described.add(variable, read.apply(variable)));
    return described.named(
        arm ->
            IntStream.range(0, assigned.size())
                .mapToObj(i -> equality(assigned.get(i), Graph.levels(assigned, arm)[i]))
                .collect(Collectors.joining(", ")),
        hasUnits);
  }

  private static String equality(Variable variable, int level) {
    return variable.name() + " = " + variable.domain().label(level);
  }

  /** {@code read} gives a row's level, or its value if that is real, and NaN where it is unseen. */
  private void add(Variable variable, IntToDoubleFunction read) {
    if (variable.isUnobserved()) {
      return;
    }
    if (variable.domain() instanceof Domain.Numbers numbers) {
      add(variable.name(), read, level -> numbers.values()[(int) level]);
    } else if (variable.isReal()) {
      add(variable.name(), read, value -> value);
    } else if (variable.domain() instanceof Domain.Labels && variable.size() <= MOST_LABELS) {
      // Labels have no mean, so each has its share. Of two, the second says all.
      IntStream.range(variable.size() == 2 ? 1 : 0, variable.size())
          .forEach(own -> add(equality(variable, own), read, level -> level == own ? 1 : 0));
    }
  }

  private void add(String name, IntToDoubleFunction read, DoubleUnaryOperator value) {
    double[] masses = new double[arms];
    double[] sums = new double[arms];
    for (int row = 0; row < armOfRow.length; row++) {
      double seen = read.applyAsDouble(row);
      if (!Double.isNaN(seen)) {
        double mass = counts[row] * weights[row];
        masses[armOfRow[row]] += mass;
        sums[armOfRow[row]] += mass * value.applyAsDouble(seen);
      }
    }
    columns.add(name);
    means.add(IntStream.range(0, arms).mapToDouble(arm -> sums[arm] / masses[arm]).toArray());
  }

  private ArmOutcomes named(IntFunction<String> name, boolean hasUnits) {
    double[] units = new double[arms];
    IntStream.range(0, armOfRow.length).forEach(row -> units[armOfRow[row]] += counts[row]);
    return new ArmOutcomes(
        List.copyOf(columns),
        IntStream.range(0, arms)
            .filter(arm -> units[arm] > 0)
            .mapToObj(
                arm ->
                    new ArmOutcomes.ArmRow(
                        name.apply(arm),
                        hasUnits ? Long.valueOf((long) units[arm]) : null,
                        means.stream().map(column -> column[arm]).toList()))
            .toList());
  }
}
