package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.Program;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.program.TypeCompiler;
import bracket.compiler.term.Quantity;
import bracket.runtime.lp.Accuracy;
import bracket.runtime.lp.Refinement;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.UnsolvedException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Solves a model's programs, sharing compiled response types and known good columns among them. */
public final class ProgramCache {
  private static final int KNOWN_SOLUTIONS = 3;

  private final TypeCompiler compiler;
  private @Nullable ProgramCache withinBlock;
  private final Deque<List<int[]>> known = new ArrayDeque<>();

  /** For these data, and for resamples of them. */
  public ProgramCache(Graph graph, ObservedDistribution observed) {
    this(new TypeCompiler(graph, observed));
  }

  private ProgramCache(TypeCompiler compiler) {
    this.compiler = compiler;
  }

  /** For another thread: it shares the admissible types, and starts from the columns known now. */
  public ProgramCache fork() {
    ProgramCache fork = new ProgramCache(compiler);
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
    return compiler.graph();
  }

  /** For the model of one block, where nothing depends on the arms' shares. */
  ProgramCache withinBlock() {
    if (withinBlock == null) {
      withinBlock = new ProgramCache(graph().withinBlock(), compiler.observed());
    }
    return withinBlock;
  }

  public TypeCompiler compiler() {
    return compiler;
  }

  public AdmissibleTypes admissible(List<Assumption> assumptions, List<Quantity> wanted) {
    return compiler.admissible(assumptions, wanted);
  }

  /** The admissible types, compiled with a discrete target's quantities. */
  public AdmissibleTypes admissible(List<Assumption> assumptions, Target target) {
    return admissible(assumptions, target.quantities());
  }

  /** Begins a program; fails if it needs a real outcome's distribution and the data give none. */
  public static ProgramBuilder builder(
      AdmissibleTypes admissible, List<Assumption> assumptions, ObservedDistribution observed) {
    Graph graph = admissible.graph();
    if (admissible.usesExactValues()
        && observed.exact().isEmpty()
        && IntStream.range(0, graph.allCells())
            .anyMatch(cell -> observed.probabilities()[cell] > 0 && graph.showsRealValue(cell))) {
      throw new UnsolvedException(
          "adjustment gives such negative weights that the real outcome has no distribution to take"
              + " a mean of; adjust for fewer covariates, or for factors");
    }
    return admissible.builder(assumptions, observed);
  }

  public Solution solve(Program program) {
    Solution solution = Solver.solve(program, known.stream().flatMap(List::stream).toList());
    // The parts of a model with covariates keep their own.
    if (solution.isFeasible() && !graph().hasCovariates()) {
      remember(solution.types());
    }
    return solution;
  }

  /** Solves the program that some data make, with as many thresholds as its orders need. */
  public Refinement<Program> solve(
      ObservedDistribution observed, Function<ObservedDistribution, Program> make) {
    return Refinement.of(observed, make, this::solve, Refinement.Effort.FULL);
  }

  /** The value asked for, of a program that has one. */
  public double value(Program program) {
    return value(program, solve(program).orFail());
  }

  public double value(ObservedDistribution observed, Function<ObservedDistribution, Program> make) {
    Refinement<Program> solved = solve(observed, make);
    return value(solved.program(), solved.solution().orFail());
  }

  public static double value(Program program, Solution solution) {
    return Accuracy.of(program, solution).round(solution.cost() * program.scale());
  }
}
