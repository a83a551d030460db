package bracket.runtime.results;

import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a plan will compute and what would refute it, found with no data.
 *
 * @param cells the values of each cell, whose probabilities given the randomized ones the formulas
 *     are in
 * @param scenarios the baseline first; none if the plan has no model of response types
 */
public record Derivation(
    String title, List<Map<String, Object>> cells, Notation notation, List<Case> scenarios) {
  /** How a search for formulas ended. */
  public enum Outcome {
    OK,
    /** There is no closed form of the kinds that are sought. */
    UNAVAILABLE,
    /** The work passed its budget. */
    STOPPED
  }

  /** One scenario. */
  public record Case(String name, Implications implications, List<Bound> bounds) {}

  /**
   * With each arm's cells summing to one, exactly the distributions that a scenario allows.
   *
   * @param inequalities each is at least zero; those on a single cell come last
   * @param minimum the least relaxation that fits is the largest of these, if the scenario asks for
   *     one
   */
  public record Implications(
      Outcome status,
      @Nullable String message,
      List<Affine> inequalities,
      List<Affine> equalities,
      List<Affine> minimum) {
    public static Implications none(Outcome status, String message) {
      return new Implications(status, message, List.of(), List.of(), List.of());
    }
  }

  /** Something lies between the largest of {@code lower} and the smallest of {@code upper}. */
  public record Terms(List<Affine> lower, List<Affine> upper) {
    public static final Terms NONE = new Terms(List.of(), List.of());
  }

  /**
   * A bound, which is {@code (offset + terms) / denominator}. A list with a form for each arm
   * stands for their mean, weighted by the arms' shares.
   *
   * @param offset none, or one for each arm
   * @param denominator none, one, or one for each arm
   * @param share bounds on a denominator that is not identified. The terms then depend on its
   *     value, and an end is the extreme of the quotient over its positive values.
   */
  public record Bound(
      String name,
      String formula,
      Outcome status,
      @Nullable String message,
      Terms terms,
      List<Affine> offset,
      List<Affine> denominator,
      @Nullable Terms share) {
    public static Bound none(Question.Bound<Target> bound, Outcome status, String message) {
      return new Bound(
          bound.name(),
          bound.wording().formula(),
          status,
          message,
          Terms.NONE,
          List.of(),
          List.of(),
          null);
    }

    /** Whether the terms are the bound itself. */
    public boolean isLinear() {
      return offset.isEmpty() && denominator.isEmpty() && share == null;
    }
  }

  public boolean anyStopped() {
    return scenarios.stream()
        .anyMatch(
            scenario ->
                scenario.implications().status() == Outcome.STOPPED
                    || scenario.bounds().stream().anyMatch(b -> b.status() == Outcome.STOPPED));
  }
}
