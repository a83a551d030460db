package bracket.compiler.program;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Thresholds that a search has chosen, for the values of some cells. */
public final class Thresholds {
  public static final Thresholds NONE = new Thresholds(new IdentityHashMap<>());

  /** A cell is known by its shares, which every copy of its values has. */
  private final IdentityHashMap<double[], Map<Dominance, List<Dominance.Threshold>>> byCell;

  private Thresholds(IdentityHashMap<double[], Map<Dominance, List<Dominance.Threshold>>> byCell) {
    this.byCell = byCell;
  }

  /** The same data, with these thresholds. */
  public ObservedDistribution on(ObservedDistribution observed) {
    return byCell.isEmpty()
        ? observed
        : observed.mapValues(
            values ->
                new ObservedDistribution.Values(
                    values.outcomes(),
                    values.shares(),
                    values.grid().with(byCell.getOrDefault(values.shares(), Map.of()))));
  }

  public List<SegmentPrograms.Block> on(List<SegmentPrograms.Block> blocks) {
    return byCell.isEmpty()
        ? blocks
        : blocks.stream()
            .map(
                block ->
                    new SegmentPrograms.Block(
                        block.block(), block.share(), on(Objects.requireNonNull(block.observed()))))
            .toList();
  }

  /** With further ones for an order; itself if it has them all. */
  Thresholds with(
      ObservedDistribution.Values high, Dominance order, List<Dominance.Threshold> further) {
    Map<Dominance, List<Dominance.Threshold>> own =
        new HashMap<>(byCell.getOrDefault(high.shares(), Map.of()));
    List<Dominance.Threshold> before = own.getOrDefault(order, high.grid().of(order));
    List<Dominance.Threshold> after =
        Stream.concat(before.stream(), further.stream()).distinct().toList();
    if (after.size() == before.size()) {
      return this;
    }
    own.put(order, after);
    IdentityHashMap<double[], Map<Dominance, List<Dominance.Threshold>>> all =
        new IdentityHashMap<>(byCell);
    all.put(high.shares(), own);
    return new Thresholds(all);
  }
}
