package bracket.runtime.estimates;

import bracket.compiler.estimates.Estimates;
import bracket.compiler.estimates.Step;
import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.bounds.Study;
import bracket.runtime.data.ColumnRequest;
import bracket.runtime.data.ColumnRequests;
import bracket.runtime.data.DataSource;
import bracket.runtime.data.Dataset;
import bracket.runtime.data.Gate;
import bracket.runtime.results.Numbers;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.EffectiveSize;
import bracket.runtime.sampling.SamplingDesign;
import bracket.runtime.table.DataError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The units behind a plan's estimates. One dataset holds the variables and every mean's terms, so
 * that a resample or a cluster is the same for all of them.
 */
final class EstimateData {
  private static final double ROUNDING = 0.02;

  private final Estimates signs;
  private final DataSpec spec;
  private final ColumnRequests requests;
  private final Map<List<Object>, Integer> places = new HashMap<>();
  private final Map<Step.Mean, Integer> means = new HashMap<>();
  private final Dataset dataset;

  EstimateData(Estimates signs, DataSpec spec, DataSource source) {
    this.signs = signs;
    this.spec = spec;
    requests = new ColumnRequests(spec, signs.variables(), signs.predictors());
    Map<Step.Reading, Integer> readings = new LinkedHashMap<>();
    // The requests' order sorts the rows, so it must not follow the order of the plan's statements.
    List<Step.Mean> wanted =
        signs.arithmetic().steps().stream()
            .filter(Step.Mean.class::isInstance)
            .map(Step.Mean.class::cast)
            .sorted(
                Comparator.comparing(
                    mean ->
                        mean.condition().formula().sortKey()
                            + " "
                            + mean.value().formula().sortKey()))
            .toList();
    for (Step.Mean mean : wanted) {
      // A value is needed only of the units that meet its condition.
      int condition = request(mean.text(), mean.condition(), List.of());
      means.put(mean, request(mean.text(), mean.value(), List.of(Gate.of(condition))));
      for (Step.Reading reading : mean.readings()) {
        ColumnRequest variable = requests.get(place(reading.variable()));
        ColumnExpression measure =
            new ColumnExpression(reading.formula(), variable.measure().text(), false);
        readings.put(reading, request(mean.text(), measure, variable.onlyIf()));
      }
    }
    dataset = requests.load(source);
    readings.forEach(this::check);
  }

  private int request(String name, ColumnExpression measure, List<Gate> onlyIf) {
    return places.computeIfAbsent(
        List.of(measure.formula(), onlyIf),
        absent ->
            requests.add(
                new ColumnRequest(name, measure, ColumnRequest.Kind.NUMBER, null, onlyIf)));
  }

  private int place(String variable) {
    return signs.variables().stream().map(Variable::name).toList().indexOf(variable);
  }

  /**
   * A variable's domain can lead it to read a column more freely than a formula does, as when codes
   * stand for the labels 0 and 1. A mean must not then quietly disagree with the model.
   */
  private void check(Step.Reading reading, int request) {
    Variable variable = signs.variables().get(place(reading.variable()));
    double[] read = dataset.column(variable);
    for (int row = 0; row < read.length; row++) {
      if (Double.isNaN(read[row])) {
        continue;
      }
      double meant =
          reading.level() != Step.Reading.NUMBER
              ? (read[row] == reading.level() ? 1 : 0)
              : variable.domain() instanceof Domain.Numbers numbers
                  ? numbers.values()[(int) read[row]]
                  : read[row];
      if (Math.abs(meant - dataset.columns()[request][row])
          > Tolerance.LOOSE * Math.max(1, Math.abs(meant))) {
        throw new DataError(
            dataset.name(),
            "a mean uses '"
                + variable.name()
                + "', but '"
                + variable.source().text()
                + "' does not hold its values as the plan writes them, "
                + variable.domain().describe(),
            "recode the column, or write the domain as the column has it");
      }
    }
  }

  Dataset dataset() {
    return dataset;
  }

  boolean isPopulation() {
    return spec.isPopulation();
  }

  /** What a mean averages, in each row; NaN where its condition fails. */
  double[] values(Step.Mean mean) {
    return dataset.columns()[Objects.requireNonNull(means.get(mean))];
  }

  /** Whether these rows lie in several arms of a table that has only probabilities by arm. */
  boolean lacksArmShares(int[] rows) {
    return isPopulation()
        && Math.abs(total() - 1) > ROUNDING
        && signs.variables().stream()
            .filter(Variable::isRandomized)
            .map(dataset::column)
            .anyMatch(arm -> Arrays.stream(rows).anyMatch(row -> arm[row] != arm[rows[0]]));
  }

  private double total() {
    return IntStream.range(0, dataset.rows())
        .mapToDouble(row -> dataset.counts()[row] * dataset.weights()[row])
        .sum();
  }

  /** These units as the sample of a model of response types. */
  Sample sample(Graph graph) {
    return Sample.of(graph, dataset, spec);
  }

  /** The study is the model's own, if it has one. */
  List<String> warnings(@Nullable Study study, Inference inference) {
    List<String> warnings = new ArrayList<>();
    if (!inference.isCorrected()
        && dataset.isClustered()
        && dataset.clusterCount() < SamplingDesign.FEW_CLUSTERS) {
      warnings.add(
          "The estimates rest on only "
              + dataset.clusterCount()
              + " clusters. With fewer than about "
              + SamplingDesign.FEW_CLUSTERS
              + ", standard errors tend to be too small and sign tests reject too often.");
      warnings.addAll(inference.advice(List.of(EffectiveSize.FEW_CLUSTERS)));
    }
    if (isPopulation()
        && total() > 1 + ROUNDING
        && signs.variables().stream().noneMatch(Variable::isRandomized)) {
      warnings.add(
          "The probabilities sum to "
              + Numbers.brief(total())
              + ". Each mean rescales them among the rows that meet its condition.");
    }
    if (study != null && study.sample().units() != Arrays.stream(dataset.counts()).sum()) {
      warnings.add(
          "The estimates need more columns than the model, and use only "
              + dataset.summary().rowsUsed()
              + " rows, also for any bound that they name. Dropped: "
              + dataset.summary().dropped().stream()
                  .map(dropped -> dropped.rows() + " " + dropped.cause())
                  .collect(Collectors.joining("; "))
              + ".");
    }
    return warnings;
  }
}
