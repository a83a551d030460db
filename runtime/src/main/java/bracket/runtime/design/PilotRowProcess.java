package bracket.runtime.design;

import bracket.runtime.data.DataSource;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Studies made of a pilot's own rows, for the analyses that read more than a model's cells. Rows,
 * or whole clusters, are drawn from the entire file, and the plan then drops what it would.
 */
final class PilotRowProcess implements DataGeneratingProcess {
  private final SimulatedAnalyses simulated;
  private final Results pilot;
  private final PilotRows rows;

  PilotRowProcess(SimulatedAnalyses simulated, DataSource source) {
    this.simulated = simulated;
    pilot = simulated.results(source, simulated.plan().inference().seed());
    rows = new PilotRows(simulated.plan(), source);
  }

  @Nullable DataSummary summary() {
    return pilot.data();
  }

  int size() {
    return rows.size();
  }

  @Override
  public Map<Subject, DesignAnalysis.Truth> truth() {
    Map<Subject, DesignAnalysis.Truth> truth = new LinkedHashMap<>();
    for (String name : simulated.names().keySet()) {
      pilot.results().stream()
          .filter(result -> result.name().equals(name))
          .forEach(
              result -> truth.put(Subject.of(result), DataGeneratingProcess.truth(result, null)));
    }
    return truth;
  }

  @Override
  public void check(int size) {
    rows.check(size);
  }

  @Override
  public List<Result> study(int size, UniformRandomProvider random, long seed) {
    return simulated.run(DataSource.columns(table(size, random)), seed);
  }

  @Override
  public Map<String, List<String>> table(int size, UniformRandomProvider random) {
    return rows.draw(size, random);
  }
}
