package bracket.runtime.learning;

import bracket.runtime.work.Streams;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A way to predict, with the columns that it may use in each group. */
public record Learner(Kind kind, IntFunction<Features> features) {
  /** In the order in which they are preferred at a tie. */
  public enum Kind {
    NONE,
    SUPPLIED,
    REGRESSION,
    TREES;

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Those that a value of the setting {@code learner} allows. */
  public static List<Learner> named(String setting, Features features) {
    return Stream.of(Kind.REGRESSION, Kind.TREES)
        .filter(
            kind ->
                features.size() > 0 && (setting.equals("best") || setting.equals(kind.keyword())))
        .map(kind -> new Learner(kind, group -> features))
        .toList();
  }

  /** A supplied prediction is only recalibrated, by a regression on it alone. */
  FitPath.Starter on(Examples examples, Streams streams) {
    return kind == Kind.TREES
        ? new BoostedTrees(examples, features.apply(0), streams)
        : new ElasticNet(
            examples, IntStream.range(0, examples.groups()).mapToObj(features).toList());
  }
}
