package bracket.reports.formulas;

import bracket.reports.typeset.JsonReport;
import bracket.runtime.results.Derivation;

/** A {@link Derivation} in each form that it can be written in. Users' text stays text in all. */
public final class Formulas {
  private Formulas() {}

  public static String text(Derivation derivation) {
    return new FormulaLayout(derivation, new TextPage(derivation.notation())).write(true);
  }

  /** Part of a document that loads amsmath, with unnumbered subsections and no title. */
  public static String latex(Derivation derivation) {
    return new FormulaLayout(derivation, new LatexPage(derivation.notation())).write(false);
  }

  /** Part of an HTML page, with MathML, headings from h3 down and no title. Long lists are cut. */
  public static String mathml(Derivation derivation) {
    return new FormulaLayout(derivation, new MathPage(derivation.notation())).write(false);
  }

  public static String json(Derivation derivation) {
    return JsonReport.of(FormulaJson.of(derivation));
  }

  public static String r(Derivation derivation) {
    return new Script(derivation, Script.Language.R).write();
  }

  public static String python(Derivation derivation) {
    return new Script(derivation, Script.Language.PYTHON).write();
  }
}
