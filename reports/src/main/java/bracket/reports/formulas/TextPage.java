package bracket.reports.formulas;

import bracket.reports.typeset.TerminalText;
import bracket.runtime.results.Affine;
import bracket.runtime.results.Notation;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Formulas for a terminal, one term to a line. */
final class TextPage implements FormulaPage {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

  private final StringBuilder text = new StringBuilder();
  private final FormulaSyntax spelling;
  private boolean underHeading;

  TextPage(Notation notation) {
    List<String> symbols = notation.labels().stream().map(TextPage::symbol).toList();
    spelling = FormulaSyntax.plain(symbols::get, " ");
  }

  static String symbol(Notation.Label label) {
    return printable(
        "p("
            + String.join(",", label.seen())
            + (label.given().isEmpty() ? "" : "|" + String.join(",", label.given()))
            + ")");
  }

  /** On one line, with no control codes. */
  static String printable(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  @Override
  public void section(String title) {
    heading(title);
    text.append("=".repeat(Math.min(title.length(), 100))).append('\n');
    underHeading = false;
  }

  @Override
  public void heading(String title) {
    text.append(text.isEmpty() ? "" : "\n").append(new TerminalText().heading(title));
    underHeading = true;
  }

  @Override
  public void prose(String prose) {
    text.append(underHeading ? new TerminalText().line(prose) : new TerminalText().heading(prose));
  }

  @Override
  public void extreme(String name, boolean largest, List<Affine> terms) {
    text.append("  ").append(name).append(" = ");
    if (terms.size() == 1) {
      text.append(spelling.of(terms.get(0))).append('\n');
      return;
    }
    text.append(largest ? "max" : "min").append(" of ").append(terms.size()).append(" terms:\n");
    terms.forEach(term -> text.append("    ").append(spelling.of(term)).append('\n'));
  }

  @Override
  public void weighted(String name, Map<String, Affine> byArm) {
    text.append(
        byArm.entrySet().stream()
            .map(e -> "P(" + printable(e.getKey()) + ") * (" + spelling.of(e.getValue()) + ")")
            .collect(Collectors.joining("\n    + ", "  " + name + " = ", "\n")));
  }

  @Override
  public void relations(List<Affine> forms, boolean areEqualities) {
    for (Affine form : forms) {
      text.append("    ").append(spelling.of(form)).append(areEqualities ? " == 0\n" : " >= 0\n");
    }
  }

  @Override
  public String finish() {
    return text.toString();
  }
}
