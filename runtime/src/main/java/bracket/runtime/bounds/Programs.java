package bracket.runtime.bounds;

import bracket.compiler.model.Graph;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Target;
import bracket.compiler.program.Draft;
import bracket.compiler.program.Family;
import bracket.compiler.program.Observed;
import bracket.compiler.program.OutcomeScale;
import bracket.compiler.program.Program;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.types.BeyondReach;
import bracket.runtime.lp.Accuracy;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.Unsolved;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Solves a model's programs, sharing compiled families and known good columns among them. */
public final class Programs {
  private static final int KNOWN_SOLUTIONS = 3;

  private record Key(List<Term> sure, List<Quantity> quantities) {}

  private final Graph graph;
  private final double[] armShares;
  private final List<OutcomeScale> scales;
  private final Map<Key, Supplier<Family>> families;
  private final Deque<List<int[]>> known = new ArrayDeque<>();

  /** For these data, and for resamples of them. */
  public Programs(Graph graph, Observed observed) {
    this(
        graph,
        observed.armShares(),
        observed.scales(graph.realOutcomes().size()),
        new ConcurrentHashMap<>());
  }

  private Programs(
      Graph graph,
      double[] armShares,
      List<OutcomeScale> scales,
      Map<Key, Supplier<Family>> families) {
    this.scales = scales;
    this.graph = graph;
    this.armShares = armShares;
    this.families = families;
  }

  /** For another thread: it shares the families, and goes on from the columns known now. */
  public Programs fork() {
    Programs fork = new Programs(graph, armShares, scales, families);
    fork.known.addAll(known);
    return fork;
  }

  /** Takes over the columns of a fork's last solution. */
  public void learn(Programs fork) {
    fork.known.stream().findFirst().ifPresent(this::remember);
  }

  private void remember(List<int[]> types) {
    known.addFirst(types);
    if (known.size() > KNOWN_SOLUTIONS) {
      known.removeLast();
    }
  }

  public Graph graph() {
    return graph;
  }

  public double[] armShares() {
    return armShares;
  }

  public Family family(List<Premise> premises, List<Quantity> wanted) {
    Key key =
        new Key(
            Premise.sure(premises),
            Stream.concat(premises.stream().flatMap(p -> p.quantities().stream()), wanted.stream())
                .filter(q -> !q.equals(Quantity.ONE))
                .toList());
    return families.computeIfAbsent(key, absent -> compiled(premises, wanted)).get();
  }

  /** The family that can price a discrete target. */
  public Family family(List<Premise> premises, Target target) {
    return family(premises, List.of(target.numerator(), target.denominator()));
  }

  /** A refusal is remembered too, so that it is paid for once. */
  private Supplier<Family> compiled(List<Premise> premises, List<Quantity> wanted) {
    try {
      Family family = new Family(graph, premises, wanted, armShares, scales);
      return () -> family;
    } catch (BeyondReach refusal) {
      return () -> {
        throw refusal;
      };
    }
  }

  /** Begins a program, if the data have what the family needs. */
  public static Draft draft(Family family, List<Premise> premises, Observed observed) {
    Graph graph = family.graph();
    if (family.usesExactValues()
        && observed.exact().isEmpty()
        && IntStream.range(0, graph.allCells())
            .anyMatch(
                cell ->
                    observed.probabilities()[cell] > 0
                        && graph.levelIn(cell, graph.realOutcomes().get(0)) != Graph.UNSEEN)) {
      throw new Unsolved(
          "adjustment gives such negative weights that the real outcome has no distribution to take"
              + " a mean of; adjust for fewer covariates, or for factors");
    }
    return family.draft(premises, observed);
  }

  public Solution solve(Program program) {
    Solution solution = Solver.solve(program, known.stream().flatMap(List::stream).toList());
    if (solution.isFeasible()) {
      remember(solution.types());
    }
    return solution;
  }

  /** The value asked for, of a program that has one. */
  public double value(Program program) {
    return value(program, solve(program).orFail());
  }

  public static double value(Program program, Solution solution) {
    return Accuracy.of(program, solution).round(solution.cost() * program.scale());
  }
}
