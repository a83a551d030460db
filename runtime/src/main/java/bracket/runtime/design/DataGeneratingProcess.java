package bracket.runtime.design;

import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A population, from which studies are drawn and analysed. */
sealed interface DataGeneratingProcess permits ResponseTypeProcess, PilotRowProcess {
  /** An analysis in a scenario. */
  record Subject(String name, String scenario, String kind) {
    static Subject of(Result result) {
      return new Subject(result.name(), result.scenario(), result.finding().kind());
    }
  }

  /** What holds in the population, for each analysis that is simulated. */
  Map<Subject, DesignAnalysis.Truth> truth();

  /** Refuses a size that cannot be drawn. */
  void check(int size);

  /** The results of one study, whose own bootstraps start from {@code seed}. */
  List<Result> study(int size, UniformRandomProvider random, long seed);

  /** The data of one study, by column. */
  Map<String, List<String>> table(int size, UniformRandomProvider random);

  /** What a result on the whole population says. */
  static DesignAnalysis.Truth truth(Result result, @Nullable Double value) {
    return result.finding() instanceof Finding.Bound bound
        ? new DesignAnalysis.Truth(result.status(), value, bound.lower(), bound.upper(), null)
        : new DesignAnalysis.Truth(
            result.status(),
            result.finding() instanceof Finding.Estimate estimate ? estimate.value() : null,
            null,
            null,
            null);
  }
}
