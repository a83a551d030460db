package bracket.compiler.types;

import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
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

  private static final int EDGE_COST = 12;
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

  private record Slotted(int slot, Term term) {}

  private static final class OverBudget extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OverBudget() {
      super(null, null, false, false);
    }
  }

  private final Problem problem;
  private final Branching branching;
  private final boolean settlesTies;
  private final Map<Slotted, Factor> factors = new HashMap<>();
  private final Map<Narrowing, Narrowing> narrowings = new HashMap<>();
  private final Map<Key, Integer> built = new HashMap<>();
  private final List<Edge[]> nodes = new ArrayList<>();
  private final int[] group;
  private long work;
  private long budget;

  private DiagramBuilder(Problem problem, Branching branching, boolean settlesTies) {
    this.settlesTies = settlesTies;
    this.problem = problem;
    this.branching = branching;
    group = new int[problem.sizes().length];
  }

  /**
   * Tries each branching order in turn under a doubling budget; each keeps its cache between turns.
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
    for (long budget = FIRST_BUDGET; budget < 2 * last; budget *= 2) {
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
    Step step = new Step();
    problem.conditions().forEach(term -> step.take(Factor.CONDITION, rest(Factor.CONDITION, term)));
    List<Term> slotted =
        Stream.concat(problem.cellTerms().stream(), problem.features().stream()).toList();
    for (int slot = 0; slot < slotted.size(); slot++) {
      step.take(slot, rest(slot, slotted.get(slot)));
    }
    try {
      Edge root =
          finish(
              step,
              IntStream.range(0, problem.counted()).toArray(),
              atom -> problem.sizes()[atom],
              0);
      nodes.add(root == null ? new Edge[0] : new Edge[] {root});
      return Optional.of(new Diagram(nodes, problem.sizes().length));
    } catch (OverBudget unfinished) {
      return Optional.empty();
    }
  }

  private int node(List<Factor> part, int depth) {
    Key key = new Key(part);
    Integer known = built.get(key);
    if (known != null) {
      return known;
    }
    if (work > budget || depth > DEPTH) {
      throw new OverBudget();
    }
    int[] atoms =
        problem.counted() == 0
            ? new int[0]
            : part.stream().flatMapToInt(f -> Arrays.stream(f.atoms)).distinct().toArray();
    List<Edge> edges = new ArrayList<>();
    boolean valued = part.stream().anyMatch(factor -> factor.slot != Factor.CONDITION);
    boolean picksRegion =
        settlesTies
            && problem.region() >= 0
            && part.stream().anyMatch(factor -> factor.term.reads(problem.region()));
    Tie tie = settlesTies && !picksRegion ? tie(part) : null;
    List<Tie.Way> ways = tie == null ? List.of() : tie.ways();
    List<Narrowing> choices =
        picksRegion
            ? Branching.levels(part, problem.region())
            : tie == null
                ? branching.split(part, problem.cellTerms().size(), problem.variableOf())
                : List.of();
    for (int i = 0; i < ways.size() + choices.size(); i++) {
      Step step = new Step();
      if (tie == null) {
        step.narrow(part, choices.get(i));
      } else {
        step.settle(part, tie, ways.get(i));
      }
      Edge edge = finish(step, atoms, atom -> Factor.openLevels(part, atom).cardinality(), depth);
      if (edge != null) {
        edges.add(edge);
        // Atoms that affect no cell or feature need only one satisfying assignment.
        if (!valued && problem.counted() == 0) {
          break;
        }
      }
    }
    int number = edges.isEmpty() ? IMPOSSIBLE : nodes.size();
    if (number != IMPOSSIBLE) {
      nodes.add(edges.toArray(Edge[]::new));
    }
    built.put(key, number);
    return number;
  }

  private @Nullable Tie tie(List<Factor> part) {
    for (Factor factor : part) {
      if (factor.slot >= problem.cellTerms().size() && factor.tie().isPresent()) {
        return factor.tie().get();
      }
    }
    return null;
  }

  private @Nullable Edge finish(Step step, int[] atoms, IntUnaryOperator openLevels, int depth) {
    work += EDGE_COST;
    step.propagate();
    if (!step.possible) {
      return null;
    }
    List<List<Factor>> parts = components(step.open);
    int[] children = new int[parts.size()];
    for (int i = 0; i < children.length; i++) {
      children[i] = node(parts.get(i), depth + 1);
      if (children[i] == IMPOSSIBLE) {
        return null;
      }
    }
    BigInteger completions = BigInteger.ONE;
    for (int atom : atoms) {
      if (step.open.stream().noneMatch(factor -> factor.term.reads(atom))) {
        int levels =
            step.narrowed.stream()
                .filter(n -> n.atom() == atom)
                .mapToInt(n -> n.levels().cardinality())
                .min()
                .orElseGet(() -> openLevels.applyAsInt(atom));
        completions = completions.multiply(BigInteger.valueOf(levels));
      }
    }
    return new Edge(
        step.narrowed.toArray(Narrowing[]::new),
        Arrays.copyOf(step.slots, step.settled),
        Arrays.copyOf(step.amounts, step.settled),
        children,
        completions);
  }

  private List<List<Factor>> components(List<Factor> open) {
    open.sort((a, b) -> Integer.compare(a.id, b.id));
    for (Factor factor : open) {
      for (int atom : factor.atoms) {
        group[atom] = atom;
      }
    }
    for (Factor factor : open) {
      int root = root(factor.atoms[0]);
      for (int atom : factor.atoms) {
        group[root(atom)] = root;
      }
    }
    Map<Integer, List<Factor>> parts = new LinkedHashMap<>();
    Factor previous = null;
    for (Factor factor : open) {
      if (factor.slot != Factor.CONDITION || !factor.equals(previous)) {
        parts.computeIfAbsent(root(factor.atoms[0]), root -> new ArrayList<>()).add(factor);
      }
      previous = factor;
    }
    return new ArrayList<>(parts.values());
  }

  private int root(int atom) {
    int at = atom;
    while (group[at] != at) {
      group[at] = group[group[at]];
      at = group[at];
    }
    return at;
  }

  /** Splits a condition at its {@code and}s and a feature at its sums. */
  private Factor.Rest rest(int slot, Term term) {
    Operation splits = slot == Factor.CONDITION ? Operation.AND : Operation.SUM;
    List<Factor> open = new ArrayList<>();
    double settled = 0;
    boolean settles = false;
    for (Term part :
        term instanceof Term.Apply apply && apply.operation() == splits
            ? apply.children()
            : List.of(term)) {
      if (part instanceof Term.Constant constant) {
        settled += constant.value();
        settles = true;
      } else {
        open.add(
            factors.computeIfAbsent(
                new Slotted(slot, part), key -> new Factor(factors.size(), slot, part)));
      }
    }
    // Only an inadmissible type can give an undefined value: the checker has seen to that.
    boolean possible =
        Double.isFinite(settled) && (slot != Factor.CONDITION || !settles || settled == 1);
    return new Factor.Rest(possible, open, settled, settles && slot != Factor.CONDITION);
  }

  /** The effects of one choice, and of the choices that it forces. */
  private final class Step {
    private final List<Narrowing> narrowed = new ArrayList<>(2);
    private List<Factor> open = new ArrayList<>();
    private int[] slots = new int[4];
    private double[] amounts = new double[4];
    private int settled;
    private boolean possible = true;

    void narrow(List<Factor> before, Narrowing choice) {
      Narrowing narrowing = narrowings.computeIfAbsent(choice, same -> same);
      narrowed.add(narrowing);
      open = new ArrayList<>(before.size());
      work += before.size();
      for (Factor factor : before) {
        if (!factor.reads(narrowing.atom())) {
          open.add(factor);
          continue;
        }
        Factor.Rest rest = factor.rests.get(narrowing);
        if (rest == null) {
          work += 2 * (EDGE_COST + factor.term.size());
          rest = rest(factor.slot, factor.term.restrict(narrowing.atom(), narrowing.levels()));
          factor.rests.put(narrowing, rest);
        }
        take(factor.slot, rest);
      }
    }

    void settle(List<Factor> before, Tie tie, Tie.Way way) {
      for (Factor factor : before) {
        if (factor.slot >= problem.cellTerms().size()) {
          work += factor.term.size();
          take(factor.slot, rest(factor.slot, tie.settled(factor.term, way.value())));
        } else {
          open.add(factor);
        }
      }
      take(Factor.CONDITION, rest(Factor.CONDITION, way.condition()));
    }

    void take(int slot, Factor.Rest rest) {
      possible &= rest.possible();
      for (int i = 0; i < rest.open().size(); i++) {
        open.add(rest.open().get(i));
      }
      int arms = problem.cellTerms().size();
      if (rest.settles() && (slot < arms || rest.settled() != 0)) {
        if (settled == slots.length) {
          slots = Arrays.copyOf(slots, 2 * settled);
          amounts = Arrays.copyOf(amounts, 2 * settled);
        }
        slots[settled] =
            slot < arms
                ? slot * problem.cells() + (int) rest.settled()
                : arms * problem.cells() + slot - arms;
        amounts[settled++] = slot < arms ? 1 : rest.settled();
      }
    }

    /** Unit propagation: a condition on a single atom narrows that atom's levels. */
    void propagate() {
      int next = 0;
      while (possible && next < open.size()) {
        Factor factor = open.get(next++);
        if (factor.slot == Factor.CONDITION && factor.term instanceof Term.Table table) {
          BitSet allowed = table.levels(value -> value == 1);
          possible = !allowed.isEmpty();
          if (possible) {
            narrow(open, new Narrowing(table.atom(), allowed));
          }
          next = 0;
        }
      }
    }
  }

  private static final class Key {
    private final int[] ids;

    Key(List<Factor> part) {
      ids = new int[part.size()];
      for (int i = 0; i < ids.length; i++) {
        ids[i] = part.get(i).id;
      }
    }

    @Override
    public int hashCode() {
      int hash = 0;
      for (int id : ids) {
        hash = Integer.rotateLeft((hash + id) * 0x9E3779B1, 15);
      }
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && Arrays.equals(ids, key.ids);
    }
  }
}
