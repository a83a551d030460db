package bracket.runtime.driver;

import bracket.compiler.model.Family;
import bracket.runtime.results.FamilyAdjustment;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.sampling.Holm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Adjusts the p-values of each family's tests, scenario by scenario, whichever engines gave them.
 */
public final class Families {
  private Families() {}

  public static List<Result> adjusted(List<Result> results, List<Family> families) {
    List<Result> all = new ArrayList<>(results);
    for (Family family : families) {
      Map<String, Map<Integer, Double>> byScenario = new HashMap<>();
      for (int i = 0; i < all.size(); i++) {
        Result result = all.get(i);
        if (result.finding() instanceof Finding.Test test
            && family.tests().contains(result.name())) {
          all.set(i, result.with(new FamilyAdjustment.Name(family.name())));
          if (test.pValue() != null) {
            byScenario
                .computeIfAbsent(result.scenario(), first -> new TreeMap<>())
                .put(i, test.pValue());
          }
        }
      }
      for (Map<Integer, Double> found : byScenario.values()) {
        double[] adjusted =
            Holm.adjusted(
                found.values().stream().mapToDouble(p -> p).toArray(), family.tests().size());
        int next = 0;
        for (int i : found.keySet()) {
          all.set(
              i,
              all.get(i)
                  .with(new FamilyAdjustment.PValue(adjusted[next++]))
                  .noting(
                      found.size() == family.tests().size()
                          ? List.of()
                          : List.of(
                              "The adjusted p-value counts the family's tests without a p-value as"
                                  + " not rejected.")));
        }
      }
    }
    return all;
  }
}
