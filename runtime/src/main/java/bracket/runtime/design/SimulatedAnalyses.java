package bracket.runtime.design;

import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.plan.Dependencies;
import bracket.compiler.plan.Outline;
import bracket.grammar.source.Suggestions;
import bracket.runtime.Runner;
import bracket.runtime.data.DataSource;
import bracket.runtime.driver.Run;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.table.DataError;
import bracket.runtime.work.Workers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The part of a plan that is simulated.
 *
 * @param names the bounds, tests and estimates, each with its kind
 */
record SimulatedAnalyses(CheckedPlan plan, Map<String, String> names) {
  /** Sweeps and breakdowns are left out, and so is whatever reads no data. */
  static SimulatedAnalyses of(CheckedPlan plan, List<String> only) {
    Dependencies dependencies = new Dependencies(plan.canonical());
    Map<String, String> names = new LinkedHashMap<>();
    for (Outline.Entry entry : plan.outline().entries()) {
      if (List.of("bound", "test", "estimate").contains(entry.kind())
          && dependencies.readsData(entry.name())) {
        names.put(entry.name(), entry.kind());
      }
    }
    for (String name : only) {
      if (!names.containsKey(name)) {
        throw new InvalidDesignException(
            "there is no bound, test or estimate from data named '" + name + "'",
            Suggestions.hint(name, names.keySet()));
      }
    }
    names.keySet().removeIf(name -> !only.isEmpty() && !only.contains(name));
    if (names.isEmpty()) {
      throw new InvalidDesignException(
          "the plan has no bound, test or estimate from data to simulate", "");
    }
    return new SimulatedAnalyses(plan, names);
  }

  boolean includes(String name) {
    return names.containsKey(name);
  }

  /** Whether some analysis is not the response-type model's, and so must read a table. */
  boolean needsTables() {
    Model model = plan.model();
    return model == null
        || plan.data().isTightened()
        || !model.analysis().questions().stream()
            .map(Question::name)
            .toList()
            .containsAll(names.keySet());
  }

  /** Nothing, if the data drawn cannot be analysed. */
  List<Result> run(DataSource data, long seed) {
    try {
      return results(data, seed).results();
    } catch (DataError unusable) {
      return List.of();
    }
  }

  Results results(DataSource data, long seed) {
    return Runner.run(new Run(plan.replicating(names.keySet(), seed), data, Workers.ONE));
  }
}
