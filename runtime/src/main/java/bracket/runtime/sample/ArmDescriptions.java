package bracket.runtime.sample;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.runtime.results.ArmOutcomes;
import java.util.List;
import java.util.stream.IntStream;

/** Describes a model's sample, arm by arm. */
public final class ArmDescriptions {
  private ArmDescriptions() {}

  /** The arms are those of the first randomization, if there is a second. */
  public static ArmOutcomes of(Sample sample, boolean hasUnits) {
    Graph graph = sample.graph();
    List<Variable> shown =
        graph.responses().stream()
            .filter(v -> !v.isUnobserved() && !(v.domain() instanceof Domain.Labels))
            .toList();
    int[] groups = sample.strata();
    double[] units = new double[graph.arms()];
    double[][] masses = new double[graph.arms()][shown.size()];
    double[][] sums = new double[graph.arms()][shown.size()];
    for (int v = 0; v < shown.size(); v++) {
      Variable variable = shown.get(v);
      int[] levels =
          IntStream.range(0, graph.allCells()).map(cell -> graph.levelIn(cell, variable)).toArray();
      int real = graph.realOutcomes().indexOf(variable);
      for (int row = 0; row < groups.length; row++) {
        int level = levels[sample.cells()[row]];
        if (level != Graph.UNSEEN) {
          double mass = sample.counts()[row] * sample.weights()[row];
          masses[groups[row]][v] += mass;
          sums[groups[row]][v] +=
              mass
                  * (variable.domain() instanceof Domain.Numbers numbers
                      ? numbers.values()[level]
                      : sample.outcomes()[row][real]);
        }
      }
    }
    IntStream.range(0, groups.length).forEach(row -> units[groups[row]] += sample.counts()[row]);
    return new ArmOutcomes(
        shown.stream().map(Variable::name).toList(),
        IntStream.range(0, units.length)
            .filter(arm -> units[arm] > 0)
            .mapToObj(
                arm ->
                    new ArmOutcomes.ArmRow(
                        graph.observation().firstStageName(arm),
                        hasUnits ? Long.valueOf((long) units[arm]) : null,
                        IntStream.range(0, shown.size())
                            .mapToObj(v -> sums[arm][v] / masses[arm][v])
                            .toList()))
            .toList());
  }
}
