package bracket.runtime.design;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.grammar.tree.Role;
import bracket.runtime.data.ColumnRequest;
import bracket.runtime.sample.Adjustment;
import bracket.runtime.sample.Sample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Writes a simulated sample as the columns that a plan reads. Covariates are random, and unrelated
 * to the rest.
 */
final class SimulatedTable {
  private final DataSpec data;
  private final FieldSearch inversion;

  SimulatedTable(DataSpec data) {
    this.data = data;
    inversion = new FieldSearch(data);
  }

  Map<String, List<String>> of(Sample sample, UniformRandomProvider random) {
    List<Map<String, String>> rows = new ArrayList<>();
    List<String> covariates =
        Stream.concat(data.adjust().stream(), data.baseline().predictors().stream())
            .flatMap(m -> m.formula().columns().stream())
            .toList();
    // Covariates must vary between alike units, so only a plan without them gets merged rows.
    boolean merged = data.counts() != null && covariates.isEmpty();
    for (int row = 0; row < sample.rows(); row++) {
      double count = sample.counts()[row];
      Map<String, String> fields = inversion.fields(goals(sample, row, merged ? count : 1));
      if (data.cluster() != null) {
        String id = "cluster " + (sample.clusters()[row] + 1);
        data.cluster().formula().columns().forEach(column -> fields.putIfAbsent(column, id));
      }
      for (int copy = 0; copy < (merged ? 1 : count); copy++) {
        Map<String, String> unit = covariates.isEmpty() ? fields : new HashMap<>(fields);
        covariates.forEach(
            column -> unit.putIfAbsent(column, Integer.toString(1 + random.nextInt(3))));
        rows.add(unit);
      }
    }
    Map<String, List<String>> columns = new LinkedHashMap<>();
    Stream.concat(
            sample.graph().variables().stream()
                .filter(v -> !v.isUnobserved())
                .flatMap(v -> v.source().formula().columns().stream()),
            rows.get(0).keySet().stream().sorted())
        .distinct()
        .forEach(
            name -> columns.put(name, rows.stream().map(r -> r.getOrDefault(name, "")).toList()));
    return columns;
  }

  private List<FieldSearch.Goal> goals(Sample sample, int row, double count) {
    Graph graph = sample.graph();
    List<FieldSearch.Goal> goals = new ArrayList<>();
    for (Variable variable : graph.variables()) {
      int level = graph.levelIn(sample.cells()[row], variable);
      if (level != Graph.UNSEEN) {
        double value =
            variable.isReal() && variable.role() == Role.COVARIATE
                ? within(variable.range(), level)
                : variable.isReal()
                    ? sample.outcomes()[row][graph.realOutcomes().indexOf(variable)]
                    : level;
        goals.add(new FieldSearch.Goal(ColumnRequest.of(variable, List.of()), value));
      }
    }
    BiConsumer<@Nullable ColumnExpression, Double> want =
        (measure, value) ->
            Optional.ofNullable(measure)
                .ifPresent(m -> goals.add(new FieldSearch.Goal(ColumnRequest.number(m), value)));
    Adjustment adjustment = sample.adjustment();
    want.accept(data.where(), 1.0);
    want.accept(data.counts(), count);
    want.accept(
        Optional.ofNullable(data.baseline().propensity())
            .filter(own -> !own.formula().columns().isEmpty())
            .orElse(null),
        0.5);
    want.accept(data.weights(), sample.weights()[row]);
    want.accept(
        data.instrument(),
        adjustment == null || adjustment.instrument() == null
            ? sample.arm(row)
            : adjustment.instrument().values()[row]);
    return goals;
  }

  /** Some value in a covariate's bin, which is closed on the right. */
  private static double within(Domain.Real domain, int bin) {
    return Double.isFinite(domain.highEnd(bin))
        ? domain.highEnd(bin)
        : domain.lowEnd(bin) + Math.max(1, Math.abs(domain.lowEnd(bin)));
  }
}
