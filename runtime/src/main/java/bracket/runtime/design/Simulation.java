package bracket.runtime.design;

import bracket.compiler.design.Design;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Family;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Limits;
import bracket.compiler.model.Model;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.term.Terms;
import bracket.grammar.tree.Words;
import bracket.runtime.data.DataSource;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.sample.Sample;
import bracket.runtime.work.Streams;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * A design analysis. Each replication has its own stream, keyed by the seed, the size and the
 * mixing, so its result depends neither on the threads nor on the other sizes.
 */
public final class Simulation {
  private static final List<Integer> USUAL_SIZES = List.of(100, 200, 400, 800, 1600);
  private static final List<Integer> USUAL_CLUSTERS = List.of(20, 40, 80, 160);
  private static final long SEEDS = 1_000_000_000_000_000L;

  private final CheckedPlan plan;
  private final Design design;
  private final SimulatedAnalyses simulated;
  private final long seed;
  private final Map<Double, DataGeneratingProcess> processes = new TreeMap<>();
  private final List<String> notes = new ArrayList<>();
  private final List<Integer> sizes;
  private @Nullable DataSummary summary;

  /**
   * Reads the pilot, or without one counts the plan's population.
   *
   * @param only the analyses to simulate; none for all
   */
  public Simulation(
      CheckedPlan plan, Design design, @Nullable DataSource pilot, List<String> only, long seed) {
    if (plan.data().isPopulation()) {
      throw new InvalidDesignException(
          "a table of probabilities has no sampling error, so there is nothing to simulate", "");
    }
    Model model = plan.model();
    if (model != null
        && (plan.samples().size() > 1
            || model.graph().arms() != Graph.combinations(model.graph().randomized())
            || model.graph().observation().secondRandomization().isPresent())) {
      throw new InvalidDesignException(
          "a plan with several samples, 'randomizes' or a second randomization cannot be simulated",
          "draw the tables yourself, and run the plan on each with --data");
    }
    this.plan = plan;
    this.design = design;
    this.seed = seed;
    simulated = SimulatedAnalyses.of(plan, only);
    List<Integer> usual =
        pilot == null
            ? population()
            : List.of(simulated.needsTables() ? rows(pilot) : units(pilot));
    sizes =
        (design.sizes().isEmpty() ? usual : design.sizes()).stream().sorted().distinct().toList();
    processes.values().forEach(process -> sizes.forEach(process::check));
  }

  private boolean mixes() {
    return design.mixing().stream().anyMatch(t -> t != 1);
  }

  private boolean isClustered() {
    return plan.data().cluster() != null;
  }

  private List<Integer> population() {
    Model model = plan.model();
    if (model == null || design.population().isEmpty()) {
      throw new InvalidDesignException(
          "there is nothing to draw studies from",
          (model == null ? "" : "add a 'population' block to the plan, or ") + "pass --pilot FILE");
    }
    if (mixes()) {
      throw new InvalidDesignException(
          "mixing applies to a pilot; a 'population' says what the effects are", "");
    }
    PopulationMeans means = new PopulationMeans(model.graph(), design.population());
    StudySampler pool = new StudySampler(means.table(), design, 1, isClustered());
    processes.put(1.0, new ResponseTypeProcess(simulated, model, pool, means));
    for (Assumption assumption : model.assumptions()) {
      double share = means.probability(Terms.not(assumption.claim().condition().always()));
      if (share > 0) {
        notes.add(
            "A share "
                + Numbers.brief(share)
                + " of this population violates '"
                + assumption.name()
                + "'.");
      }
    }
    if (plan.data().isAdjusted() || plan.data().weights() != null) {
      notes.add(
          "A made-up population has no columns to adjust for, weights or non-compliance with an"
              + " instrument, so their effect on precision is left out.");
    }
    if (plan.data().isTightened()) {
      notes.add(
          "A made-up population has no baseline columns, so these bounds are not narrowed. A pilot"
              + " shows what they do.");
    }
    return isClustered() ? USUAL_CLUSTERS : USUAL_SIZES;
  }

  private int units(DataSource pilot) {
    LoadedModel loaded = LoadedModel.of(plan, pilot);
    Sample sample = loaded.sample();
    if (mixes() && (sample.graph().arms() == 1 || plan.data().instrument() != null)) {
      throw new InvalidDesignException("mixing needs arms that are randomized themselves", "");
    }
    summary = loaded.summary();
    notes.addAll(loaded.warnings());
    for (double mixing : design.mixing()) {
      StudySampler pool = new StudySampler(sample, design, mixing, isClustered());
      processes.put(mixing, new ResponseTypeProcess(simulated, loaded.model(), pool, null));
    }
    if (Objects.requireNonNull(plan.model()).graph().realOutcomes().stream()
        .anyMatch(v -> v.range().awaitsCuts())) {
      notes.add("Quantile bins are cut once, at the pilot's quantiles.");
    }
    return (int) Math.min(sample.independent(), Limits.STUDY_SIZE);
  }

  private int rows(DataSource pilot) {
    if (mixes() || design.hasAllocation() || design.isBlocked()) {
      throw new InvalidDesignException(
          (design.isBlocked() ? "'blocked', " : "")
              + "'mixing' and 'allocation' apply only to the bounds and tests of a response-type"
              + " model"
              + (plan.data().isTightened() ? " without baseline columns" : ""),
          plan.model() == null || plan.data().isTightened() ? "" : "name those with --only");
    }
    if (plan.data().isTightened()) {
      notes.add(
          "A pilot's row can be drawn twice, and then predicts itself. In studies larger than the"
              + " pilot, the baseline columns look better than they are.");
    }
    PilotRowProcess process = new PilotRowProcess(simulated, pilot);
    processes.put(1.0, process);
    summary = process.summary();
    return process.size();
  }

  private Streams streams(int size, double mixing) {
    return new Streams(seed, "simulation").and(size + " " + Words.number(mixing));
  }

  public DesignAnalysis run(Workers workers) {
    List<DesignAnalysis.Curve> curves = new ArrayList<>();
    processes.forEach((mixing, process) -> curves.addAll(curves(mixing, process, workers)));
    List<String> order = List.copyOf(simulated.names().keySet());
    curves.sort(Comparator.comparingInt(curve -> order.indexOf(curve.name())));
    List<String> remarks = new ArrayList<>(notes);
    for (Family family : plan.families()) {
      if (family.tests().stream().anyMatch(simulated::includes)) {
        remarks.add(
            "A test in the family '"
                + family.name()
                + "' counts as rejecting by its adjusted p-value"
                + (family.tests().stream().allMatch(simulated::includes)
                    ? "."
                    : ", with the tests that are not simulated taken as not rejected."));
      }
    }
    if (plan.model() != null
        && plan.model().analysis().questions().stream()
            .anyMatch(q -> simulated.includes(q.name()) && !q.grouping().by().isEmpty())) {
      remarks.add(
          "Subgroups are not simulated; to plan for one, give it a bound of its own, as in E[... |"
              + " G == 1].");
    }
    if (summary != null) {
      remarks.add(
          "The pilot is taken to be the population; its own sampling error is not counted.");
    }
    return new DesignAnalysis(
        DesignAnalysis.FORMAT,
        plan.title(),
        plan.fingerprint(),
        isClustered() ? "clusters" : summary != null && simulated.needsTables() ? "rows" : "units",
        summary,
        design.replications(),
        seed,
        plan.inference().level(),
        design.power(),
        curves,
        remarks);
  }

  private List<DesignAnalysis.Curve> curves(
      double mixing, DataGeneratingProcess process, Workers workers) {
    Map<DataGeneratingProcess.Subject, DesignAnalysis.Truth> truth = process.truth();
    Map<DataGeneratingProcess.Subject, List<DesignAnalysis.Point>> points = new LinkedHashMap<>();
    for (int size : sizes) {
      Streams streams = streams(size, mixing);
      List<Map<DataGeneratingProcess.Subject, ReplicationSummary.Outcome>> studies =
          workers.map(
              "size " + size + (mixes() ? ", mixing " + Words.number(mixing) : ""),
              design.replications(),
              i -> replicate(process, size, streams, i));
      truth.forEach(
          (subject, known) ->
              points
                  .computeIfAbsent(subject, first -> new ArrayList<>())
                  .add(
                      ReplicationSummary.point(
                          size,
                          known,
                          studies.stream()
                              .map(
                                  study ->
                                      study.getOrDefault(
                                          subject, ReplicationSummary.Outcome.FAILED))
                              .toList())));
    }
    return truth.entrySet().stream()
        .map(
            e ->
                curve(
                    e.getKey(),
                    mixing,
                    e.getValue(),
                    Objects.requireNonNull(points.get(e.getKey()))))
        .toList();
  }

  private Map<DataGeneratingProcess.Subject, ReplicationSummary.Outcome> replicate(
      DataGeneratingProcess process, int size, Streams streams, int i) {
    long own = streams.and("seed").draw(i).nextLong(SEEDS);
    Map<DataGeneratingProcess.Subject, ReplicationSummary.Outcome> outcomes = new HashMap<>();
    for (Result result : process.study(size, streams.draw(i), own)) {
      if (simulated.includes(result.name())) {
        outcomes.put(
            DataGeneratingProcess.Subject.of(result),
            ReplicationSummary.Outcome.of(result, plan.inference().level()));
      }
    }
    return outcomes;
  }

  private DesignAnalysis.Curve curve(
      DataGeneratingProcess.Subject subject,
      double mixing,
      DesignAnalysis.Truth truth,
      List<DesignAnalysis.Point> points) {
    int first = ReplicationSummary.reaching(points, design.power()).orElse(-1);
    return new DesignAnalysis.Curve(
        subject.name(),
        subject.scenario(),
        subject.kind(),
        mixes() ? mixing : null,
        truth,
        points,
        first < 0 ? null : points.get(first).size(),
        first < 1
            ? null
            : ReplicationSummary.interpolate(
                points.get(first - 1), points.get(first), design.power(), design.replications()));
  }

  /** The first study of the largest size and mixing, as a CSV file that the plan can read. */
  public String fakeData() {
    double mixing = Collections.max(processes.keySet());
    int size = Collections.max(sizes);
    UniformRandomProvider random = streams(size, mixing).draw(0);
    return SimulatedFile.of(
        plan.data(), Objects.requireNonNull(processes.get(mixing)).table(size, random));
  }
}
