package bracket.runtime.tighten;

import bracket.runtime.sample.Sample;
import bracket.runtime.work.Workers;
import java.util.List;

/**
 * A sample's predicted distributions, for programs that read one real outcome or none.
 *
 * @param folds split after split
 * @param groups of alike units
 * @param wholes one group for each fold and block
 */
record Predictions(
    ValueNodes nodes, List<FoldPrediction> folds, List<UnitGroup> groups, List<UnitGroup> wholes) {
  /** A fold has about so many groups, and more if there are few nodes. */
  private static final int GROUPS = 128;

  private static final int FEW_NODES = 32;

  static Predictions of(
      Sample sample, ValueNodes nodes, List<FoldPrediction> folds, Workers workers) {
    int most = nodes.size() <= FEW_NODES ? 2 * GROUPS : GROUPS;
    List<UnitGroup> groups =
        workers.map("", folds.size(), k -> UnitGroup.of(sample, folds.get(k), k, most)).stream()
            .flatMap(List::stream)
            .toList();
    return new Predictions(nodes, folds, groups, UnitGroup.merged(groups));
  }
}
