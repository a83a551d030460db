package bracket.runtime.data;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Variable;
import bracket.runtime.numerics.Covariate;
import bracket.runtime.results.DataSummary;
import bracket.runtime.sampling.SamplingDesign;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The units that a plan uses. Alike units share a row, and rows and clusters are sorted by their
 * values, so nothing computed from a dataset depends on the file's order or on its use of counts.
 *
 * @param columns for each request, its value in each row; a category is its place in {@code
 *     categories}
 * @param categories for each request, its sorted categories; none if it holds numbers
 * @param counts how many units each row stands for
 * @param weights each unit's sampling weight, or its probability in a population table
 * @param clusters each row's cluster, counted from zero; empty if the plan has none
 * @param samples each row's sample; empty if the plan has one
 */
public record Dataset(
    String name,
    List<ColumnRequest> requests,
    double[][] columns,
    List<List<String>> categories,
    double[] counts,
    double[] weights,
    int[] clusters,
    int[] samples,
    DataSummary summary)
    implements SamplingDesign {

  /**
   * A declared variable's level in each row, or its value if it is real; NaN where it is unseen.
   */
  public double[] column(Variable variable) {
    return variable.isUnobserved()
        ? DoubleStream.generate(() -> Double.NaN).limit(rows()).toArray()
        : columns[place(variable)];
  }

  public int sample(int row) {
    return samples.length == 0 ? 0 : samples[row];
  }

  boolean has(Variable variable) {
    return requests.stream()
        .anyMatch(request -> request.variable() != null && request.name().equals(variable.name()));
  }

  /** The values that occur, if the data are to list a variable's; its column has their places. */
  public List<String> categories(Variable variable) {
    return categories.get(place(variable));
  }

  private int place(Variable variable) {
    return IntStream.range(0, requests.size())
        .filter(
            i ->
                requests.get(i).variable() != null
                    && requests.get(i).name().equals(variable.name()))
        .findFirst()
        .orElseThrow();
  }

  /** A column that was asked for as a covariate or an instrument. */
  public Covariate covariate(ColumnExpression measure, ColumnRequest.Kind kind) {
    int at = requests.indexOf(new ColumnRequest(measure.text(), measure, kind, null, List.of()));
    return new Covariate(measure.text(), columns[at], categories.get(at));
  }

  Dataset warning(List<String> more) {
    return new Dataset(
        name,
        requests,
        columns,
        categories,
        counts,
        weights,
        clusters,
        samples,
        summary.warning(more));
  }
}
