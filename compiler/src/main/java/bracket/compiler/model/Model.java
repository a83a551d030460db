package bracket.compiler.model;

import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A model of response types and the questions put to it. */
public record Model(
    Graph graph, List<Stratum> strata, Analysis<Target, List<Assumption>> analysis) {
  /** A named set of response types. */
  public record Stratum(String name, Quantity condition) {}

  public List<Scenario<List<Assumption>>> scenarios() {
    return analysis.scenarios();
  }

  /** If every question is about the mean of a real outcome, the first one's target. */
  public Optional<Target> realTarget() {
    List<Question<Target>> questions = analysis.questions();
    return questions.stream()
            .allMatch(q -> q.about().filter(target -> !target.isDiscrete()).isPresent())
        ? questions.stream().findFirst().flatMap(Question::about)
        : Optional.empty();
  }

  /** With only some of its questions, and no sensitivity analysis. */
  public Model keeping(Predicate<Question<Target>> wanted) {
    return new Model(graph, strata, analysis.keeping(wanted));
  }

  /** Every assumption of any scenario, once. */
  public List<Assumption> assumptions() {
    return scenarios().stream()
        .flatMap(s -> s.assumptions().stream())
        .map(p -> p.relaxedBy(0))
        .distinct()
        .toList();
  }

  /** The quantities whose means a question reads. */
  private static List<Quantity> quantities(Question<Target> question) {
    return question.match(
        bound -> bound.target().quantities(),
        test ->
            test.about()
                .filter(Target::isQuantile)
                .map(Target::quantities)
                .orElseGet(
                    () ->
                        test.claim().parts().flatMap(part -> part.quantities().stream()).toList()));
  }

  /** Whether any scenario or question reads realised values, whose means need the arms' shares. */
  public boolean needsArmShares() {
    Stream<List<String>> relaxed =
        Stream.concat(
            analysis.sweeps().stream().map(Analysis.Sweep::relaxing),
            analysis.breakdowns().stream().map(Analysis.Breakdown::relaxing));
    return Stream.of(
            scenarios().stream().flatMap(s -> s.assumptions().stream()).map(Assumption::quantities),
            relaxed
                .flatMap(
                    names ->
                        Assumption.change(analysis.baseline(), names, Assumption::toMinimum)
                            .stream())
                .map(Assumption::quantities),
            analysis.questions().stream().map(Model::quantities))
        .flatMap(lists -> lists)
        .flatMap(List::stream)
        .anyMatch(Quantity::dependsOnArm);
  }

  /**
   * With the cuts that the data give a variable's quantile bins. Ties can leave fewer bins than
   * were asked for, and then every term loses the levels that are gone.
   */
  public Model withCuts(Variable outcome, double[] cuts) {
    Variable cut = outcome.withDomain(outcome.range().withCuts(cuts));
    BitSet levels = new BitSet();
    levels.set(0, cut.size());
    UnaryOperator<Term> restrict =
        term -> {
          Term restricted = term;
          for (int atom : term.atoms()) {
            restricted =
                cut.size() < outcome.size() && graph.owner(atom).equals(outcome)
                    ? restricted.restrict(atom, levels)
                    : restricted;
          }
          return restricted;
        };
    UnaryOperator<Quantity> quantity = q -> q.map(linear -> linear.map(restrict));
    return map(graph.with(cut), quantity, claim -> claim.map(quantity));
  }

  /** With the values that the data give a covariate. No term reads it until {@link #expanded}. */
  public Model withValues(Variable covariate, Domain values) {
    return new Model(graph.with(covariate.withDomain(values)), strata, analysis);
  }

  /** With the claims within each value of a covariate written out. */
  public Model expanded() {
    return map(graph, quantity -> quantity, claim -> claim.expanded(graph));
  }

  private Model map(Graph other, UnaryOperator<Quantity> quantity, UnaryOperator<Claim> claim) {
    // Scenarios share their claims, which can be long.
    IdentityHashMap<Claim, Claim> changed = new IdentityHashMap<>();
    return new Model(
        other,
        strata.stream().map(s -> new Stratum(s.name, quantity.apply(s.condition))).toList(),
        analysis.map(
            target -> target.map(quantity),
            claim,
            assumptions ->
                assumptions.stream()
                    .map(p -> p.withClaim(changed.computeIfAbsent(p.claim(), claim)))
                    .toList()));
  }
}
