package bracket.compiler.program;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The thresholds at which programs hold the orders whose higher value lies in one cell. */
public final class ValueGrid {
  private final Map<Dominance, List<Dominance.Threshold>> thresholds;
  private final boolean isLenient;
  private final int pieces;
  private final Map<Integer, SortedValues> sorted;

  ValueGrid() {
    this(Map.of(), false, 1, new ConcurrentHashMap<>());
  }

  private ValueGrid(
      Map<Dominance, List<Dominance.Threshold>> thresholds,
      boolean isLenient,
      int pieces,
      Map<Integer, SortedValues> sorted) {
    this.pieces = pieces;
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
    return new ValueGrid(all, isLenient, pieces, sorted);
  }

  /** For values that were made to fit at these thresholds, and may break an order between them. */
  ValueGrid fitted() {
    return new ValueGrid(thresholds, true, 1, new ConcurrentHashMap<>());
  }

  ValueGrid inPieces(int count) {
    return new ValueGrid(thresholds, isLenient, count, sorted);
  }

  /** The least number of stretches, of about equal length, that a program may take apart. */
  int pieces() {
    return pieces;
  }

  boolean isLenient() {
    return isLenient;
  }

  /** The values must be those that this grid belongs to. */
  SortedValues sorted(ObservedDistribution.Values values, int outcome) {
    return sorted.computeIfAbsent(outcome, absent -> SortedValues.of(values, outcome));
  }
}
