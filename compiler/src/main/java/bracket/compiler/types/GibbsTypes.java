package bracket.compiler.types;

import bracket.compiler.numerics.Exponentials;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The distribution over a {@link Diagram}'s choices in which each has the weight {@code
 * exp(-cost)}: the sum-product twin of the search for the cheapest. One instance serves one thread.
 */
public final class GibbsTypes {
  /** Terms this far below the largest in a sum are left out. */
  private static final double NEGLIGIBLE = 25;

  private final Diagram diagram;
  private final int cells;
  private final Function<int[], Profile> profile;

  /** Each edge's chance within its node, and minus the log of each vertex's total weight. */
  private final double[] chances;

  private final double[] energies;
  private @Nullable NearbyWeights nearby;

  GibbsTypes(Diagram diagram, int cells, Function<int[], Profile> profile) {
    this.cells = cells;
    this.diagram = diagram;
    this.profile = profile;
    chances = new double[diagram.edges()];
    energies = new double[diagram.root() + 1];
  }

  /**
   * Returns the log of the total weight, nearly: while the costs stay close to earlier ones, the
   * choices that were very unlikely there are left out.
   *
   * @param costs for each cell, then for each feature; an infinite one bars its cell
   * @param means set to the chance of each cell, and the mean of each feature
   */
  public double weigh(double[] costs, double[] means) {
    Arrays.fill(means, 0);
    diagram.price(costs, energies);
    if (nearby == null || !nearby.isNear(energies)) {
      if (!settle()) {
        return -energies[diagram.root()];
      }
      nearby = new NearbyWeights(diagram, chances, energies);
    }
    return nearby.weigh(energies, means);
  }

  /** Sets the chances from the leaves' energies, and says whether any type is left. */
  private boolean settle() {
    for (int node = diagram.leaves.length; node < energies.length; node++) {
      energies[node] = energy(node);
    }
    return Double.isFinite(energies[diagram.root()]);
  }

  private double energy(int node) {
    int from = diagram.firstEdge[node];
    int to = diagram.firstEdge[node + 1];
    double least = Double.POSITIVE_INFINITY;
    for (int edge = from; edge < to; edge++) {
      chances[edge] = diagram.sum(edge, energies);
      least = chances[edge] < least ? chances[edge] : least;
    }
    double sum = 0;
    for (int edge = from; edge < to; edge++) {
      double above = chances[edge] - least;
      chances[edge] = above == 0 ? 1 : above < NEGLIGIBLE ? Exponentials.exp(-above) : 0;
      sum += chances[edge];
    }
    if (sum <= 1) {
      return least;
    }
    for (int edge = from; edge < to; edge++) {
      chances[edge] /= sum;
    }
    return least - Exponentials.log(sum);
  }

  /**
   * The distinct types among some draws: {@code free} ones, and for each cell {@code each} that
   * show it, however rare it is.
   */
  public List<Profile> draw(double[] costs, int free, int each, DoubleSupplier uniform) {
    diagram.price(costs, energies);
    if (!settle()) {
      return List.of();
    }
    Set<IntBuffer> drawn = new LinkedHashSet<>();
    RandomTypes draws = new RandomTypes(diagram, chances, uniform);
    for (int i = 0; i < free; i++) {
      drawn.add(IntBuffer.wrap(draws.through(diagram.root())));
    }
    for (int i = 0; i < each; i++) {
      draws.chooseParents();
      for (int leaf = 0; leaf < diagram.leaves.length; leaf++) {
        if (diagram.leaves[leaf].slot() < cells && draws.reaches(leaf)) {
          drawn.add(IntBuffer.wrap(draws.through(leaf)));
        }
      }
    }
    return drawn.stream().map(type -> profile.apply(type.array())).toList();
  }
}
