package bracket.runtime.design;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Method;
import bracket.compiler.model.Model;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.term.Quantity;
import bracket.runtime.ModelRun;
import bracket.runtime.bounds.Study;
import bracket.runtime.data.DataSource;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sample.Sample;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Studies of a response-type model. They are drawn as samples, and share its compiled programs. */
final class ModelWorld implements World {
  private final Rehearsal rehearsal;
  private final Model model;
  private final Pool pool;
  private final @Nullable Census census;
  private final Study whole;
  private final FakeTable fake;
  private final List<Question> questions;
  private final boolean needsArmShares;

  /** A pilot has no census. */
  ModelWorld(Rehearsal rehearsal, Model model, Pool pool, @Nullable Census census) {
    this.rehearsal = rehearsal;
    this.model = model;
    this.pool = pool;
    this.census = census;
    whole = new Study(model, pool.expected(), Workers.ONE);
    fake = new FakeTable(rehearsal.plan().data());
    questions = model.questions().stream().filter(q -> rehearsal.includes(q.name())).toList();
    needsArmShares =
        Stream.concat(
                model.scenarios().stream()
                    .flatMap(scenario -> scenario.premises().stream())
                    .flatMap(premise -> premise.quantities().stream()),
                questions.stream().flatMap(ModelWorld::quantities))
            .anyMatch(Quantity::dependsOnArm);
  }

  private static Stream<Quantity> quantities(Question question) {
    return question instanceof Question.Bound bound
        ? Stream.of(bound.target().numerator(), bound.target().denominator())
        : ((Question.Test) question).claim().constraints().stream().map(Claim.Constraint::quantity);
  }

  @Override
  public Map<Subject, DesignAnalysis.Truth> truth() {
    Map<Subject, DesignAnalysis.Truth> truth = new LinkedHashMap<>();
    for (Question question : questions) {
      Double value = question instanceof Question.Bound bound ? value(bound.target()) : null;
      for (Scenario scenario : model.scenarios()) {
        if (question instanceof Question.Bound bound) {
          Result result = whole.bound(bound, scenario.name(), scenario.premises());
          truth.put(Subject.of(result), World.truth(result, value));
        } else {
          truth.put(
              new Subject(question.name(), scenario.name(), "test"),
              new DesignAnalysis.Truth(
                  Status.OK, null, null, null, fits((Question.Test) question, scenario)));
        }
      }
    }
    if (rehearsal.needsTables()) {
      // An estimate's value in a made-up population is known only by simulation.
      rehearsal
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
    double value = census == null ? Double.NaN : census.value(target, whole.observed().armShares());
    return Double.isFinite(value) ? value : null;
  }

  /** Kitagawa's claim is about unbinned values, which no program here has. */
  private @Nullable Boolean fits(Question.Test test, Scenario scenario) {
    if (test.method().kind() == Method.Kind.KITAGAWA && !model.graph().realOutcomes().isEmpty()) {
      return null;
    }
    List<Premise> premises = new ArrayList<>(whole.footing(scenario.premises()).premises());
    premises.add(Premise.strict(new Assumption(test.name(), test.claim(), test.wording())));
    return whole.footing(premises).fits();
  }

  @Override
  public void check(int size) {
    pool.split(size);
  }

  @Override
  public List<Result> study(int size, UniformRandomProvider random, long seed) {
    if (rehearsal.needsTables()) {
      return rehearsal.run(DataSource.columns(table(size, random)), seed);
    }
    Sample sample = pool.draw(size, random);
    if (Arrays.stream(sample.armSizes()).anyMatch(units -> units == 0)
        || Arrays.stream(sample.probabilities()).anyMatch(Double::isNaN)) {
      return List.of();
    }
    // The shared programs have the population's arm shares built in, where a run has the sample's.
    Study study = needsArmShares ? new Study(model, sample, Workers.ONE) : whole.on(sample);
    ModelRun run = new ModelRun(rehearsal.plan().withSeed(seed), study);
    List<Result> results = new ArrayList<>();
    for (Scenario scenario : model.scenarios()) {
      questions.forEach(q -> results.add(run.answer(q, scenario.name(), scenario.premises())));
    }
    return results;
  }

  @Override
  public Map<String, List<String>> table(int size, UniformRandomProvider random) {
    return fake.of(pool.draw(size, random), random);
  }
}
