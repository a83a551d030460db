package bracket.cli;

import bracket.compiler.model.Limits;
import bracket.compiler.model.Setting;
import bracket.pipeline.DesignRequest;
import bracket.pipeline.RefusedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that stand in for a plan's {@code simulation} block. */
final class DesignOptions {
  @Option(
      names = "--pilot",
      paramLabel = "FILE",
      description = "Draw the studies from this data file.")
  @Nullable Path pilot;

  @Option(
      names = "--sizes",
      paramLabel = "N",
      split = ",",
      description = "Numbers of units, or of clusters if the data are clustered.")
  List<Integer> sizes = new ArrayList<>();

  @Option(
      names = "--mixing",
      paramLabel = "T",
      split = ",",
      description = "With a pilot: 1 keeps its effects, and 0 makes all arms like the first.")
  List<Double> mixing = new ArrayList<>();

  @Option(
      names = "--replications",
      paramLabel = "N",
      description = "Studies of each size (default: 500).")
  @Nullable Integer replications;

  @Option(names = "--power", paramLabel = "P", description = "The wanted power (default: 0.8).")
  @Nullable Double power;

  @Option(names = "--seed", paramLabel = "N", description = "Default: the plan's seed.")
  @Nullable Long seed;

  @Option(
      names = "--only",
      paramLabel = "NAME",
      split = ",",
      description = "Simulate only these bounds, tests and estimates.")
  List<String> only = new ArrayList<>();

  boolean anyGiven() {
    return Stream.of(pilot, replications, power, seed).anyMatch(Objects::nonNull)
        || Stream.of(sizes, mixing, only).anyMatch(list -> !list.isEmpty());
  }

  private static boolean allowed(Setting setting, List<? extends Number> values) {
    return values.stream()
        .allMatch(value -> setting.rule().orElseThrow().allows(value.doubleValue()));
  }

  DesignRequest request() {
    require(allowed(Setting.SIZES, sizes), "each of --sizes is from 2 to " + Limits.STUDY_SIZE);
    require(allowed(Setting.MIXING, mixing), "each of --mixing is from 0 to 1");
    require(
        Math.max(sizes.size(), mixing.size()) <= Limits.DESIGN_POINTS,
        "--sizes and --mixing take at most " + Limits.DESIGN_POINTS + " values");
    require(
        replications == null || allowed(Setting.REPLICATIONS, List.of(replications)),
        "--replications is "
            + Setting.REPLICATIONS.rule().orElseThrow().text().replace("a whole number ", ""));
    require(
        power == null || allowed(Setting.POWER, List.of(power)),
        "--power is above 0 and below 1, such as 0.8");
    return new DesignRequest(
        pilot, sizes, mixing.stream().map(t -> t + 0.0).toList(), replications, power, seed, only);
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new RefusedException("error: " + rule);
    }
  }
}
