package bracket.compiler.words;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.BlockTypes;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.Profile;
import bracket.compiler.types.ResponseTypes;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Words;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code explain} says of a response-type model beyond its statements: types and sizes. */
public final class Explanation {
  private static final int TYPES_SHOWN = 32;
  private static final int COLUMNS_COUNTED = 5_000;

  private final Model model;
  private final Graph graph;

  public Explanation(Model model) {
    this.model = model;
    graph = model.graph();
  }

  /** The admissible types of a scenario, and what each of its assumptions removes. */
  public List<String> types(Scenario<List<Assumption>> scenario) {
    List<Term> sure = Assumption.sure(scenario.assumptions());
    BigInteger all = ResponseTypes.count(graph);
    BigInteger admissible = ResponseTypes.count(graph, sure);
    List<String> lines =
        new ArrayList<>(
            List.of(
                ResponseTypes.describe(admissible)
                    + " of "
                    + ResponseTypes.describe(all)
                    + " response types are admissible."
                    + realOutcomes(scenario)
                    + (graph.hasCovariates() ? " A type includes its covariates' values." : "")));
    for (Assumption assumption : scenario.assumptions()) {
      Term condition = assumption.claim().condition().always();
      String alone =
          ResponseTypes.describe(all.subtract(ResponseTypes.count(graph, List.of(condition))));
      if (assumption.hold() != Assumption.Hold.STRICT) {
        lines.add(
            assumption.name()
                + " removes none, but limits the "
                + (condition.hasOrder() ? "units" : alone)
                + " that violate it to "
                + (assumption.hold() == Assumption.Hold.MINIMUM
                    ? "the least share that fits."
                    : "a share of " + Words.number(assumption.share()) + "."));
      } else if (assumption.claim().parts().anyMatch(part -> !part.choices().isEmpty())) {
        lines.add(
            assumption.name()
                + " has alternatives. Each is solved by itself, and the bounds cover all that fit"
                + " the data.");
      } else if (condition.hasOrder()
          && all.equals(ResponseTypes.count(graph, List.of(condition)))) {
        lines.add(assumption.name() + " removes none, but restricts the values of a real outcome.");
      } else if (condition.is(1) && !assumption.claim().isSure()) {
        lines.add(assumption.name() + " removes none, but restricts their shares.");
      } else {
        BigInteger without =
            ResponseTypes.count(
                graph,
                Assumption.sure(
                    scenario.assumptions().stream().filter(p -> !p.equals(assumption)).toList()));
        lines.add(
            assumption.name()
                + " removes "
                + alone
                + (sure.size() > 1
                    ? ", of which "
                        + ResponseTypes.describe(without.subtract(admissible))
                        + " no other assumption does."
                    : ".")
                + (condition.hasOrder() ? " It also restricts the values of a real outcome." : ""));
      }
    }
    return lines;
  }

  private String realOutcomes(Scenario<List<Assumption>> scenario) {
    if (graph.realOutcomes().isEmpty()) {
      return "";
    }
    boolean compared =
        Assumption.orderValues(scenario.assumptions())
            || model.analysis().questions().stream()
                .flatMap(question -> question.about().stream())
                .anyMatch(
                    target ->
                        target.isQuantile()
                            || target.quantities().stream().anyMatch(Quantity::ordersValues));
    if (!compared) {
      return " A real outcome counts by its bins.";
    }
    return graph.realOutcomes().stream().anyMatch(outcome -> outcome.size() > 1)
        ? " A real outcome counts by its bins, but is compared by its values."
        : " The count leaves out the values of a real outcome, in which units of one type differ.";
  }

  /**
   * The admissible types as a table with a header. If they are many, only the potential values
   * upstream of the outcomes; if those are many too, nothing.
   */
  public List<List<String>> table(Scenario<List<Assumption>> scenario) {
    for (boolean outcomes : new boolean[] {true, false}) {
      int[] atoms =
          IntStream.range(0, graph.atoms())
              .filter(
                  atom ->
                      graph.owner(atom).size() > 1
                          && !(graph.owner(atom).domain() instanceof Domain.Unlisted)
                          && (outcomes || graph.owner(atom).role() != Role.OUTCOME))
              .toArray();
      Optional<List<Profile>> listed =
          atoms.length == 0 || atoms.length > 12
              ? Optional.empty()
              : ResponseTypes.unobserved(
                      graph,
                      Assumption.sure(scenario.assumptions()),
                      Arrays.stream(atoms)
                          .mapToObj(atom -> Terms.level(atom, graph.owner(atom).size()))
                          .toList())
                  .list(TYPES_SHOWN);
      if (listed.isPresent()) {
        return Stream.concat(
                Stream.of(Arrays.stream(atoms).mapToObj(graph::atomName).toList()),
                listed.get().stream()
                    .map(Profile::type)
                    .sorted(Arrays::compare)
                    .map(
                        type ->
                            Arrays.stream(atoms)
                                .mapToObj(atom -> graph.owner(atom).domain().label(type[atom]))
                                .toList()))
            .toList();
      }
    }
    return List.of();
  }

  /** The size of each bound's program, before any empty cell shrinks it. */
  public List<String> programs(Scenario<List<Assumption>> scenario) {
    double[] even = DoubleStream.generate(() -> 1.0 / graph.arms()).limit(graph.arms()).toArray();
    int constraints =
        scenario.assumptions().stream()
            .mapToInt(assumption -> assumption.quantities().size())
            .sum();
    List<String> lines = new ArrayList<>();
    for (Question.Bound<Target> bound : model.analysis().bounds()) {
      Target target =
          bound.target().isQuantile()
              ? bound.target().quantiles().get(0).share(graph, Relation.AT_MOST, 0)
              : bound.target();
      BlockTypes admissible =
          AdmissibleTypes.of(
              graph.withinBlock(),
              List.of(
                  Assumption.strict(
                      "",
                      new Claim(
                          inFirstBlock(
                              Quantity.of(
                                  Linear.of(
                                      Terms.apply(
                                          Operation.AND,
                                          Assumption.sure(scenario.assumptions()))))),
                          List.of()),
                      bound.wording())),
              Stream.concat(
                      scenario.assumptions().stream().flatMap(a -> a.quantities().stream()),
                      target.quantities().stream())
                  .map(this::inFirstBlock)
                  .filter(q -> !q.isZero())
                  .toList(),
              even);
      int rows = graph.allCells() + constraints + (target.shape() == Target.Shape.MEAN ? 0 : 1);
      lines.add(
          bound.name()
              + ": "
              + (bound.target().isQuantile()
                  ? "a search over programs for shares, such as one with "
                  : "")
              + rows
              + " rows"
              + (graph.covariates().stream().anyMatch(v -> v.domain() instanceof Domain.Unlisted)
                  ? " if each covariate from the data has two values,"
                  : "")
              + (admissible.usesExactValues() ? " and some for the exact values; " : "; ")
              + admissible
                  .types()
                  .list(COLUMNS_COUNTED)
                  .map(
                      all ->
                          all.size()
                              + " distinct columns"
                              + (graph.hasCovariates() ? " in the first covariate cell." : "."))
                  .orElse("too many columns to list, so they are generated."));
    }
    return lines;
  }

  private Quantity inFirstBlock(Quantity quantity) {
    return graph.blocks().within(quantity, 0);
  }
}
