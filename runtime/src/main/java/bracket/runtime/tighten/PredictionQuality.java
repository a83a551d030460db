package bracket.runtime.tighten;

import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.learning.CrossFit;
import bracket.runtime.learning.Learner;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.TighteningSummary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Keeps count of how well each variable was predicted in each arm, and by which learners. */
final class PredictionQuality {
  private record Key(String variable, boolean ofValues, String arm) {}

  private final Map<Key, double[]> errors = new LinkedHashMap<>();
  private final Map<Key, Map<String, Integer>> chosen = new HashMap<>();

  /** The wins for the cells, and under its name those for a real outcome. */
  private final Map<String, Integer> learnt = new HashMap<>();

  /** {@code arms} names each group's arm, and is empty text for a fit of the arms themselves. */
  void add(Variable variable, List<String> arms, CrossFit fit, double[][] squaredErrors) {
    boolean isBinary = fit.examples().isBinary();
    for (int group = 0; group < arms.size(); group++) {
      Key key = new Key(variable.name(), !isBinary, arms.get(group));
      Vectors.add(errors.computeIfAbsent(key, first -> new double[2]), 1, squaredErrors[group]);
      Map<String, Integer> counts = chosen.computeIfAbsent(key, first -> new TreeMap<>());
      for (int fold = 0; arms.indexOf(key.arm) == group && fold < fit.examples().folds(); fold++) {
        counts.merge(fit.learner(fold).keyword(), 1, Integer::sum);
      }
    }
    for (int fold = 0; !variable.isRandomized() && fold < fit.examples().folds(); fold++) {
      learnt.merge(
          isBinary ? "" : variable.name(),
          fit.learner(fold) == Learner.Kind.NONE ? 0 : 1,
          Integer::sum);
    }
  }

  /**
   * How often a learner beat the constant on training folds, for the cells and for a real outcome.
   */
  int wins(@Nullable Variable outcome) {
    return learnt.getOrDefault("", 0)
        + (outcome == null ? 0 : learnt.getOrDefault(outcome.name(), 0));
  }

  List<TighteningSummary.Predicted> all() {
    List<TighteningSummary.Predicted> all = new ArrayList<>();
    errors.forEach(
        (key, own) ->
            all.add(
                new TighteningSummary.Predicted(
                    key.variable,
                    key.ofValues,
                    key.arm.isEmpty() ? null : key.arm,
                    own[1] > 0 ? Tolerance.tidy(1 - own[0] / own[1], 1 / Tolerance.LOOSE) : 0,
                    Objects.requireNonNull(chosen.get(key)))));
    return all;
  }
}
