package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Part;
import bracket.compiler.program.Program;
import bracket.runtime.numerics.UnsolvedException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * Finds the optimum in which each {@link Part} takes exactly one of its variants, by branch and
 * bound on their convex hull. Unless rows link the parts, the hull's optimum is already one.
 */
final class VariantSearch {
  private static final int MOST_NODES = 300;

  private record Node(Program program, Solution solution) {}

  private final Function<Program, Solution> solver;

  private VariantSearch(Function<Program, Solution> solver) {
    this.solver = solver;
  }

  static Solution solve(Program program, Function<Program, Solution> solver) {
    return new VariantSearch(solver).search(new Node(program, solver.apply(program)));
  }

  private Solution search(Node root) {
    Solution best = null;
    Solution infeasible = root.solution;
    PriorityQueue<Node> open =
        new PriorityQueue<>(Comparator.comparingDouble(node -> node.solution.cost()));
    open.add(root);
    for (int nodes = 0; !open.isEmpty(); nodes++) {
      Node node = open.remove();
      if (best != null
          && node.solution.cost() >= best.cost() - Tolerance.FEASIBILITY * root.program.unit()) {
        break;
      } else if (nodes == MOST_NODES) {
        throw new UnsolvedException(
            "the alternatives are tied together by other assumptions in too many ways; settle some"
                + " of them in scenarios");
      }
      Map<String, Double> shares = new HashMap<>();
      for (int j = 0; j < node.solution.amounts().length; j++) {
        shares.merge(
            node.solution.columns().get(j).name(), node.solution.amounts()[j], Double::sum);
      }
      ToDoubleFunction<Column> share = variant -> shares.getOrDefault(variant.name(), 0.0);
      Optional<Part> mixed =
          Part.of(node.program).stream()
              .filter(
                  part ->
                      part.variants().stream()
                              .filter(
                                  variant ->
                                      share.applyAsDouble(variant)
                                          > Tolerance.NEGLIGIBLE * part.mass())
                              .count()
                          > 1)
              .findFirst();
      if (mixed.isEmpty()) {
        return node.solution;
      }
      // Taking each part's heaviest variant settles ties at once, and often attains the bound.
      Solution rounded =
          nodes > 0
              ? null
              : with(
                      node,
                      part ->
                          part.variants().stream()
                              .max(Comparator.comparingDouble(share))
                              .map(part::choosing)
                              .orElse(part))
                  .solution;
      best = rounded != null && rounded.isFeasible() ? rounded : best;
      for (Column variant : mixed.get().variants()) {
        Node child = with(node, part -> part.equals(mixed.get()) ? part.choosing(variant) : part);
        if (child.solution.isFeasible()) {
          open.add(child);
        } else {
          infeasible = child.solution;
        }
      }
    }
    return best == null ? infeasible : best;
  }

  private Node with(Node node, UnaryOperator<Part> change) {
    Program program =
        new Program(
            node.program.rows(),
            node.program.sources().stream()
                .map(source -> source instanceof Part part ? change.apply(part) : source)
                .toList(),
            node.program.scale(),
            node.program.unit());
    return new Node(program, solver.apply(program));
  }
}
