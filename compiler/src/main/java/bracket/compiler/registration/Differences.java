package bracket.compiler.registration;

import bracket.compiler.model.Model;
import bracket.compiler.plan.CanonicalPlan;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.plan.Clause;
import bracket.compiler.program.Program;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The differences in meaning between two plans.
 *
 * @param same whether their fingerprints are
 * @param assumptions how the second's baseline assumptions, taken together, stand to the first's;
 *     absent if none of them differs
 */
public record Differences(
    int format,
    boolean same,
    String before,
    String after,
    @Nullable Strength assumptions,
    List<Difference> differences) {

  /**
   * One of the plans compared.
   *
   * @param plan absent if the text in a lock no longer passes its checks
   */
  public record Side(List<Clause> clauses, @Nullable CheckedPlan plan) {
    public static Side of(CheckedPlan plan) {
      return new Side(plan.canonical().clauses(), plan);
    }

    /** Its own clauses, with what this release makes of them. */
    public CanonicalPlan canonical() {
      return new CanonicalPlan(clauses, plan == null ? Map.of() : plan.canonical().meanings());
    }

    Optional<Model> model() {
      return Optional.ofNullable(plan).map(CheckedPlan::model);
    }

    Optional<Set<String>> parents(String variable) {
      return Stream.ofNullable(plan)
          .flatMap(p -> p.outline().nodes().stream())
          .filter(node -> node.name().equals(variable))
          .findFirst()
          .map(node -> Set.copyOf(node.parents()));
    }
  }

  /** The {@code optimum} of a program that has no solution is minus infinity. */
  public static Differences of(Side before, Side after, ToDoubleFunction<Program> optimum) {
    return new PlanComparison(before, after, optimum).differences();
  }

  /** The keys of the clauses that two versions do not share to the letter. */
  public static Set<Clause.Key> keys(List<Clause> before, List<Clause> after) {
    Set<Clause> shared = new HashSet<>(before);
    shared.retainAll(new HashSet<>(after));
    return Stream.concat(before.stream(), after.stream())
        .filter(clause -> !shared.contains(clause))
        .map(Clause::key)
        .collect(Collectors.toSet());
  }

  /** The verdict on the assumptions together, if there is one. */
  public Optional<String> verdict() {
    return Optional.ofNullable(assumptions)
        .filter(strength -> strength != Strength.UNDECIDED)
        .map(
            strength ->
                "Taken together, the baseline's assumptions "
                    + switch (strength) {
                      case REWORDED -> "admit the same populations as before.";
                      case STRONGER -> "admit fewer populations than before.";
                      case WEAKER -> "admit more populations than before.";
                      default -> "admit some new populations and rule out some old ones.";
                    });
  }
}
