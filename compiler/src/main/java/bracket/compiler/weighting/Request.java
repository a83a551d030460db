package bracket.compiler.weighting;

import bracket.compiler.model.Method;
import bracket.grammar.tree.Relation;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** What a weighting plan asks for. */
public sealed interface Request {
  String name();

  /** A request that each scenario answers anew. */
  sealed interface Subject extends Request {
    Contrast target();

    boolean isJoint();

    /** The kind is {@code SUBSAMPLING}, or {@code NONE} for a bound with no interval. */
    Method method();
  }

  record Bound(String name, String formula, Contrast target, boolean isJoint, Method method)
      implements Subject {}

  /** The null is that the target stands in a relation to a number. */
  record Test(
      String name, Contrast target, boolean isJoint, Relation relation, double value, Method method)
      implements Subject {}

  record Sweep(String name, Subject subject, List<Score> relaxing, List<Double> points)
      implements Request {}

  record Breakdown(String name, Bound bound, boolean isAbove, double value, List<Score> relaxing)
      implements Request {}

  record Grid(String name, List<Score> relaxing, List<Entropy> entropies) implements Request {
    /** One subset of the assumptions under one entropy. */
    public record Cell(List<Score> relaxing, Entropy entropy) {}

    /** Smaller subsets first. An entropy that cannot relax all of a subset has no cell there. */
    public List<Cell> cells() {
      return IntStream.range(1, 1 << relaxing.size())
          .boxed()
          .sorted(Comparator.comparingInt(Integer::bitCount))
          .map(set -> relaxing.stream().filter(s -> (set >> relaxing.indexOf(s) & 1) == 1).toList())
          .flatMap(
              subset ->
                  entropies.stream()
                      .filter(entropy -> subset.stream().allMatch(entropy::suits))
                      .map(entropy -> new Cell(subset, entropy)))
          .toList();
    }
  }
}
