package bracket.compiler.registration;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.model.Wording;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.Program;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.types.ResponseTypes;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Compares claims over one space of response types. Assumptions imply a condition if no admissible
 * type breaks it, and they imply that a mean is at most zero if its maximum over the populations
 * that meet them is; that is a linear program.
 *
 * @param optimum a program's value; the compiler has no solver, so the caller supplies this
 */
record Implications(Graph graph, ToDoubleFunction<Program> optimum) {

  /** Whether two graphs have the same response types, whatever columns they are read from. */
  static boolean shareTypes(Graph a, Graph b) {
    return shape(a).equals(shape(b));
  }

  private static List<List<Object>> shape(Graph graph) {
    return graph.variables().stream()
        .map(
            v ->
                List.<Object>of(
                    v.name(),
                    v.role(),
                    v.isRandomized(),
                    v.parents(),
                    v.domain().getClass(),
                    v.domain().labels(),
                    v.domain().describe()))
        .toList();
  }

  Strength compare(Claim before, Claim after) {
    return compare(List.of(assumption(before)), List.of(assumption(after)));
  }

  private static Assumption assumption(Claim claim) {
    return Assumption.strict("", claim, new Wording("", "", ""));
  }

  Strength compare(List<Assumption> before, List<Assumption> after) {
    // Undecidable without data: minimum relaxations, arms' shares and a real outcome's values.
    if (Stream.concat(before.stream(), after.stream())
        .anyMatch(
            p ->
                p.hold() == Assumption.Hold.MINIMUM
                    || !p.claim().isPlain()
                    || p.quantities().stream()
                        .anyMatch(q -> q.dependsOnArm() || !q.isDiscrete()))) {
      return Strength.UNDECIDED;
    }
    try {
      return Strength.of(implies(after, before), implies(before, after));
    } catch (ModelTooLargeException tooLarge) {
      return Strength.UNDECIDED;
    }
  }

  private boolean implies(List<Assumption> given, List<Assumption> wanted) {
    List<Term> sure = Assumption.sure(given);
    if (ResponseTypes.example(graph, sure).isEmpty()) {
      return true;
    }
    for (Assumption assumption : wanted) {
      Claim claim = assumption.claim();
      if (assumption.hold() == Assumption.Hold.RELAXED) {
        if (greatest(given, claim.violation()) > assumption.share() + Tolerance.WORKING) {
          return false;
        }
        continue;
      }
      Term broken = Terms.not(claim.condition().always());
      if (ResponseTypes.example(graph, Stream.concat(sure.stream(), Stream.of(broken)).toList())
              .isPresent()
          && greatest(given, Quantity.of(Linear.of(broken))) > Tolerance.WORKING) {
        return false;
      }
      for (Claim.Constraint constraint : claim.constraints()) {
        if (greatest(given, constraint.quantity()) > Tolerance.WORKING
            || (constraint.isEquality()
                && greatest(given, constraint.quantity().times(-1)) > Tolerance.WORKING)) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * The maximum of a quantity's mean under some assumptions, in its program's tolerance unit, which
   * is one for a share.
   */
  private double greatest(List<Assumption> given, Quantity quantity) {
    Program program =
        AdmissibleTypes.of(graph, given, List.of(quantity), null)
            .builder(given, null)
            .extreme(LinearForm.mean(quantity), true);
    return optimum.applyAsDouble(program) / Math.abs(program.scale()) / program.unit();
  }

  /** Whether two targets have the same numerator and denominator for every response type. */
  boolean same(Target a, Target b) {
    try {
      return a.shape() == b.shape()
          && a.means().equals(b.means())
          && a.quantiles().equals(b.quantiles())
          && same(a.numerator(), b.numerator())
          && same(a.denominator(), b.denominator());
    } catch (ModelTooLargeException tooLarge) {
      return false;
    }
  }

  private boolean same(Quantity a, Quantity b) {
    return a.plus(b.times(-1)).byArm().stream()
        .flatMap(gap -> gap.parts().stream())
        .allMatch(
            gap -> ResponseTypes.example(graph, List.of(Terms.not(Terms.equal(gap, 0)))).isEmpty());
  }
}
