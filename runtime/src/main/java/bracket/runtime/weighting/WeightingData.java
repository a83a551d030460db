package bracket.runtime.weighting;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.OutcomeScale;
import bracket.compiler.weighting.Predictor;
import bracket.compiler.weighting.Roles;
import bracket.compiler.weighting.Score;
import bracket.runtime.data.ColumnRequest;
import bracket.runtime.data.ColumnRequests;
import bracket.runtime.data.DataSource;
import bracket.runtime.data.Dataset;
import bracket.runtime.numerics.Covariate;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.ArmOutcomes;
import bracket.runtime.results.DataSummary;
import bracket.runtime.sample.ArmDescriptions;
import bracket.runtime.sampling.SamplingDesign;
import bracket.runtime.table.DataError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A weighting plan's data, ready for the propensity models.
 *
 * @param regressors what each column of the units is: the constant, the treatment, then predictors
 * @param clusters each row's cluster; empty if the plan has none
 */
record WeightingData(
    String name,
    WeightedRows units,
    List<Regressor> regressors,
    int[] clusters,
    DataSummary summary,
    ArmOutcomes byArm) {
  static final int CONSTANT = 0;
  private static final int REGRESSORS = 500;
  private static final int RARE = 10;

  /** Cap on an outlier's standardised value, so that its square does not overflow. */
  private static final double FURTHEST = 1e100;

  /** A column of the models; it is rare if it has two values and few units have one of them. */
  record Regressor(String name, @Nullable Predictor predictor, boolean isRare) {}

  static WeightingData load(Roles roles, DataSource source, DataSpec spec) {
    List<Variable> variables =
        Stream.of(roles.treatment(), roles.selection(), roles.outcome())
            .filter(Objects::nonNull)
            .toList();
    List<ColumnExpression> measures = roles.predictors().stream().map(Predictor::measure).toList();
    Dataset dataset = new ColumnRequests(spec, variables, measures).load(source);
    List<Covariate> covariates =
        measures.stream()
            .map(measure -> dataset.covariate(measure, ColumnRequest.Kind.PREDICTOR))
            .toList();
    requireFewRegressors(dataset.name(), covariates);
    double[] treatment = dataset.column(roles.treatment());
    double[] outcomes = dataset.column(roles.outcome());
    int[] order =
        IntStream.range(0, dataset.rows())
            .boxed()
            .sorted(Comparator.comparingDouble(row -> outcomes[row]))
            .mapToInt(row -> row)
            .toArray();
    double[] arms = Arrays.stream(order).mapToDouble(i -> 2 * treatment[i] - 1).toArray();
    double[] counts = Vectors.pick(dataset.counts(), order);
    List<Regressor> regressors = new ArrayList<>();
    regressors.add(new Regressor("the constant", null, false));
    regressors.add(new Regressor(roles.treatment().name(), null, false));
    List<double[]> columns = new ArrayList<>();
    columns.add(Arrays.stream(arms).map(arm -> 1).toArray());
    columns.add(arms);
    for (int j = 0; j < covariates.size(); j++) {
      Predictor predictor = roles.predictors().get(j);
      named(
              predictor.name(),
              Vectors.pick(covariates.get(j).values(), order),
              covariates.get(j).categories())
          .forEach(
              (name, column) -> {
                regressors.add(new Regressor(name, predictor, isRare(column, counts)));
                columns.add(standardised(column));
              });
    }
    WeightedRows units =
        new WeightedRows(
            arms,
            Arrays.stream(order).mapToDouble(i -> Double.isNaN(outcomes[i]) ? -1 : 1).toArray(),
            Arrays.stream(order).mapToDouble(i -> value(roles.outcome(), outcomes[i])).toArray(),
            counts,
            mass(counts, Vectors.pick(dataset.weights(), order)),
            columns.toArray(double[][]::new));
    requireBothArms(dataset.name(), roles, units);
    return new WeightingData(
        dataset.name(),
        units,
        List.copyOf(regressors),
        dataset.isClustered()
            ? Arrays.stream(order).map(i -> dataset.clusters()[i]).toArray()
            : new int[0],
        dataset.summary(),
        ArmDescriptions.of(dataset, variables).orElseThrow());
  }

  /**
   * A numeric column as it is, or a factor as indicators of all its categories but the first.
   * Categories seen only in dropped rows get none.
   */
  private static Map<String, double[]> named(
      String name, double[] values, List<String> categories) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    if (!categories.isEmpty()) {
      for (double level : Arrays.stream(values).distinct().sorted().skip(1).toArray()) {
        columns.put(
            name + " = " + categories.get((int) level),
            Arrays.stream(values).map(v -> v == level ? 1 : 0).toArray());
      }
    }
    return columns.isEmpty() ? Map.of(name, values) : columns;
  }

  private static double value(Variable outcome, double read) {
    return outcome.domain() instanceof Domain.Numbers numbers && !Double.isNaN(read)
        ? numbers.values()[(int) read]
        : read;
  }

  private static double[] mass(double[] counts, double[] weights) {
    double largest = Arrays.stream(weights).max().orElse(1);
    double[] mass = new double[counts.length];
    Arrays.setAll(mass, i -> counts[i] * (weights[i] / largest));
    double scale = Arrays.stream(counts).sum() / Arrays.stream(mass).sum();
    return Arrays.stream(mass).map(m -> m * scale).toArray();
  }

  /**
   * Standardises in place, first to [-1, 1] so that no square overflows. If outliers would squeeze
   * the other values together, a robust centre and spread are used instead.
   */
  private static double[] standardised(double[] column) {
    double low = Arrays.stream(column).min().orElse(0) / 2;
    double high = Arrays.stream(column).max().orElse(0) / 2;
    if (low == high) {
      return new double[column.length];
    }
    OutcomeScale scale = OutcomeScale.of(column);
    if (high - low > Tolerance.STRAY * scale.spread()) {
      double unit = Math.max(scale.spread(), (high - low) / FURTHEST);
      Arrays.setAll(column, i -> (column[i] - scale.centre()) / unit);
      return column;
    }
    Arrays.setAll(column, i -> (column[i] - (low + high)) / (high - low));
    double mean = Arrays.stream(column).average().orElse(0);
    double spread =
        Math.sqrt(Arrays.stream(column).map(x -> (x - mean) * (x - mean)).average().orElse(1));
    Arrays.setAll(column, i -> (column[i] - mean) / spread);
    return column;
  }

  private static boolean isRare(double[] column, double[] counts) {
    double other = Arrays.stream(column).filter(x -> x != column[0]).findFirst().orElse(column[0]);
    double[] sizes = new double[2];
    for (int i = 0; i < column.length; i++) {
      if (column[i] != column[0] && column[i] != other) {
        return false;
      }
      sizes[column[i] == column[0] ? 0 : 1] += counts[i];
    }
    return sizes[1] > 0 && Math.min(sizes[0], sizes[1]) < RARE;
  }

  private static void requireFewRegressors(String file, List<Covariate> covariates) {
    int total = 0;
    for (Covariate covariate : covariates) {
      int categories = covariate.categories().size();
      total += Math.max(1, categories - 1);
      if (total > REGRESSORS) {
        throw new DataError(
            file,
            "with '"
                + covariate.name()
                + (categories > 0 ? "', which has " + categories + " categories," : "'")
                + " the propensity models pass the limit of "
                + REGRESSORS
                + " regressors",
            "merge categories, or leave out columns");
      }
    }
  }

  private static void requireBothArms(String file, Roles roles, WeightedRows units) {
    for (int arm : new int[] {0, 1}) {
      if (IntStream.range(0, units.rows())
          .noneMatch(i -> units.arm(i) == arm && units.seen()[i] > 0)) {
        throw new DataError(
            file,
            "no unit with " + roles.arm(arm) + " has an outcome",
            "check the treatment's column, the selection and 'where'");
      }
    }
  }

  SamplingDesign design() {
    double[] weights =
        IntStream.range(0, units.rows())
            .mapToDouble(i -> units.mass()[i] / units.counts()[i])
            .toArray();
    return SamplingDesign.of(units.counts(), weights, clusters);
  }

  /** The candidate regressors of a score's model, before collinear ones are dropped. */
  int[] offered(Score score) {
    return IntStream.range(0, regressors.size())
        .filter(
            j -> {
              Predictor predictor = regressors.get(j).predictor();
              return predictor == null
                  ? j == CONSTANT || score == Score.SELECTION
                  : score.uses(predictor);
            })
        .toArray();
  }
}
