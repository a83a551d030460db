package bracket.compiler.types;

import bracket.compiler.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link Diagram} by search with component caching, as model counters do: narrow an atom,
 * simplify what reads it, split what is left into parts that share no atom, and build each distinct
 * part once. All structure comes from the terms.
 */
final class DiagramBuilder {
  private static final int IMPOSSIBLE = -1;
  private static final long FIRST_BUDGET = 20_000;
  private static final long LAST_BUDGET = 10_000_000;

  /**
   * A model with many cells may take this many steps for each, which a subset of its arms can need.
   */
  private static final long STEPS_A_CELL = 200_000;

  /**
   * From this budget on, the orders are also tried with the region and any {@link Tie} settled
   * first.
   */
  private static final long TIES_BUDGET = 1_000_000;

  private static final int DEPTH = 1_200;

  /**
   * What to build. A column has a slot for each cell of each arm, then one for each feature.
   *
   * @param counted how many atoms, from the first, make up the types to count; zero for no count
   * @param region the atom that picks a region of real values, or -1
   */
  record Problem(
      int[] sizes,
      int[] variableOf,
      List<Term> conditions,
      List<Term> cellTerms,
      int cells,
      List<Term> features,
      int counted,
      int region) {}

  private static final class OverBudget extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OverBudget() {
      super(null, null, false, false);
    }
  }

  /** A node that is being built, with its edges so far and the number of types that they hold. */
  private final class Frame {
    final ChoiceEffects step = new ChoiceEffects(factors, group);
    final Edges edges = new Edges();
    BigInteger count = BigInteger.ZERO;
  }

  private final Problem problem;
  private final Branching branching;
  private final boolean settlesTies;
  private final Factors factors;
  private final BuiltParts built = new BuiltParts();
  private final Edges edges = new Edges();
  private final Ints firstEdge = new Ints();
  private final List<BigInteger> counts = new ArrayList<>();
  private final List<Frame> frames = new ArrayList<>();
  private final int[] group;
  private long work;
  private long budget;

  private DiagramBuilder(Problem problem, Branching branching, boolean settlesTies) {
    this.settlesTies = settlesTies;
    this.problem = problem;
    this.branching = branching;
    factors = new Factors(problem.cellTerms().size(), problem.cells());
    group = new int[problem.sizes().length];
    firstEdge.add(0);
  }

  /**
   * Tries each branching order in turn under a growing budget; each keeps its cache between turns.
   */
  static Optional<Diagram> build(Problem problem) {
    List<DiagramBuilder> builders = new ArrayList<>();
    boolean hasTies =
        problem.region() >= 0
            || (problem.counted() == 0
                && problem.features().stream().anyMatch(term -> Tie.in(term).isPresent()));
    for (boolean settlesTies : hasTies ? List.of(true, false) : List.of(false)) {
      Arrays.stream(Branching.values())
          .forEach(order -> builders.add(new DiagramBuilder(problem, order, settlesTies)));
    }
    long last =
        Math.max(
            LAST_BUDGET,
            STEPS_A_CELL * Math.min(1_000, problem.cellTerms().size() * problem.cells()));
    for (long budget = 0; budget < last; ) {
      budget = Math.max(FIRST_BUDGET, budget + (budget < TIES_BUDGET ? budget : budget / 4));
      for (DiagramBuilder builder : builders) {
        if (builder.settlesTies && budget < TIES_BUDGET) {
          continue;
        }
        builder.budget = Math.min(budget, last);
        Optional<Diagram> diagram = builder.attempt();
        if (diagram.isPresent()) {
          return diagram;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Diagram> attempt() {
    Frame root = frame(0);
    root.step.clear();
    problem.conditions().forEach(term -> root.step.take(factors.rest(Factor.CONDITION, term)));
    List<Term> slotted =
        Stream.concat(problem.cellTerms().stream(), problem.features().stream()).toList();
    for (int slot = 0; slot < slotted.size(); slot++) {
      root.step.take(factors.rest(slot, slotted.get(slot)));
    }
    try {
      addEdge(root, null, 0);
    } catch (OverBudget unfinished) {
      return Optional.empty();
    }
    addNode(root);
    return Optional.of(new Diagram(factors, firstEdge, edges, group.length, root.count));
  }

  private Frame frame(int depth) {
    if (depth == frames.size()) {
      frames.add(new Frame());
    }
    Frame frame = frames.get(depth);
    frame.edges.clear();
    frame.count = BigInteger.ZERO;
    return frame;
  }

  /** Builds a part that has no node yet. */
  private int node(int[] part, int depth) {
    if (work > budget || depth > DEPTH) {
      throw new OverBudget();
    }
    Frame frame = frame(depth);
    boolean picksRegion =
        settlesTies
            && problem.region() >= 0
            && factors.reader(part, part.length, problem.region()) != null;
    Tie tie = settlesTies && !picksRegion ? tie(part) : null;
    if (tie == null) {
      Narrowing[] choices =
          picksRegion
              ? Branching.levels(factors, part, problem.region())
              : branching.split(factors, part, problem.variableOf());
      for (Narrowing choice : choices) {
        frame.step.clear();
        frame.step.narrow(part, part.length, choice);
        // Atoms that affect no cell or feature need only one satisfying assignment.
        if (addEdge(frame, part, depth) && problem.counted() == 0 && !isValued(part)) {
          break;
        }
      }
    } else {
      for (Tie.Way way : tie.ways()) {
        frame.step.clear();
        frame.step.settle(part, tie, way);
        addEdge(frame, part, depth);
      }
    }
    int number = frame.edges.size() == 0 ? IMPOSSIBLE : addNode(frame);
    built.put(part, number);
    return number;
  }

  private boolean isValued(int[] part) {
    for (int id : part) {
      if (factors.get(id).slot != Factor.CONDITION) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Tie tie(int[] part) {
    for (int id : part) {
      Factor factor = factors.get(id);
      if (factor.slot >= factors.arms && factor.tie().isPresent()) {
        return factor.tie().get();
      }
    }
    return null;
  }

  private int addNode(Frame frame) {
    edges.addAll(frame.edges);
    firstEdge.add(edges.size());
    if (problem.counted() > 0) {
      counts.add(frame.count);
    }
    return firstEdge.size - 2;
  }

  /**
   * Gives a node the edge of its present step, unless that is impossible.
   *
   * @param part the node's factors; none at the root
   */
  private boolean addEdge(Frame frame, int @Nullable [] part, int depth) {
    ChoiceEffects step = frame.step;
    step.propagate();
    work += step.work;
    if (!step.possible) {
      return false;
    }
    step.separate();
    Ints operands = frame.edges.operands;
    for (int i = 0; i < step.settled.size; i++) {
      operands.add(~step.settled.at[i]);
    }
    for (int i = 0, from = 0; i < step.ends.size; from = step.ends.at[i++]) {
      int child = built.get(step.open.at, from, step.ends.at[i]);
      if (child == BuiltParts.UNKNOWN) {
        child = node(Arrays.copyOfRange(step.open.at, from, step.ends.at[i]), depth + 1);
      }
      if (child == IMPOSSIBLE) {
        frame.edges.abandon();
        return false;
      }
      operands.add(child);
    }
    frame.edges.narrowings.add(step.narrowed, 0, step.narrowed.size);
    frame.edges.close();
    if (problem.counted() > 0) {
      frame.count = frame.count.add(count(step, part, operands));
    }
    return true;
  }

  /** The types through the last edge: its parts' counts, times the levels of the atoms it frees. */
  private BigInteger count(ChoiceEffects step, int @Nullable [] part, Ints operands) {
    BigInteger count = BigInteger.ONE;
    for (int i = operands.size - step.ends.size; i < operands.size; i++) {
      count = count.multiply(counts.get(operands.at[i]));
    }
    BitSet freed = new BitSet();
    freed.set(0, part == null ? problem.counted() : 0);
    for (int i = 0; part != null && i < part.length; i++) {
      for (int atom : factors.get(part[i]).atoms) {
        freed.set(atom);
      }
    }
    for (int i = 0; i < step.open.size; i++) {
      for (int atom : factors.get(step.open.at[i]).atoms) {
        freed.clear(atom);
      }
    }
    for (int atom = freed.nextSetBit(0); atom >= 0; atom = freed.nextSetBit(atom + 1)) {
      int levels =
          part == null ? problem.sizes()[atom] : Branching.levels(factors, part, atom).length;
      for (int i = 0; i < step.narrowed.size; i++) {
        Narrowing narrowing = factors.narrowings.get(step.narrowed.at[i]);
        levels =
            narrowing.atom() == atom ? Math.min(levels, narrowing.levels().cardinality()) : levels;
      }
      count = count.multiply(BigInteger.valueOf(levels));
    }
    return count;
  }
}
