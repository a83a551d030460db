package bracket.compiler.registration;

import bracket.compiler.model.Claim;
import bracket.compiler.model.Method;
import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.plan.CanonicalPlan;
import bracket.compiler.plan.Clause;
import bracket.compiler.program.Program;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Decides, where it can, whether a clause became stronger, weaker or is only reworded. */
final class ChangeClassifier {
  private final Differences.Side before;
  private final Differences.Side after;
  private final Optional<Implications> implications;

  ChangeClassifier(
      Differences.Side before, Differences.Side after, ToDoubleFunction<Program> optimum) {
    this.before = before;
    this.after = after;
    implications =
        before
            .model()
            .map(Model::graph)
            .filter(
                a -> after.model().filter(b -> Implications.shareTypes(a, b.graph())).isPresent())
            .map(graph -> new Implications(graph, optimum));
  }

  /** Nothing for a clause that has no strength. */
  @Nullable Strength of(Clause old, Clause now) {
    if (!old.kind().equals(now.kind())) {
      return null;
    }
    if (!subgroups(before, now).equals(subgroups(after, now))) {
      return null;
    }
    return switch (now.kind()) {
      case "assume", "stratum" -> claims(now);
      case "relax" -> relaxation(now.key());
      case "test" ->
          old.method().equals(now.method()) && claims(now) != Strength.UNDECIDED
              ? claims(now)
              : null;
      case "bound" ->
          old.method().equals(now.method()) && sameTarget(now) ? Strength.REWORDED : null;
      default -> null;
    };
  }

  private static List<List<String>> subgroups(Differences.Side side, Clause clause) {
    return side.model().stream()
        .flatMap(model -> model.analysis().questions().stream())
        .filter(question -> clause.isAnalysis() && question.name().equals(clause.name()))
        .map(question -> question.grouping().by())
        .filter(by -> !by.isEmpty())
        .toList();
  }

  Strength baseline() {
    return implications
        .map(
            i ->
                i.compare(
                    before.model().orElseThrow().analysis().baseline(),
                    after.model().orElseThrow().analysis().baseline()))
        .orElse(Strength.UNDECIDED);
  }

  private Strength claims(Clause clause) {
    return implications
        .flatMap(
            i -> claim(before, clause).flatMap(a -> claim(after, clause).map(b -> i.compare(a, b))))
        .orElse(Strength.UNDECIDED);
  }

  private static Optional<Claim> claim(Differences.Side side, Clause clause) {
    Model model = side.model().orElseThrow();
    String name = clause.name();
    if (clause.kind().equals("stratum")) {
      // A stratum of realised values differs by arm, which a claim would not show.
      return model.strata().stream()
          .filter(s -> s.name().equals(name) && !s.condition().dependsOnArm())
          .map(s -> new Claim(s.condition(), List.of()))
          .findFirst();
    } else if (clause.kind().equals("test")) {
      // Kitagawa's claim was lowered on placeholder bins, so it cannot be compared.
      return model.analysis().tests().stream()
          .filter(t -> t.name().equals(name) && t.method().kind() != Method.Kind.KITAGAWA)
          .map(Question.Test::claim)
          .findFirst();
    }
    String scenario = Objects.requireNonNullElse(clause.within(), Scenario.BASELINE);
    return model.scenarios().stream()
        .filter(s -> s.name().equals(scenario))
        .flatMap(s -> s.assumptions().stream())
        .filter(assumption -> assumption.name().equals(name))
        .map(assumption -> assumption.claim())
        .findFirst();
  }

  private boolean sameTarget(Clause clause) {
    Function<Differences.Side, Optional<Target>> target =
        side ->
            side.model().orElseThrow().analysis().bounds().stream()
                .filter(bound -> bound.name().equals(clause.name()))
                .map(Question.Bound::target)
                .findFirst();
    return implications
        .flatMap(i -> target.apply(before).flatMap(a -> target.apply(after).map(b -> i.same(a, b))))
        .orElse(false);
  }

  /** What a relaxation that was added, removed or changed does to its assumption. */
  Strength relaxation(Clause.Key key) {
    double[] a = amounts(before, key);
    double[] b = amounts(after, key);
    // An odds factor is stored as minus its logarithm. It cannot be compared with an entropy.
    if (Double.isNaN(a[0] + a[1] + b[0] + b[1]) || (a[0] + a[1]) * (b[0] + b[1]) < 0) {
      return Strength.UNDECIDED;
    }
    Arrays.setAll(a, arm -> Math.abs(a[arm]));
    Arrays.setAll(b, arm -> Math.abs(b[arm]));
    return Strength.of(b[0] <= a[0] && b[1] <= a[1], a[0] <= b[0] && a[1] <= b[1]);
  }

  /** The share or the entropy in each arm; NaN if the data decide it, or the assumption is gone. */
  private static double[] amounts(Differences.Side side, Clause.Key key) {

    String within = key.within();
    BiFunction<String, @Nullable String, Optional<CanonicalPlan.Meaning>> find =
        (kind, scenario) -> side.canonical().meaning(new Clause.Key(kind, key.name(), scenario));
    if (find.apply("drop", within).isPresent()
        || find.apply("assume", within).or(() -> find.apply("assume", null)).isEmpty()) {
      return new double[] {Double.NaN, Double.NaN};
    }
    return find.apply("relax", within)
        .or(() -> find.apply("relax", null))
        .map(relax -> relax.amounts().stream().mapToDouble(amount -> amount).toArray())
        .orElse(new double[2]);
  }
}
