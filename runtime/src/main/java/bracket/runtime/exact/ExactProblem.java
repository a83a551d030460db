package bracket.runtime.exact;

import bracket.compiler.model.Graph;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Row;
import bracket.compiler.term.Term;
import bracket.compiler.types.ResponseTypes;
import bracket.runtime.results.ExactCertificate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * One scenario's response types, with what it requires of their shares and perhaps a target, all in
 * exact terms.
 *
 * @param features the terms of the types' features, in order
 */
record ExactProblem(
    Graph graph,
    ResponseTypes types,
    List<Term> features,
    List<Restriction> restrictions,
    Goal goal) {

  /**
   * That a mean is at most a limit, or equals it.
   *
   * @param isMinimum whether the limit is instead the least relaxation that fits
   */
  record Restriction(
      Row.Origin origin, ExactMean mean, BigFraction limit, boolean isEquality, boolean isMinimum) {
    String name() {
      return origin.assumption();
    }
  }

  /** A target; that of a plain mean has the denominator one. */
  record Goal(ExactMean numerator, ExactMean denominator, boolean isRatio) {}

  /** The potential values that have more than one level, as a certificate lists them. */
  private int[] atoms() {
    return IntStream.range(0, graph.atoms()).filter(a -> graph.owner(a).size() > 1).toArray();
  }

  List<Integer> levels(int[] type) {
    return Arrays.stream(atoms()).mapToObj(atom -> type[atom]).toList();
  }

  List<String> labels(List<Integer> levels) {
    int[] atoms = atoms();
    return IntStream.range(0, atoms.length)
        .mapToObj(i -> graph.owner(atoms[i]).domain().label(levels.get(i)))
        .toList();
  }

  /**
   * The response type with these levels, if they are valid and the assumptions on every unit admit
   * it.
   */
  Optional<int[]> type(List<Integer> levels) {
    int[] atoms = atoms();
    if (levels.size() != atoms.length) {
      return Optional.empty();
    }
    int[] type = new int[graph.atoms()];
    for (int i = 0; i < atoms.length; i++) {
      type[atoms[i]] = levels.get(i);
      if (levels.get(i) < 0 || levels.get(i) >= graph.owner(atoms[i]).size()) {
        return Optional.empty();
      }
    }
    return Optional.of(type).filter(types::admits);
  }

  /**
   * Returns {@code end} if it matches the proof's fraction to the digits reported, and otherwise
   * that fraction as a double.
   */
  double agreeing(double end, ExactCertificate.Proof proof) {
    double exact = Fractions.toDouble(Fractions.parse(proof.value()));
    double size = goal.numerator().values().magnitude() / goal.denominator().values().magnitude();
    return Math.abs(end - exact) <= Tolerance.LAST_DIGIT * Math.max(size, Math.abs(exact))
        ? end
        : exact;
  }

  boolean hasMinimum() {
    return restrictions.stream().anyMatch(Restriction::isMinimum);
  }
}
