package bracket.cli;

import bracket.compiler.design.Design;
import bracket.pipeline.Designs;
import bracket.pipeline.Refusal;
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

  Designs request() {
    require(
        sizes.stream().allMatch(Design::isSize),
        "each of --sizes is from 2 to " + Design.LARGEST_SIZE);
    require(mixing.stream().allMatch(Design::isShare), "each of --mixing is from 0 to 1");
    require(
        Math.max(sizes.size(), mixing.size()) <= Design.MOST_POINTS,
        "--sizes and --mixing take at most " + Design.MOST_POINTS + " values");
    require(
        replications == null || Design.isReplications(replications),
        "--replications is from 1 to " + Design.MOST_REPLICATIONS);
    require(power == null || Design.isPower(power), "--power is above 0 and below 1, such as 0.8");
    return new Designs(
        pilot, sizes, mixing.stream().map(t -> t + 0.0).toList(), replications, power, seed, only);
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new Refusal("error: " + rule);
    }
  }
}
