package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.OutcomeScale;
import bracket.compiler.program.Program;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.lp.Accuracy;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.UnsolvedException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Solves a model's programs, sharing compiled response types and known good columns among them. */
public final class ProgramCache {
  private static final int KNOWN_SOLUTIONS = 3;

  private record Key(List<Term> sure, List<Quantity> quantities) {}

  private final Graph graph;
  private final double[] armShares;
  private final List<OutcomeScale> scales;
  private final Map<Key, Supplier<AdmissibleTypes>> compiled;
  private final Deque<List<int[]>> known = new ArrayDeque<>();

  /** For these data, and for resamples of them. */
  public ProgramCache(Graph graph, ObservedDistribution observed) {
    this(
        graph,
        observed.armShares(),
        observed.scales(graph.realOutcomes().size()),
        new ConcurrentHashMap<>());
  }

  private ProgramCache(
      Graph graph,
      double[] armShares,
      List<OutcomeScale> scales,
      Map<Key, Supplier<AdmissibleTypes>> compiled) {
    this.scales = scales;
    this.graph = graph;
    this.armShares = armShares;
    this.compiled = compiled;
  }

  /** For another thread: it shares the admissible types, and starts from the columns known now. */
  public ProgramCache fork() {
    ProgramCache fork = new ProgramCache(graph, armShares, scales, compiled);
    fork.known.addAll(known);
    return fork;
  }

  /** Takes over the columns of a fork's last solution. */
  public void learn(ProgramCache fork) {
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

  public AdmissibleTypes admissible(List<Assumption> assumptions, List<Quantity> wanted) {
    Key key =
        new Key(
            Assumption.sure(assumptions),
            Stream.concat(
                    assumptions.stream().flatMap(p -> p.quantities().stream()), wanted.stream())
                .filter(q -> !q.equals(Quantity.ONE))
                .toList());
    return compiled.computeIfAbsent(key, absent -> compiled(assumptions, wanted)).get();
  }

  /** The admissible types, compiled with a discrete target's numerator and denominator. */
  public AdmissibleTypes admissible(List<Assumption> assumptions, Target target) {
    return admissible(assumptions, List.of(target.numerator(), target.denominator()));
  }

  /** A model that is too large is cached too, so that the failed compilation is not repeated. */
  private Supplier<AdmissibleTypes> compiled(List<Assumption> assumptions, List<Quantity> wanted) {
    try {
      AdmissibleTypes admissible =
          new AdmissibleTypes(graph, assumptions, wanted, armShares, scales);
      return () -> admissible;
    } catch (ModelTooLargeException refusal) {
      return () -> {
        throw refusal;
      };
    }
  }

  /** Begins a program; fails if it needs a real outcome's distribution and the data give none. */
  public static ProgramBuilder builder(
      AdmissibleTypes admissible, List<Assumption> assumptions, ObservedDistribution observed) {
    Graph graph = admissible.graph();
    if (admissible.usesExactValues()
        && observed.exact().isEmpty()
        && IntStream.range(0, graph.allCells())
            .anyMatch(
                cell ->
                    observed.probabilities()[cell] > 0
                        && graph.levelIn(cell, graph.realOutcomes().get(0)) != Graph.UNSEEN)) {
      throw new UnsolvedException(
          "adjustment gives such negative weights that the real outcome has no distribution to take"
              + " a mean of; adjust for fewer covariates, or for factors");
    }
    return admissible.builder(assumptions, observed);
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
