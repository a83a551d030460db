package bracket.pipeline;

import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.Runner;
import bracket.runtime.data.DataSource;
import bracket.runtime.driver.Run;
import bracket.runtime.results.Results;
import bracket.runtime.work.Workers;
import java.util.function.UnaryOperator;

/** The whole way from a plan to its results: parse and check, then load, lower and solve. */
public final class Pipeline {
  private Pipeline() {}

  public static Results run(PlanFile file, DataSource data, Workers workers) {
    CheckedPlan plan = file.plan();
    UnaryOperator<Results> registration = Registration.marker(file);
    Results results = Runner.run(new Run(plan, data, workers));
    return Digests.added(
        registration.apply(
            data instanceof DataFiles files ? files.inLevelOrder(results) : results));
  }
}
