package bracket.compiler.types;

import bracket.compiler.numerics.Exponentials;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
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
  private final Function<int[], Profile> profile;

  /** Each edge's chance within its node, and minus the log of each vertex's total weight. */
  private final double[] chances;

  private final double[] energies;
  private @Nullable NearbyWeights nearby;

  GibbsTypes(Diagram diagram, Function<int[], Profile> profile) {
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

  /** The distinct types among so many draws, at some costs. */
  public List<Profile> draw(double[] costs, int count, DoubleSupplier uniform) {
    diagram.price(costs, energies);
    Set<IntBuffer> seen = new HashSet<>();
    List<Profile> drawn = new ArrayList<>();
    for (int left = settle() ? count : 0; left > 0; left--) {
      int[] type = new int[diagram.atoms];
      descend(diagram.root(), uniform, type);
      if (seen.add(IntBuffer.wrap(type))) {
        drawn.add(profile.apply(type));
      }
    }
    return drawn;
  }

  private void descend(int node, DoubleSupplier uniform, int[] type) {
    int edge = diagram.firstEdge[node];
    int chosen = edge;
    for (double left = uniform.getAsDouble();
        edge < diagram.firstEdge[node + 1] && left >= 0;
        left -= chances[edge++]) {
      chosen = chances[edge] > 0 ? edge : chosen;
    }
    diagram.narrow(type, chosen);
    for (int i = diagram.firstOperand[chosen]; i < diagram.firstOperand[chosen + 1]; i++) {
      if (diagram.operands[i] >= diagram.leaves.length) {
        descend(diagram.operands[i], uniform, type);
      }
    }
  }
}
