package bracket.compiler.program;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.ResponseTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits functions of real outcomes into features of the response type.
 *
 * <p>A real potential value is either seen in some arm, where the data say what it may be, or in
 * none, where it may be anywhere in its bin. A linear function is extreme at the bin's ends, so an
 * unseen value takes one of the two. An infinite end is left to {@link UnboundedValues}, and a
 * value that the plan orders to {@link OrderedTypes}.
 */
public final class RealFeatures {
  private final Graph graph;
  private final List<Variable> outcomes;
  private final List<Linear> quantities;
  private final int arms;
  private final double[] centres;
  private final Term[][] seenAtom;
  private final int[] ordered;

  /** Without data, no value is seen. Each real outcome is measured from its centre. */
  RealFeatures(
      Graph graph, List<Linear> quantities, boolean observed, double[] centres, int[] ordered) {
    this.ordered = ordered;
    this.centres = centres;
    this.graph = graph;
    this.quantities = quantities;
    arms = observed ? graph.arms() : 0;
    outcomes =
        graph.realOutcomes().stream()
            .filter(
                v ->
                    hasMean(v)
                        || Arrays.stream(ordered).anyMatch(atom -> graph.owner(atom).equals(v)))
            .toList();
    seenAtom = new Term[outcomes.size()][arms];
    for (int v = 0; v < outcomes.size(); v++) {
      for (int arm = 0; arm < arms; arm++) {
        seenAtom[v][arm] = graph.seenAtom(outcomes.get(v), arm);
      }
    }
  }

  private boolean hasMean(Variable outcome) {
    return quantities.stream()
        .flatMap(q -> q.coefficients().keySet().stream())
        .anyMatch(atom -> graph.owner(atom).equals(outcome));
  }

  /** Whether some quantity is linear in an outcome's values, and does not only order them. */
  boolean hasMean(int outcome) {
    return hasMean(outcomes.get(outcome));
  }

  int quantities() {
    return quantities.size();
  }

  /** The atom of an outcome that a type shows in an arm, or -1. */
  Term seenAtom(int outcome, int arm) {
    return seenAtom[outcome][arm];
  }

  /** A function with every real value at one end of its bin, as if none were seen. */
  public static Term whenUnseen(Graph graph, Linear function) {
    return new RealFeatures(
            graph, List.of(function), false, new double[graph.realOutcomes().size()], new int[0])
        .withoutSeen(function);
  }

  boolean isEmpty() {
    return outcomes.isEmpty() || arms == 0;
  }

  double[] centres() {
    return centres;
  }

  int outcomes() {
    return outcomes.size();
  }

  /** An outcome's place among all of the graph's real ones. */
  int place(int outcome) {
    return graph.realOutcomes().indexOf(outcomes.get(outcome));
  }

  /**
   * The index of the feature that gives the first arm showing the same potential value as this arm;
   * the feature is -1 if this arm shows none.
   */
  int firstArmFeature(int outcome, int arm) {
    return quantities.size() + (outcome * arms + arm) * (quantities.size() + 1);
  }

  /** The feature that holds a quantity's coefficient on the value that an arm shows. */
  int coefficientFeature(int outcome, int arm, int quantity) {
    return firstArmFeature(outcome, arm) + 1 + quantity;
  }

  /**
   * Each quantity with its observed real values set to their centres, then the features of {@link
   * #firstArmFeature} and {@link #coefficientFeature}.
   */
  List<Term> features() {
    List<Term> features = new ArrayList<>();
    quantities.forEach(quantity -> features.add(withoutSeen(quantity)));
    for (int v = 0; v < outcomes.size(); v++) {
      for (int arm = 0; arm < arms; arm++) {
        Term atom = seenAtom[v][arm];
        Term first = Terms.constant(arm);
        for (int earlier = arm - 1; earlier >= 0; earlier--) {
          first =
              Terms.select(
                  Terms.apply(Operation.EQUAL, atom, seenAtom[v][earlier]),
                  List.of(first, Terms.constant(earlier)));
        }
        features.add(Terms.select(Terms.equal(atom, -1), List.of(first, Terms.constant(-1))));
        for (Linear quantity : quantities) {
          List<Term> byAtom =
              IntStream.range(-1, graph.atoms())
                  .mapToObj(a -> quantity.coefficients().getOrDefault(a, Terms.ZERO))
                  .toList();
          features.add(Terms.select(Terms.apply(Operation.SUM, atom, Terms.ONE), byAtom));
        }
      }
    }
    return features;
  }

  private Term withoutSeen(Linear quantity) {
    List<Term> parts = new ArrayList<>(List.of(quantity.plain()));
    quantity
        .coefficients()
        .forEach(
            (atom, coefficient) -> {
              Domain.Real domain = graph.owner(atom).range();
              Term bin = Terms.level(atom, domain.size());
              double centre = centres[graph.realOutcomes().indexOf(graph.owner(atom))];
              parts.add(Terms.apply(Operation.PRODUCT, coefficient, Terms.constant(centre)));
              if (Arrays.binarySearch(ordered, atom) >= 0) {
                return;
              }
              Term low =
                  Terms.map(
                      bin,
                      domain.size(),
                      b -> finite(domain.lowEnd(b) - centre, domain.highEnd(b) - centre));
              Term high =
                  Terms.map(
                      bin,
                      domain.size(),
                      b -> finite(domain.highEnd(b) - centre, domain.lowEnd(b) - centre));
              Term value =
                  Terms.select(
                      Terms.level(ResponseTypes.endAtom(graph, atom), 2), List.of(low, high));
              parts.add(
                  Terms.apply(Operation.PRODUCT, coefficient, Terms.where(unseen(atom), value)));
            });
    return Terms.apply(Operation.SUM, parts);
  }

  private static double finite(double end, double otherEnd) {
    return Double.isFinite(end) ? end : Double.isFinite(otherEnd) ? otherEnd : 0;
  }

  Term unseen(int atom) {
    Term[] seen = seenAtom[outcomes.indexOf(graph.owner(atom))];
    return Terms.not(
        Terms.apply(
            Operation.OR, Arrays.stream(seen).map(shown -> Terms.equal(shown, atom)).toList()));
  }
}
