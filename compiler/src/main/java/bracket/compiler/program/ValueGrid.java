package bracket.compiler.program;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The thresholds at which programs hold the orders whose higher value lies in one cell. */
public final class ValueGrid {
  private final Map<Dominance, List<Dominance.Threshold>> thresholds;
  private final boolean isLenient;
  private final Map<Integer, SortedValues> sorted;

  ValueGrid() {
    this(Map.of(), false, new ConcurrentHashMap<>());
  }

  private ValueGrid(
      Map<Dominance, List<Dominance.Threshold>> thresholds,
      boolean isLenient,
      Map<Integer, SortedValues> sorted) {
    this.thresholds = thresholds;
    this.isLenient = isLenient;
    this.sorted = sorted;
  }

  List<Dominance.Threshold> of(Dominance order) {
    return thresholds.getOrDefault(order, List.of());
  }

  ValueGrid with(Map<Dominance, List<Dominance.Threshold>> others) {
    Map<Dominance, List<Dominance.Threshold>> all = new HashMap<>(thresholds);
    all.putAll(others);
    return new ValueGrid(all, isLenient, sorted);
  }

  /** For values that were made to fit at these thresholds, and may break an order between them. */
  ValueGrid fitted() {
    return new ValueGrid(thresholds, true, new ConcurrentHashMap<>());
  }

  boolean isLenient() {
    return isLenient;
  }

  /** The values must be those that this grid belongs to. */
  SortedValues sorted(ObservedDistribution.Values values, int outcome) {
    return sorted.computeIfAbsent(outcome, absent -> SortedValues.of(values, outcome));
  }
}
