package bracket.runtime.driver;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Named;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Grids;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.results.Subgroups;
import bracket.runtime.sampling.TooFewDrawsException;
import bracket.runtime.work.Progress;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts questions to an engine. The failure of one is reported in its result, and leaves the rest.
 */
public final class Driver<Q extends Named, A> {
  private final Engine<Q, A> engine;
  private final Workers inOrder;
  private final List<Engine.Task<Q, A>> batch = new ArrayList<>();
  private @Nullable Function<Engine.Task<Q, A>, Result> prepared;

  private Driver(Engine<Q, A> engine, Progress progress) {
    this.engine = engine;
    // Engines use the threads within an answer, and share caches between answers.
    inOrder = new Workers(1, progress);
  }

  /** Each question in each scenario. */
  public static <Q extends Named, A> Findings run(
      Engine<Q, A> engine, List<Scenario<A>> scenarios, List<Q> questions, Progress progress) {
    Driver<Q, A> driver = new Driver<>(engine, progress);
    List<Supplier<Result>> jobs = new ArrayList<>();
    scenarios.forEach(scenario -> jobs.addAll(driver.scenario(scenario, questions)));
    return engine.findings(driver.all("results", jobs));
  }

  /** A whole analysis: its scenarios, sweeps, breakdowns and grids. */
  public static <T, A> Findings run(
      RelaxableEngine<T, A> engine, Analysis<T, A> analysis, Progress progress) {
    Driver<Question<T>, A> driver = new Driver<>(engine, progress);
    List<Supplier<Result>> jobs = new ArrayList<>();
    analysis
        .scenarios()
        .forEach(scenario -> jobs.addAll(driver.scenario(scenario, analysis.questions())));
    Sensitivity<T, A> sensitivity = new Sensitivity<>(driver, engine);
    jobs.addAll(
        engine.layout().curvesLast() ? jobs.size() : analysis.questions().size(),
        Stream.concat(
                analysis.sweeps().stream().map(sensitivity::sweep),
                analysis.breakdowns().stream().map(sensitivity::breakdown))
            .toList());
    List<Supplier<Grids.Table>> grids =
        analysis.grids().stream()
            .flatMap(
                grid -> analysis.bounds().stream().map(bound -> sensitivity.table(grid, bound)))
            .toList();
    List<Result> results = driver.all("results", jobs);
    List<Detail> tables = grids.isEmpty() ? List.of() : List.of(new Grids(driver.all("", grids)));
    return new Findings(null, List.of(), tables, List.of()).and(engine.findings(results));
  }

  private List<Supplier<Result>> scenario(Scenario<A> scenario, List<Q> questions) {
    List<Supplier<Result>> jobs = new ArrayList<>();
    for (Q question : questions) {
      if (scenario.isBaseline() || engine.variesByScenario(question)) {
        Supplier<Result> answer = ask(question, scenario.name(), scenario.assumptions());
        Map<Map<String, Object>, Supplier<Result>> subgroups = new LinkedHashMap<>();
        engine
            .subgroups(question)
            .forEach(
                (at, within) ->
                    subgroups.put(at, ask(within, scenario.name(), scenario.assumptions())));
        jobs.add(() -> withSubgroups(explained(answer.get()), subgroups));
      }
    }
    return jobs;
  }

  /** The subgroups do not repeat a note that they all share with the whole. */
  private static Result withSubgroups(
      Result whole, Map<Map<String, Object>, Supplier<Result>> answers) {
    Map<Map<String, Object>, Result> results = new LinkedHashMap<>();
    answers.forEach((at, answer) -> results.put(at, answer.get()));
    Set<String> shared = new HashSet<>(whole.notes());
    results.values().forEach(own -> shared.retainAll(own.notes()));
    List<Subgroups.Subgroup> subgroups = new ArrayList<>();
    results.forEach(
        (at, own) -> {
          subgroups.add(
              new Subgroups.Subgroup(
                  at,
                  own.status(),
                  own.message(),
                  own.finding(),
                  own.notes().stream().filter(note -> !shared.contains(note)).toList(),
                  own.details()));
        });
    return subgroups.isEmpty() ? whole : whole.with(new Subgroups(subgroups));
  }

  private Result explained(Result result) {
    return result.status() == Status.REFUTED && result.finding() instanceof Finding.Bound
        ? engine
            .refutation(result.scenario())
            .map(why -> result.because(result.message() + ". " + why))
            .orElse(result)
        : result;
  }

  /** Adds a task to the batch. All must be added before the first answer is taken. */
  Supplier<Result> ask(Q question, String scenario, A assumptions) {
    Engine.Task<Q, A> task = new Engine.Task<>(question, scenario, assumptions);
    batch.add(task);
    return () ->
        attempt(
            () -> prepared().apply(task).noting(engine.meaning(question, assumptions)),
            (status, why) ->
                Result.not(status, why, question.name(), scenario, engine.nothing(question)));
  }

  private Function<Engine.Task<Q, A>, Result> prepared() {
    if (prepared == null) {
      prepared = engine.prepare(batch);
    }
    return prepared;
  }

  <R> List<R> all(String task, List<Supplier<R>> jobs) {
    return inOrder.map(task, jobs.size(), i -> jobs.get(i).get());
  }

  /** What a computation gives or, if it fails, what is made of the reason. */
  static <R> R attempt(Supplier<R> computation, BiFunction<Status, String, R> failure) {
    try {
      return computation.get();
    } catch (TooFewDrawsException e) {
      return failure.apply(Status.UNDEFINED, String.valueOf(e.getMessage()));
    } catch (UnsolvedException e) {
      return failure.apply(Status.FAILED, String.valueOf(e.getMessage()));
    } catch (ModelTooLargeException e) {
      return failure.apply(Status.FAILED, e.getMessage() + "; " + ModelTooLargeException.ADVICE);
    }
  }
}
