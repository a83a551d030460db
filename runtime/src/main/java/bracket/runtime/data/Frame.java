package bracket.runtime.data;

import bracket.runtime.results.DataSummary;
import java.util.Arrays;
import java.util.List;

/**
 * The units that a plan uses. Alike units share a row, and rows and clusters are sorted by their
 * values, so nothing computed from a frame depends on the file's order or on its use of counts.
 *
 * @param columns for each need, its value in each row; a category is its place in {@code
 *     categories}
 * @param categories for each need, its sorted categories; none if it holds numbers
 * @param counts how many units each row stands for
 * @param weights each unit's sampling weight, or its probability in a population table
 * @param clusters each row's cluster, counted from zero; empty if the plan has none
 */
public record Frame(
    String name,
    double[][] columns,
    List<List<String>> categories,
    double[] counts,
    double[] weights,
    int[] clusters,
    DataSummary summary) {
  /** With fewer clusters than this, every analysis warns. */
  public static final int FEW_CLUSTERS = 50;

  public int rows() {
    return counts.length;
  }

  public boolean isClustered() {
    return clusters.length > 0;
  }

  public int clusterCount() {
    return Arrays.stream(clusters).max().orElse(-1) + 1;
  }

  Frame warning(List<String> more) {
    return new Frame(name, columns, categories, counts, weights, clusters, summary.warning(more));
  }
}
