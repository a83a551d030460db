package bracket.runtime.sign;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Measure;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.sign.Signs;
import bracket.compiler.sign.Step;
import bracket.runtime.bounds.Study;
import bracket.runtime.data.ColumnRequests;
import bracket.runtime.data.DataError;
import bracket.runtime.data.DataSource;
import bracket.runtime.data.Dataset;
import bracket.runtime.data.Need;
import bracket.runtime.results.Numbers;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.SamplingDesign;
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
 * The units behind a plan's estimates. One frame holds the variables and every mean's terms, so
 * that a resample or a cluster is the same for all of them.
 */
final class Units {
  private static final double ROUNDING = 0.02;

  private final Signs signs;
  private final DataSpec spec;
  private final ColumnRequests needs;
  private final Map<List<Object>, Integer> places = new HashMap<>();
  private final Map<Step.Mean, Integer> means = new HashMap<>();
  private final Dataset frame;

  Units(Signs signs, DataSpec spec, DataSource source) {
    this.signs = signs;
    this.spec = spec;
    needs = new ColumnRequests(spec, signs.variables(), signs.predictors());
    Map<Step.Reading, Integer> readings = new LinkedHashMap<>();
    // The needs' order sorts the rows, so it must not follow the order of the plan's statements.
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
      int condition = need(mean.text(), mean.condition(), List.of());
      means.put(mean, need(mean.text(), mean.value(), List.of(condition)));
      for (Step.Reading reading : mean.readings()) {
        Need variable = needs.get(place(reading.variable()));
        Measure measure = new Measure(reading.formula(), variable.measure().text(), false);
        readings.put(reading, need(mean.text(), measure, variable.onlyIf()));
      }
    }
    frame = needs.load(source);
    readings.forEach(this::check);
  }

  private int need(String name, Measure measure, List<Integer> onlyIf) {
    return places.computeIfAbsent(
        List.of(measure.formula(), onlyIf),
        absent -> needs.add(new Need(name, measure, Need.Kind.NUMBER, null, onlyIf)));
  }

  private int place(String variable) {
    return signs.variables().stream().map(Variable::name).toList().indexOf(variable);
  }

  /**
   * A variable's domain can lead it to read a column more freely than a formula does, as when codes
   * stand for the labels 0 and 1. A mean must not then quietly disagree with the model.
   */
  private void check(Step.Reading reading, int need) {
    Variable variable = signs.variables().get(place(reading.variable()));
    double[] read = frame.column(variable);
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
      if (Math.abs(meant - frame.columns()[need][row])
          > Tolerance.LOOSE * Math.max(1, Math.abs(meant))) {
        throw new DataError(
            frame.name(),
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

  Dataset frame() {
    return frame;
  }

  boolean isPopulation() {
    return spec.isPopulation();
  }

  /** What a mean averages, in each row; NaN where its condition fails. */
  double[] values(Step.Mean mean) {
    return frame.columns()[Objects.requireNonNull(means.get(mean))];
  }

  /** Whether these rows lie in several arms of a table that has only probabilities by arm. */
  boolean lacksArmShares(int[] rows) {
    return isPopulation()
        && Math.abs(total() - 1) > ROUNDING
        && signs.variables().stream()
            .filter(Variable::isRandomized)
            .map(frame::column)
            .anyMatch(arm -> Arrays.stream(rows).anyMatch(row -> arm[row] != arm[rows[0]]));
  }

  private double total() {
    return IntStream.range(0, frame.rows())
        .mapToDouble(row -> frame.counts()[row] * frame.weights()[row])
        .sum();
  }

  /** These units as the sample of a model of response types. */
  Sample sample(Graph graph) {
    return Sample.of(graph, frame, spec);
  }

  /** The study is the model's own, if it has one. */
  List<String> warnings(@Nullable Study study) {
    List<String> warnings = new ArrayList<>();
    if (frame.isClustered() && frame.clusterCount() < SamplingDesign.FEW_CLUSTERS) {
      warnings.add(
          "The estimates rest on only "
              + frame.clusterCount()
              + " clusters. With fewer than about "
              + SamplingDesign.FEW_CLUSTERS
              + ", standard errors tend to be too small and sign tests reject too often.");
    }
    if (isPopulation()
        && total() > 1 + ROUNDING
        && signs.variables().stream().noneMatch(Variable::isRandomized)) {
      warnings.add(
          "The probabilities sum to "
              + Numbers.brief(total())
              + ". Each mean rescales them among the rows that meet its condition.");
    }
    if (study != null && study.sample().units() != Arrays.stream(frame.counts()).sum()) {
      warnings.add(
          "The estimates need more columns than the model, and use only "
              + frame.summary().rowsUsed()
              + " rows, also for any bound that they name. Dropped: "
              + frame.summary().dropped().stream()
                  .map(dropped -> dropped.rows() + " " + dropped.cause())
                  .collect(Collectors.joining("; "))
              + ".");
    }
    return warnings;
  }
}
