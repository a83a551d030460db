package bracket.reports;

import bracket.runtime.data.DataSource;
import bracket.runtime.results.OuterBounds;
import bracket.runtime.results.Results;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans about a real outcome. Each arm has 100 units. Y runs from 1 to 100 in the control arm, and
 * from 11 to 110 in the other. S hides every fourth unit of both.
 */
final class RealRuns {
  static final String TRIAL =
      """
      edition 2
      randomized treatment D in {0, 1}
      outcome Y(D) in real
      """;

  static final String QUANTILES =
      """
      edition 2
      covariate G in {0, 1}
      randomized treatment D in {0, 1}
      selection S(D) in {0, 1}
      outcome Y(D) in real
      assume stays: S(1) >= S(0)
      stratum seen: S(0) == 1 and S(1) == 1
      bound `median EVIL`: Q(0.5)[Y(1)]
      bound shift: Q(0.33)[Y(1) | seen] - Q(0.33)[Y(0) | seen] by G
      scenario `loose EVIL` { relax stays by 0.05 }
      """
          .replace("EVIL", Runs.HOSTILE);

  private static final Map<String, Results> SOLVED = new ConcurrentHashMap<>();

  private RealRuns() {}

  /** A share's bounds as if they had been found on a grid, with the values that were attained. */
  static Results outer(@Nullable Double lower, @Nullable Double upper) {
    Results run = of(TRIAL.replace("real", "real bins 2") + "bound helped: P[Y(1) > Y(0)]");
    OuterBounds outer = new OuterBounds(lower, upper, Double.POSITIVE_INFINITY);
    return run.with(List.of(run.results().get(0).with(outer)), List.of());
  }

  static Results of(String plan) {
    return SOLVED.computeIfAbsent(
        plan,
        text ->
            Runs.run(
                "plan.bracket",
                text,
                DataSource.columns(
                    Map.of(
                        "D", IntStream.range(0, 200).mapToObj(i -> i / 100).toList(),
                        "G", IntStream.range(0, 200).mapToObj(i -> i % 100 / 4 % 2).toList(),
                        "S", IntStream.range(0, 200).mapToObj(i -> i % 4 == 0 ? 0 : 1).toList(),
                        "Y",
                            IntStream.range(0, 200)
                                .mapToObj(i -> 1 + i % 100 + i / 100 * 10)
                                .toList()))));
  }
}
