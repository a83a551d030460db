package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.grammar.tree.Role;
import bracket.runtime.results.Detail;
import bracket.runtime.results.PartialDensities;
import bracket.runtime.results.TypeShares;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Describes the strata of the responses upstream of the outcomes: their shares, and their outcomes.
 */
final class PrincipalStrata {
  private static final int STRATA = 27;
  private static final int CELLS = 120;
  private static final int ORDERED_ATOMS = 8;

  private final ProgramCache programs;
  private final ObservedDistribution observed;
  private final Graph graph;
  private final List<Variable> upstream;
  private final int levels;

  private PrincipalStrata(ProgramCache programs, ObservedDistribution observed) {
    this.programs = programs;
    this.observed = observed;
    graph = programs.graph();
    upstream = graph.responses().stream().filter(v -> v.role() != Role.OUTCOME).toList();
    levels = Graph.combinations(upstream);
  }

  /** Nothing for a model too large to show, and only the always-takers where strata are many. */
  static List<Detail> describe(
      ProgramCache programs,
      String scenario,
      List<Assumption> assumptions,
      ObservedDistribution observed) {
    return new PrincipalStrata(programs, observed).describe(scenario, assumptions);
  }

  private List<Detail> describe(String scenario, List<Assumption> assumptions) {
    boolean all = Math.pow(levels, graph.arms()) <= STRATA;
    if (upstream.isEmpty()
        || graph.arms() == 1
        || graph.arms() != Graph.combinations(graph.randomized())
        || graph.observation().samples().size() > 1
        || graph.observation().secondRandomization().isPresent()
        || graph.allCells() > CELLS
        || (!all && (graph.arms() > 2 || levels > STRATA))) {
      return List.of();
    }
    // Orders between many real values would make this aside cost more than all that the plan asks.
    if (Assumption.orderValues(assumptions) && graph.atoms() > ORDERED_ATOMS) {
      return List.of();
    }
    List<List<Integer>> strata =
        all
            ? IntStream.range(0, (int) Math.pow(levels, graph.arms()))
                .mapToObj(this::pattern)
                .toList()
            : IntStream.range(0, levels).mapToObj(level -> List.of(level, level)).toList();
    List<Quantity> indicators = strata.stream().map(this::indicator).toList();
    AdmissibleTypes admissible = programs.admissible(assumptions, indicators);
    Map<List<Integer>, TypeShares.Share> shares = new LinkedHashMap<>();
    for (int s = 0; s < strata.size(); s++) {
      if (admissible.range(indicators.get(s))[1] > 0) {
        LinearForm share = LinearForm.mean(indicators.get(s));
        shares.put(
            strata.get(s),
            new TypeShares.Share(
                name(strata.get(s)),
                programs.value(
                    observed, data -> admissible.builder(assumptions, data).extreme(share, false)),
                programs.value(
                    observed, data -> admissible.builder(assumptions, data).extreme(share, true))));
      }
    }
    List<Detail> details =
        new ArrayList<>(List.of(new TypeShares(scenario, List.copyOf(shares.values()))));
    List<Variable> outcomes = graph.withRole(Role.OUTCOME);
    if (graph.arms() == 2
        && graph.observation().isComplete()
        && !graph.hasCovariates()
        && outcomes.size() == 1
        && outcomes.get(0).size() > 1
        && graph.withRole(Role.SELECTION).isEmpty()) {
      details.add(
          new PartialDensities(
              scenario,
              outcomes.get(0).name(),
              List.of(graph.armName(0), graph.armName(1)),
              IntStream.range(0, levels)
                  .mapToObj(
                      level ->
                          panel(
                              outcomes.get(0),
                              level,
                              Optional.ofNullable(shares.get(List.of(level, level)))
                                  .map(TypeShares.Share::lower)
                                  .orElse(0.0)))
                  .toList()));
    }
    return details;
  }

  private List<Integer> pattern(int code) {
    return IntStream.range(0, graph.arms())
        .mapToObj(arm -> code / (int) Math.pow(levels, graph.arms() - 1 - arm) % levels)
        .toList();
  }

  private Quantity indicator(List<Integer> pattern) {
    List<Term> parts = new ArrayList<>();
    for (int arm = 0; arm < graph.arms(); arm++) {
      int[] values = Graph.levels(upstream, pattern.get(arm));
      for (int i = 0; i < values.length; i++) {
        parts.add(Terms.equal(graph.levelUnder(upstream.get(i), graph.setting(arm)), values[i]));
      }
    }
    return Quantity.of(Linear.of(Terms.apply(Operation.AND, parts)));
  }

  private String name(List<Integer> pattern) {
    return IntStream.range(0, graph.arms())
        .mapToObj(arm -> name(pattern.get(arm)) + " if " + graph.armName(arm))
        .collect(Collectors.joining("; "));
  }

  private String name(int level) {
    int[] values = Graph.levels(upstream, level);
    return IntStream.range(0, values.length)
        .mapToObj(i -> upstream.get(i).name() + " = " + upstream.get(i).domain().label(values[i]))
        .collect(Collectors.joining(", "));
  }

  /**
   * If the arm affects the outcome only through the mediators, the share of units with this level
   * in both arms is at most the overlap of the two partial densities (Kwon and Roth 2024, Corollary
   * 3.1). If the overlap is too small, the outcomes at which the arm with less mass exceeds the
   * other are marked.
   */
  private PartialDensities.Panel panel(Variable outcome, int level, double always) {
    double[][] p = new double[2][outcome.size()];
    for (int cell = 0; cell < graph.allCells(); cell++) {
      int at = cell;
      if (Graph.code(upstream, upstream.stream().mapToInt(v -> graph.levelIn(at, v)).toArray())
          == level) {
        p[cell / graph.cells()][graph.levelIn(cell, outcome)] = observed.probabilities()[cell];
      }
    }
    double overlap =
        IntStream.range(0, outcome.size()).mapToDouble(y -> Math.min(p[0][y], p[1][y])).sum();
    int smaller = Arrays.stream(p[0]).sum() < Arrays.stream(p[1]).sum() ? 0 : 1;
    boolean violated = overlap < always - Tolerance.FEASIBILITY;
    return new PartialDensities.Panel(
        name(level),
        Tolerance.tidy(overlap),
        always,
        IntStream.range(0, outcome.size())
            .mapToObj(
                y ->
                    new PartialDensities.Bars(
                        outcome.domain().label(y),
                        Tolerance.tidy(p[0][y]),
                        Tolerance.tidy(p[1][y]),
                        violated && p[smaller][y] > p[1 - smaller][y]))
            .toList());
  }
}
