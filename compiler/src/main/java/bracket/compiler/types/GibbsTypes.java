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

/**
 * The distribution over a {@link Diagram}'s choices in which each has the weight {@code
 * exp(-cost)}: the sum-product twin of the search for the cheapest. One instance serves one thread.
 */
public final class GibbsTypes {
  /** Terms this far below the largest in a sum are left out. */
  private static final double NEGLIGIBLE = 30;

  private final Diagram diagram;
  private final FlatEdges flat;
  private final Function<int[], Profile> profile;

  /** Each edge's chance within its node, and each node's log of its total weight. */
  private final double[] chances;

  private final double[] logs;
  private final double[] visits;

  GibbsTypes(Diagram diagram, Function<int[], Profile> profile) {
    this.diagram = diagram;
    this.profile = profile;
    flat = diagram.flat();
    chances = new double[flat.edges().length];
    logs = new double[flat.nodes()];
    visits = new double[flat.nodes()];
  }

  /**
   * Sets the distribution, and returns the log of its total weight.
   *
   * @param costs for each cell, then for each feature; an infinite one bars its cell
   * @param means set to the chance of each cell, and the mean of each feature
   */
  public double weigh(double[] costs, double[] means) {
    for (int node = 0; node < logs.length; node++) {
      logs[node] = inside(node, costs);
    }
    Arrays.fill(means, 0);
    Arrays.fill(visits, 0);
    visits[logs.length - 1] = 1;
    for (int node = logs.length - 1; node >= 0; node--) {
      if (visits[node] > 0) {
        spread(node, means);
      }
    }
    return logs[logs.length - 1];
  }

  private double inside(int node, double[] costs) {
    int from = flat.firstEdge()[node];
    int to = flat.firstEdge()[node + 1];
    int[] firstSlot = flat.firstSlot();
    int[] firstPart = flat.firstPart();
    int[] slots = flat.slots();
    int[] parts = flat.parts();
    double[] amounts = flat.amounts();
    double largest = Double.NEGATIVE_INFINITY;
    for (int edge = from; edge < to; edge++) {
      double log = 0;
      for (int i = firstSlot[edge]; i < firstSlot[edge + 1]; i++) {
        log -= costs[slots[i]] * amounts[i];
      }
      for (int i = firstPart[edge]; i < firstPart[edge + 1]; i++) {
        log += logs[parts[i]];
      }
      chances[edge] = log;
      largest = log > largest ? log : largest;
    }
    double sum = 0;
    for (int edge = from; edge < to; edge++) {
      double below = largest - chances[edge];
      chances[edge] = below == 0 ? 1 : below < NEGLIGIBLE ? Exponentials.exp(-below) : 0;
      sum += chances[edge];
    }
    if (sum <= 1) {
      return largest;
    }
    for (int edge = from; edge < to; edge++) {
      chances[edge] /= sum;
    }
    return largest + Exponentials.log(sum);
  }

  private void spread(int node, double[] means) {
    int[] firstSlot = flat.firstSlot();
    int[] firstPart = flat.firstPart();
    int[] slots = flat.slots();
    int[] parts = flat.parts();
    double[] amounts = flat.amounts();
    for (int edge = flat.firstEdge()[node], to = flat.firstEdge()[node + 1]; edge < to; edge++) {
      double chance = visits[node] * chances[edge];
      for (int i = firstSlot[edge]; i < firstSlot[edge + 1]; i++) {
        means[slots[i]] += chance * amounts[i];
      }
      for (int i = firstPart[edge]; i < firstPart[edge + 1]; i++) {
        visits[parts[i]] += chance;
      }
    }
  }

  /** The distinct types among so many draws from the distribution that was last set. */
  public List<Profile> draw(int count, DoubleSupplier uniform) {
    Set<IntBuffer> seen = new HashSet<>();
    List<Profile> drawn = new ArrayList<>();
    List<Edge> path = new ArrayList<>();
    for (int i = 0; i < count && Double.isFinite(logs[logs.length - 1]); i++) {
      path.clear();
      descend(logs.length - 1, uniform, path);
      int[] type = diagram.type(path);
      if (seen.add(IntBuffer.wrap(type))) {
        drawn.add(profile.apply(type));
      }
    }
    return drawn;
  }

  private void descend(int node, DoubleSupplier uniform, List<Edge> path) {
    int edge = flat.firstEdge()[node];
    int chosen = edge;
    for (double left = uniform.getAsDouble();
        edge < flat.firstEdge()[node + 1] && left >= 0;
        left -= chances[edge++]) {
      chosen = chances[edge] > 0 ? edge : chosen;
    }
    path.add(flat.edges()[chosen]);
    for (int part : flat.edges()[chosen].parts()) {
      descend(part, uniform, path);
    }
  }
}
