package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.model.Variable;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.Profile;
import bracket.compiler.types.ResponseTypes;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A null hypothesis as Kwon and Roth (2024, Section 3) state it: two arms, and an outcome that is
 * the same in both for whoever has the same mediators in both. The other restrictions are on the
 * shares {@code theta[l][k]} of those with mediator level l in arm 0 and k in arm 1.
 *
 * @param mediators all responses but the outcome; a level is a code of them all
 * @param allowed the pairs of levels that may have a share, at {@code l * levels + k}
 * @param rows linear forms in theta that are at most zero
 */
public record Mediation(
    List<Variable> mediators, Variable outcome, boolean[] allowed, List<double[]> rows) {
  private static final int PROFILES = 20_000;

  private static final class Misfit extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Misfit(String why) {
      super(why, null, false, false);
    }
  }

  /** The graph with two bins for any real outcome that has none, so that it can be compared. */
  public static Graph withBins(Graph graph) {
    return new Graph(
        graph.variables().stream()
            .map(v -> v.size() > 1 ? v : v.withDomain(new Domain.Real(0, 1, 2, new double[0])))
            .toList(),
        graph.observation().samples());
  }

  /** Why a test's method does not fit it, if it does not. */
  public static Optional<String> misfit(
      Graph graph, List<Assumption> assumptions, Question.Test<Target> test) {
    try {
      Mediation mediation = of(graph, assumptions, test);
      return test.method().kind() == Method.Kind.KITAGAWA && mediation.direction() == 0
          ? Optional.of(
              "it needs one binary mediator that is monotone for everyone, and no other"
                  + " restriction")
          : Optional.empty();
    } catch (Misfit misfit) {
      return Optional.of(String.valueOf(misfit.getMessage()));
    }
  }

  public static Mediation of(
      Graph original, List<Assumption> scenario, Question.Test<Target> test) {
    Graph graph = test.method().kind() == Method.Kind.KITAGAWA ? withBins(original) : original;
    List<Variable> outcomes = graph.withRole(Role.OUTCOME);
    List<Variable> mediators =
        graph.responses().stream().filter(v -> v.role() != Role.OUTCOME).toList();
    if (!graph.observation().isComplete()) {
      throw new Misfit("it needs one sample in which every variable is seen");
    }
    if (graph.arms() != 2
        || outcomes.size() != 1
        || outcomes.get(0).size() == 1
        || mediators.isEmpty()
        || !graph.withRole(Role.SELECTION).isEmpty()) {
      throw new Misfit(
          "it needs two arms, mediators, one discrete or binned outcome, and no selection");
    }
    List<Assumption> assumptions = new ArrayList<>(scenario);
    assumptions.add(test.asAssumption());
    if (!assumptions.stream().allMatch(assumption -> assumption.claim().isPlain())) {
      throw new Misfit("it takes no alternatives, and no means under different conditions");
    }
    List<Term> sure = Assumption.sure(assumptions);
    List<Term> levels = List.of(level(graph, mediators, 0), level(graph, mediators, 1));
    Term changes =
        Terms.compare(
            graph.levelUnder(outcomes.get(0), graph.setting(0)),
            Relation.UNEQUAL,
            graph.levelUnder(outcomes.get(0), graph.setting(1)));
    if (ResponseTypes.example(
            graph,
            Stream.concat(sure.stream(), Stream.of(Terms.apply(Operation.EQUAL, levels), changes))
                .toList())
        .isPresent()) {
      throw new Misfit(
          "it tests only full mediation, or an instrument's exclusion, through all the mediators");
    }
    List<Term> features = new ArrayList<>(levels);
    assumptions.forEach(assumption -> addRows(assumption, features));
    int rowCount = features.size() - 2;
    features.add(graph.levelUnder(outcomes.get(0), graph.setting(0)));
    features.add(graph.levelUnder(outcomes.get(0), graph.setting(1)));
    int size = Graph.combinations(mediators);
    int[] shown = new int[size * size];
    boolean[] allowed = new boolean[size * size];
    double[][] rows = new double[rowCount][size * size];
    for (Profile profile :
        ResponseTypes.unobserved(graph, sure, features)
            .list(PROFILES)
            .orElseThrow(() -> new Misfit("the mediators and the outcome have too many values"))) {
      int pair = (int) (profile.features()[0] * size + profile.features()[1]);
      for (int row = 0; row < rows.length; row++) {
        if (allowed[pair] && !Operation.same(rows[row][pair], profile.features()[2 + row])) {
          throw new Misfit("relaxed and probabilistic claims must concern the mediators alone");
        }
        rows[row][pair] = profile.features()[2 + row];
      }
      allowed[pair] = true;
      shown[pair]++;
    }
    int values = outcomes.get(0).size();
    if (IntStream.range(0, shown.length)
        .anyMatch(
            pair ->
                allowed[pair]
                    && shown[pair] < (pair / size == pair % size ? values : values * values))) {
      throw new Misfit("the null also restricts the outcome, which this method would pass over");
    }
    return new Mediation(
        original.responses().stream().filter(v -> v.role() != Role.OUTCOME).toList(),
        original.withRole(Role.OUTCOME).get(0),
        allowed,
        List.of(rows));
  }

  private static void addRows(Assumption assumption, List<Term> features) {
    List<Quantity> rows = new ArrayList<>();
    if (assumption.hold() == Assumption.Hold.STRICT) {
      for (Claim.Constraint constraint : assumption.claim().constraints()) {
        rows.addAll(
            constraint.isEquality()
                ? List.of(constraint.quantity(), constraint.quantity().times(-1))
                : List.of(constraint.quantity()));
      }
    } else {
      rows.add(assumption.claim().exemption().plus(Quantity.ONE.times(-assumption.share())));
    }
    for (Quantity row : rows) {
      if (row.dependsOnArm() || !row.isDiscrete()) {
        throw new Misfit(
            "relaxed and probabilistic claims must concern the mediators' potential values alone");
      }
      features.add(row.in(0).plain());
    }
  }

  private static Term level(Graph graph, List<Variable> mediators, int arm) {
    Term code = Terms.ZERO;
    for (Variable mediator : mediators) {
      code =
          Terms.apply(
              Operation.SUM,
              Terms.apply(Operation.PRODUCT, code, Terms.constant(mediator.size())),
              graph.levelUnder(mediator, graph.setting(arm)));
    }
    return code;
  }

  public int levels() {
    return Graph.combinations(mediators);
  }

  /** The mediators' level in a cell. */
  public int levelIn(Graph graph, int cell) {
    return Graph.code(
        mediators, mediators.stream().mapToInt(v -> graph.levelIn(cell, v)).toArray());
  }

  /**
   * For one binary mediator: 1 if it never falls from arm 0 to arm 1, -1 if it never rises; else 0.
   */
  public int direction() {
    return levels() != 2
            || !rows.isEmpty()
            || !allowed[0]
            || !allowed[3]
            || allowed[1] == allowed[2]
        ? 0
        : allowed[1] ? 1 : -1;
  }
}
