package bracket.runtime.design;

import bracket.compiler.design.Design;
import bracket.compiler.model.Assumption;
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
import bracket.runtime.sample.Loaded;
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
  private final Rehearsal rehearsal;
  private final long seed;
  private final Map<Double, World> worlds = new TreeMap<>();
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
      throw new Unfit(
          "a table of probabilities has no sampling error, so there is nothing to simulate", "");
    }
    this.plan = plan;
    this.design = design;
    this.seed = seed;
    rehearsal = Rehearsal.of(plan, only);
    List<Integer> usual =
        pilot == null
            ? population()
            : List.of(rehearsal.needsTables() ? rows(pilot) : units(pilot));
    sizes =
        (design.sizes().isEmpty() ? usual : design.sizes()).stream().sorted().distinct().toList();
    worlds.values().forEach(world -> sizes.forEach(world::check));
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
      throw new Unfit(
          "there is nothing to draw studies from",
          (model == null ? "" : "add a 'population' block to the plan, or ") + "pass --pilot FILE");
    }
    if (mixes()) {
      throw new Unfit("mixing applies to a pilot; a 'population' says what the effects are", "");
    }
    Census census = new Census(model.graph(), design.population());
    Pool pool = new Pool(census.table(), design, 1, isClustered());
    worlds.put(1.0, new ModelWorld(rehearsal, model, pool, census));
    for (Assumption assumption : model.assumptions()) {
      double share = census.probability(Terms.not(assumption.claim().condition().always()));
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
          "A made-up population has no covariates, weights or non-compliance with an instrument,"
              + " so their effect on precision is left out.");
    }
    return isClustered() ? USUAL_CLUSTERS : USUAL_SIZES;
  }

  private int units(DataSource pilot) {
    Loaded loaded = Loaded.of(plan, pilot);
    Sample sample = loaded.sample();
    if (mixes() && (sample.graph().arms() == 1 || plan.data().instrument() != null)) {
      throw new Unfit("mixing needs arms that are randomized themselves", "");
    }
    summary = loaded.summary();
    notes.addAll(loaded.warnings());
    for (double mixing : design.mixing()) {
      Pool pool = new Pool(sample, design, mixing, isClustered());
      worlds.put(mixing, new ModelWorld(rehearsal, loaded.model(), pool, null));
    }
    if (Objects.requireNonNull(plan.model()).graph().realOutcomes().stream()
        .anyMatch(v -> v.range().awaitsCuts())) {
      notes.add("Quantile bins are cut once, at the pilot's quantiles.");
    }
    return (int) Math.min(sample.independent(), Limits.STUDY_SIZE);
  }

  private int rows(DataSource pilot) {
    if (mixes() || !design.allocation().isEmpty()) {
      throw new Unfit(
          "'mixing' and 'allocation' apply only to the bounds and tests of a response-type model",
          plan.model() == null ? "" : "name those with --only");
    }
    RowWorld world = new RowWorld(rehearsal, pilot);
    worlds.put(1.0, world);
    summary = world.summary();
    return world.size();
  }

  private Streams streams(int size, double mixing) {
    return new Streams(seed, "simulation").and(size + " " + Words.number(mixing));
  }

  public DesignAnalysis run(Workers workers) {
    List<DesignAnalysis.Curve> curves = new ArrayList<>();
    worlds.forEach((mixing, world) -> curves.addAll(curves(mixing, world, workers)));
    List<String> order = List.copyOf(rehearsal.names().keySet());
    curves.sort(Comparator.comparingInt(curve -> order.indexOf(curve.name())));
    List<String> remarks = new ArrayList<>(notes);
    if (summary != null) {
      remarks.add(
          "The pilot is taken to be the population; its own sampling error is not counted.");
    }
    return new DesignAnalysis(
        DesignAnalysis.FORMAT,
        plan.title(),
        plan.fingerprint(),
        isClustered() ? "clusters" : summary != null && rehearsal.needsTables() ? "rows" : "units",
        summary,
        design.replications(),
        seed,
        plan.inference().level(),
        design.power(),
        curves,
        remarks);
  }

  private List<DesignAnalysis.Curve> curves(double mixing, World world, Workers workers) {
    Map<World.Subject, DesignAnalysis.Truth> truth = world.truth();
    Map<World.Subject, List<DesignAnalysis.Point>> points = new LinkedHashMap<>();
    for (int size : sizes) {
      Streams streams = streams(size, mixing);
      List<Map<World.Subject, Tally.Outcome>> studies =
          workers.map(
              "size " + size + (mixes() ? ", mixing " + Words.number(mixing) : ""),
              design.replications(),
              i -> replicate(world, size, streams, i));
      truth.forEach(
          (subject, known) ->
              points
                  .computeIfAbsent(subject, first -> new ArrayList<>())
                  .add(
                      Tally.point(
                          size,
                          known,
                          studies.stream()
                              .map(study -> study.getOrDefault(subject, Tally.Outcome.FAILED))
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

  private Map<World.Subject, Tally.Outcome> replicate(
      World world, int size, Streams streams, int i) {
    long own = streams.and("seed").draw(i).nextLong(SEEDS);
    Map<World.Subject, Tally.Outcome> outcomes = new HashMap<>();
    for (Result result : world.study(size, streams.draw(i), own)) {
      if (rehearsal.includes(result.name())) {
        outcomes.put(World.Subject.of(result), Tally.Outcome.of(result, plan.inference().level()));
      }
    }
    return outcomes;
  }

  private DesignAnalysis.Curve curve(
      World.Subject subject,
      double mixing,
      DesignAnalysis.Truth truth,
      List<DesignAnalysis.Point> points) {
    int first = Tally.reaching(points, design.power()).orElse(-1);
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
            : Tally.interpolate(
                points.get(first - 1), points.get(first), design.power(), design.replications()));
  }

  /** The first study of the largest size and mixing, as a CSV file that the plan can read. */
  public String fakeData() {
    double mixing = Collections.max(worlds.keySet());
    int size = Collections.max(sizes);
    UniformRandomProvider random = streams(size, mixing).draw(0);
    return FakeFile.of(plan.data(), Objects.requireNonNull(worlds.get(mixing)).table(size, random));
  }
}
