package bracket.runtime.results;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that a run found. Its components, in snake case, are the fields of results.json. */
public record Results(
    int format,
    PlanSummary plan,
    @Nullable DataSummary data,
    List<Result> results,
    List<String> warnings,
    List<Detail> details) {
  public static final int FORMAT = 1;

  public boolean anyFailed() {
    return results.stream()
        .flatMap(
            result ->
                Stream.concat(
                    Stream.of(result),
                    result.detail(Subgroups.class).stream()
                        .flatMap(all -> all.value().stream())
                        .map(subgroup -> subgroup.asResult(result))))
        .anyMatch(
            result ->
                result.status() == Status.FAILED
                    || result.detail(MissingInterval.class).isPresent()
                    || (result.finding() instanceof Finding.Sweep sweep
                        && sweep.points().stream()
                            .anyMatch(point -> point.status() == Status.FAILED)));
  }

  public Results with(List<Result> others, List<Detail> more) {
    return new Results(
        format,
        plan,
        data,
        others,
        warnings,
        Stream.concat(details.stream(), more.stream()).toList());
  }

  public Optional<Result> find(String name, String scenario) {
    return results.stream()
        .filter(result -> result.name().equals(name) && result.scenario().equals(scenario))
        .findFirst();
  }
}
