package bracket.reports.formulas;

import bracket.compiler.model.Scenario;
import bracket.reports.typeset.Templates;
import bracket.runtime.results.Affine;
import bracket.runtime.results.Derivation;
import bracket.runtime.results.Notation;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Formulas as functions in R or Python, which need no package. Users' text enters only comments,
 * and names reduced to ASCII letters and digits.
 */
final class Script {
  /** Each has a template, {@code formulas/NAME.ftl}, and numbers its vectors from {@code base}. */
  enum Language {
    R(1),
    PYTHON(0);

    private final int base;

    Language(int base) {
      this.base = base;
    }
  }

  private final Derivation derivation;
  private final Language language;
  private final FormulaSyntax spelling;
  private final Set<String> taken = new HashSet<>();

  Script(Derivation derivation, Language language) {
    this.derivation = derivation;
    this.language = language;
    spelling = FormulaSyntax.plain(cell -> "p[" + (cell + language.base) + "]", " * ");
  }

  String write() {
    List<Map<String, Object>> scenarios =
        derivation.scenarios().stream().map(this::scenario).toList();
    Notation notation = derivation.notation();
    return Templates.fill(
        "formulas/" + language.name().toLowerCase(Locale.ROOT) + ".ftl",
        Map.of(
            "title", TextPage.printable(derivation.title()),
            "legend", TextPage.printable(FormulaLayout.legend(notation)),
            "cells", notation.labels().stream().map(TextPage::symbol).toList(),
            "arms", notation.arms().stream().map(TextPage::printable).toList(),
            "scenarios", scenarios));
  }

  private Map<String, Object> scenario(Derivation.Case scenario) {
    String suffix = scenario.name().equals(Scenario.BASELINE) ? "" : "_" + scenario.name();
    Derivation.Implications found = scenario.implications();
    return Map.of(
        "minimumFunction", identifier("minimum" + suffix),
        "function", identifier("implications" + suffix),
        "missing", TextPage.printable(Objects.toString(found.message(), "")),
        "minimum", forms(found.minimum()),
        "inequalities", forms(found.inequalities()),
        "equalities", forms(found.equalities()),
        "bounds", scenario.bounds().stream().map(bound -> bound(bound, suffix)).toList());
  }

  private Map<String, Object> bound(Derivation.Bound bound, String suffix) {
    Derivation.Terms share = Objects.requireNonNullElse(bound.share(), Derivation.Terms.NONE);
    Function<List<Affine>, List<String>> terms =
        bound.share() == null ? this::forms : forms -> forms.stream().map(this::line).toList();
    return Map.of(
        "function", identifier("bound_" + bound.name() + suffix),
        "formula", TextPage.printable(bound.formula()),
        "missing", TextPage.printable(Objects.toString(bound.message(), "")),
        "lower", terms.apply(bound.terms().lower()),
        "upper", terms.apply(bound.terms().upper()),
        "offset", overArms(bound.offset()),
        "denominator", overArms(bound.denominator()),
        "needsArms", !bound.offset().isEmpty() || bound.denominator().size() > 1,
        "least", forms(share.lower()),
        "greatest", forms(share.upper()));
  }

  private List<String> forms(List<Affine> forms) {
    return forms.stream().map(spelling::of).toList();
  }

  /** A term of a two-step bound, as its intercept and its slope in the denominator. */
  private String line(Affine term) {
    return spelling.of(new Affine(term.constant(), term.coefficients(), null, term.relaxation()))
        + ", "
        + Objects.toString(term.share(), "0");
  }

  private String overArms(List<Affine> forms) {
    return forms.size() == 1
        ? spelling.of(forms.get(0))
        : IntStream.range(0, forms.size())
            .mapToObj(
                arm -> "w[" + (arm + language.base) + "] * (" + spelling.of(forms.get(arm)) + ")")
            .collect(Collectors.joining(" + "));
  }

  private String identifier(String name) {
    String plain = name.replaceAll("[^A-Za-z0-9_]", "_");
    String unique = plain;
    for (int n = 2; !taken.add(unique); n++) {
      unique = plain + "_" + n;
    }
    return unique;
  }
}
