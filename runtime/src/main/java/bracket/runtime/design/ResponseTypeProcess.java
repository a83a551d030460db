package bracket.runtime.design;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.runtime.bounds.Study;
import bracket.runtime.data.DataSource;
import bracket.runtime.driver.Driver;
import bracket.runtime.driver.Families;
import bracket.runtime.driver.Findings;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sample.Sample;
import bracket.runtime.types.ResponseTypeEngine;
import bracket.runtime.work.Progress;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Studies of a response-type model. They are drawn as samples, and share its compiled programs. */
final class ResponseTypeProcess implements DataGeneratingProcess {
  private final SimulatedAnalyses simulated;
  private final Model model;
  private final StudySampler pool;
  private final @Nullable PopulationMeans means;
  private final Study whole;
  private final SimulatedTable fake;

  private final boolean needsArmShares;

  /** {@code means} is null for a pilot, whose true means are unknown. */
  ResponseTypeProcess(
      SimulatedAnalyses simulated,
      Model model,
      StudySampler pool,
      @Nullable PopulationMeans means) {
    this.simulated = simulated;
    this.model = model.keeping(question -> simulated.includes(question.name()));
    this.pool = pool;
    this.means = means;
    whole = new Study(model, pool.expected(), Workers.ONE);
    fake = new SimulatedTable(simulated.plan().data());
    needsArmShares = this.model.needsArmShares();
  }

  @Override
  public Map<Subject, DesignAnalysis.Truth> truth() {
    Map<Subject, DesignAnalysis.Truth> truth = new LinkedHashMap<>();
    for (Question.Bound<Target> bound : model.analysis().bounds()) {
      Double value = value(bound.target());
      for (Scenario<List<Assumption>> scenario : model.scenarios()) {
        Result result = whole.bound(bound, scenario.name(), scenario.assumptions());
        truth.put(Subject.of(result), DataGeneratingProcess.truth(result, value));
      }
    }
    for (Question.Test<Target> test : model.analysis().tests()) {
      for (Scenario<List<Assumption>> scenario : model.scenarios()) {
        truth.put(
            new Subject(test.name(), scenario.name(), "test"),
            new DesignAnalysis.Truth(Status.OK, null, null, null, fits(test, scenario)));
      }
    }
    if (simulated.needsTables()) {
      // An estimate's value in a made-up population is known only by simulation.
      simulated
          .names()
          .forEach(
              (name, kind) ->
                  truth.putIfAbsent(
                      new Subject(name, Scenario.BASELINE, kind),
                      new DesignAnalysis.Truth(Status.OK, null, null, null, null)));
    }
    return truth;
  }

  private @Nullable Double value(Target target) {
    double value = means == null ? Double.NaN : means.value(target, whole.observed());
    return Double.isFinite(value) ? value : null;
  }

  /** Kitagawa's claim is about unbinned values, which no program here has. */
  private @Nullable Boolean fits(Question.Test<Target> test, Scenario<List<Assumption>> scenario) {
    if (test.method().kind() == Method.Kind.KITAGAWA && !model.graph().realOutcomes().isEmpty()) {
      return null;
    }
    List<Assumption> assumptions =
        new ArrayList<>(whole.resolved(scenario.assumptions()).assumptions());
    assumptions.add(test.asAssumption());
    return whole.resolved(assumptions).fits();
  }

  @Override
  public void check(int size) {
    pool.split(size);
  }

  @Override
  public List<Result> study(int size, UniformRandomProvider random, long seed) {
    if (simulated.needsTables()) {
      return simulated.run(DataSource.columns(table(size, random)), seed);
    }
    Sample sample = pool.draw(size, random);
    if (Arrays.stream(sample.armSizes()).anyMatch(units -> units == 0)
        || Arrays.stream(sample.probabilities()).anyMatch(Double::isNaN)) {
      return List.of();
    }
    // The shared programs have the population's arm shares built in, where a run has the sample's.
    Study study = needsArmShares ? new Study(whole.model(), sample, Workers.ONE) : whole.on(sample);
    Inference inference = simulated.plan().inference().withSeed(seed);
    Findings found =
        Driver.run(
            new ResponseTypeEngine(study, inference, null, null), model.analysis(), Progress.NONE);
    return Families.adjusted(found.results(), simulated.plan().families());
  }

  @Override
  public Map<String, List<String>> table(int size, UniformRandomProvider random) {
    return fake.of(pool.draw(size, random), random);
  }
}
