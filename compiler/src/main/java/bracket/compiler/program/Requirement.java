package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A row in waiting: that a form is zero, or at most zero. */
public record Requirement(
    String name, LinearForm form, boolean isEquality, Row.@Nullable Origin origin) {
  Row row(Scaling scaling) {
    return new Row(name, isEquality, 0, -1, scaling.unit(), scaling.divisor(), origin);
  }

  /** Those of some assumptions whose choices are settled. */
  public static List<Requirement> of(List<Assumption> assumptions, IdentifiedShares shares) {
    return assumptions.stream().flatMap(a -> of(a, shares::ofConstraint).stream()).toList();
  }

  /** Those of an assumption, apart from its choices. One about nobody is left out. */
  static List<Requirement> of(
      Assumption assumption, Function<LinearForm, Optional<LinearForm>> resolve) {
    String name = assumption.name();
    Claim claim = assumption.claim();
    if (assumption.hold() != Assumption.Hold.STRICT) {
      return List.of(
          new Requirement(
              name,
              LinearForm.mean(claim.exemption()).plus(LinearForm.constant(-assumption.share())),
              false,
              new Row.Origin(name, 0)));
    }
    List<Requirement> requirements = new ArrayList<>();
    for (int k = 0; k < claim.constraints().size(); k++) {
      Claim.Constraint constraint = claim.constraints().get(k);
      Row.Origin origin = new Row.Origin(name, k);
      resolve
          .apply(LinearForm.of(constraint.quantity(), constraint.means()))
          .ifPresent(
              form ->
                  requirements.add(new Requirement(name, form, constraint.isEquality(), origin)));
    }
    return requirements;
  }
}
