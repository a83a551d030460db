package bracket.compiler.check.types;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds a smallest subset that still has a fault, given that every superset of a faulty set is
 * faulty.
 */
public final class MinimalConflict {
  private MinimalConflict() {}

  /**
   * Drops members while the fault stays, then tries all smaller sets. Past {@code budget} tries the
   * answer is only minimal: no single member can be dropped.
   */
  public static <T> List<T> smallest(List<T> all, Predicate<List<T>> faulty, int budget) {
    List<T> minimal = all;
    for (int i = all.size() - 1; i >= 0; i--) {
      List<T> without = new ArrayList<>(minimal);
      without.remove(i);
      minimal = faulty.test(without) ? without : minimal;
    }
    int tries = 0;
    for (int size = 1; size < minimal.size(); size++) {
      int[] chosen = IntStream.range(0, size).toArray();
      do {
        if (tries++ >= budget) {
          return minimal;
        }
        List<T> subset = Arrays.stream(chosen).mapToObj(all::get).toList();
        if (faulty.test(subset)) {
          return subset;
        }
      } while (advance(chosen, all.size()));
    }
    return minimal;
  }

  private static boolean advance(int[] chosen, int of) {
    for (int i = chosen.length - 1; i >= 0; i--) {
      if (chosen[i] < of - chosen.length + i) {
        chosen[i]++;
        for (int j = i + 1; j < chosen.length; j++) {
          chosen[j] = chosen[j - 1] + 1;
        }
        return true;
      }
    }
    return false;
  }
}
