package bracket.compiler.plan;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan as clauses: all of it that can change a number, spelt in one way, and nothing else.
 *
 * @param clauses in the order of their forms
 * @param meanings for each clause that the plan writes; a default has none
 */
public record CanonicalPlan(List<Clause> clauses, Map<Clause.Key, Meaning> meanings) {
  /** What a result rests on, beyond the clauses that it names. */
  public enum Basis {
    /** The data and the assumptions. */
    MODEL,
    /** Only the estimates that it compares. */
    SIGN_TEST,
    /** Nothing: the plan states it. */
    REPORTED,
    /** The plan's variables in the data. */
    ESTIMATE,
    /** Other columns too, whose missing values drop rows from every estimate. */
    ESTIMATE_OF_COLUMNS
  }

  /**
   * What is known of a clause beyond its form.
   *
   * @param words the clause in plain words; a scenario has none
   * @param uses the strata and the analyses that it names
   * @param amounts for a relaxation, its share or entropy in each arm, or minus the logarithm of
   *     its odds factor; NaN if the data decide it
   */
  public record Meaning(
      @Nullable String words, List<Clause.Key> uses, Basis basis, List<Double> amounts) {}

  public Optional<Meaning> meaning(Clause.Key key) {
    return Optional.ofNullable(meanings.get(key));
  }
}
