package bracket.reports.formulas;

import bracket.runtime.results.Affine;
import bracket.runtime.results.Derivation;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The fields of {@code derive --json}: the baseline's formulas, then the other scenarios'. What was
 * not derived is left out, since an empty list of inequalities would say that there are none.
 */
public record FormulaJson(
    int format,
    List<Map<String, Object>> cells,
    List<Bound> bounds,
    Derivation.Outcome status,
    @Nullable String message,
    @Nullable List<Affine> inequalities,
    @Nullable List<Affine> equalities,
    @Nullable List<Affine> minimum,
    List<Scenario> scenarios) {
  /** A scenario other than the baseline, with the same fields. */
  public record Scenario(
      String name,
      List<Bound> bounds,
      Derivation.Outcome status,
      @Nullable String message,
      @Nullable List<Affine> inequalities,
      @Nullable List<Affine> equalities,
      @Nullable List<Affine> minimum) {}

  /** {@code lower} and {@code upper} are empty unless they are the whole formula. */
  public record Bound(
      String name,
      Derivation.Outcome status,
      @Nullable String message,
      @Nullable String form,
      List<Affine> lower,
      List<Affine> upper,
      Derivation.@Nullable Terms numerator,
      @Nullable List<Affine> offset,
      @Nullable List<Affine> denominator,
      Derivation.@Nullable Terms share) {}

  static FormulaJson of(Derivation derivation) {
    List<Scenario> all = derivation.scenarios().stream().map(FormulaJson::scenario).toList();
    Scenario baseline = all.get(0);
    return new FormulaJson(
        1,
        derivation.cells(),
        baseline.bounds(),
        baseline.status(),
        baseline.message(),
        baseline.inequalities(),
        baseline.equalities(),
        baseline.minimum(),
        all.subList(1, all.size()));
  }

  private static Scenario scenario(Derivation.Case scenario) {
    Derivation.Implications found = scenario.implications();
    boolean derived = found.status() == Derivation.Outcome.OK;
    return new Scenario(
        scenario.name(),
        scenario.bounds().stream().map(FormulaJson::bound).toList(),
        found.status(),
        found.message(),
        derived ? found.inequalities() : null,
        derived ? found.equalities() : null,
        ifAny(found.minimum()));
  }

  private static Bound bound(Derivation.Bound bound) {
    Derivation.Terms whole = bound.isLinear() ? bound.terms() : Derivation.Terms.NONE;
    String form = bound.isLinear() ? "linear" : bound.share() == null ? "ratio" : "two_step";
    return new Bound(
        bound.name(),
        bound.status(),
        bound.message(),
        bound.status() == Derivation.Outcome.OK ? form : null,
        whole.lower(),
        whole.upper(),
        bound.isLinear() ? null : bound.terms(),
        ifAny(bound.offset()),
        ifAny(bound.denominator()),
        bound.share());
  }

  private static @Nullable List<Affine> ifAny(List<Affine> forms) {
    return forms.isEmpty() ? null : forms;
  }
}
