package bracket.pipeline;

import bracket.compiler.design.Design;
import bracket.compiler.model.Setting;
import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.design.InvalidDesignException;
import bracket.runtime.design.Simulation;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.table.DataError;
import bracket.runtime.work.Workers;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request for a design analysis. What it leaves empty is as the plan says.
 *
 * @param only the analyses to simulate; none for all
 */
public record DesignRequest(
    @Nullable Path pilot,
    List<Integer> sizes,
    List<Double> mixing,
    @Nullable Integer replications,
    @Nullable Double power,
    @Nullable Long seed,
    List<String> only) {
  public DesignAnalysis run(PlanFile file, Workers workers) {
    return simulate(file, simulation -> simulation.run(workers));
  }

  /** One simulated study, as CSV. */
  public String fakeData(PlanFile file) {
    return simulate(file, Simulation::fakeData);
  }

  private <T> T simulate(PlanFile file, Function<Simulation, T> work) {
    CheckedPlan plan = file.plan();
    Design own = Objects.requireNonNullElse(plan.design(), Design.USUAL);
    Design design =
        own.with(Setting.SIZES, sizes)
            .with(Setting.MIXING, mixing)
            .with(Setting.REPLICATIONS, Stream.ofNullable(replications).toList())
            .with(Setting.POWER, Stream.ofNullable(power).toList());
    try {
      Path from =
          pilot != null || own.pilot() == null ? pilot : file.path().resolveSibling(own.pilot());
      return work.apply(
          new Simulation(
              plan,
              design,
              from == null ? null : file.data(from),
              only,
              Objects.requireNonNullElse(seed, plan.inference().seed())));
    } catch (InvalidDesignException invalid) {
      throw new RefusedException(file.path() + ": error: " + invalid.getMessage());
    } catch (InvalidPathException e) {
      throw new DataError(String.valueOf(own.pilot()), "this is not a file's name", "");
    }
  }
}
