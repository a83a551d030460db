package bracket.reports.formulas;

import bracket.reports.typeset.Latex;
import bracket.runtime.results.Affine;
import bracket.runtime.results.Notation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Formulas in amsmath's {@code align*}, which can break across pages. */
final class LatexPage implements FormulaPage {
  /** Roughly, in the characters of a subscript. */
  private static final int LINE = 80;

  /** TeX holds a whole alignment in memory. */
  private static final int ROWS_PER_BLOCK = 200;

  private final StringBuilder text = new StringBuilder("% Needs \\usepackage{amsmath}.\n");
  private final FormulaSyntax spelling;
  private final int partsPerLine;

  LatexPage(Notation notation) {
    int widest =
        notation.labels().stream().mapToInt(l -> TextPage.symbol(l).length()).max().orElse(0);
    partsPerLine = Math.max(1, LINE / (widest + 4));
    List<String> symbols =
        notation.labels().stream()
            .map(
                label ->
                    "p_{"
                        + values(label.seen())
                        + (label.given().isEmpty() ? "" : "|" + values(label.given()))
                        + "}")
            .toList();
    spelling =
        new FormulaSyntax(
            symbols::get,
            name -> name,
            number -> number.contains("/") ? "\\tfrac{" + number.replace("/", "}{") + "}" : number,
            " ",
            " + ",
            " - ",
            "-");
  }

  private static String values(List<String> values) {
    return values.stream()
        .map(value -> value.matches("[0-9.*]+") ? value : "\\text{" + Latex.escaped(value) + "}")
        .collect(Collectors.joining(","));
  }

  @Override
  public void section(String title) {
    text.append("\n\\subsection*{").append(Latex.escaped(title)).append("}\n");
  }

  @Override
  public void heading(String title) {
    text.append("\n\\subsubsection*{").append(Latex.escaped(title)).append("}\n");
  }

  @Override
  public void prose(String prose) {
    text.append(Latex.escaped(prose)).append('\n');
  }

  @Override
  public void extreme(String name, boolean largest, List<Affine> terms) {
    boolean several = terms.size() > 1;
    List<String> rows = new ArrayList<>();
    for (Affine term : terms) {
      String after = !several ? "" : rows.size() == terms.size() - 1 ? " \\bigr\\}" : ",";
      rows.add("& " + form(term) + after);
    }
    align(
        name(name) + " = " + (several ? (largest ? "\\max" : "\\min") + "\\bigl\\{ " : "{}"), rows);
  }

  @Override
  public void weighted(String name, Map<String, Affine> byArm) {
    List<String> rows = new ArrayList<>();
    byArm.forEach(
        (arm, form) ->
            rows.add(
                (rows.isEmpty() ? "& " : "& + ")
                    + ("P(\\text{" + Latex.escaped(arm) + "})\\,(" + form(form) + ")")));
    align(name(name) + " = {}", rows);
  }

  @Override
  public void relations(List<Affine> forms, boolean areEqualities) {
    align(
        "",
        forms.stream().map(f -> "& " + form(f) + (areEqualities ? " = 0" : " \\ge 0")).toList());
  }

  private static String name(String name) {
    return name.matches(".(\\(s\\))?") ? name : "\\text{" + name + "}";
  }

  private String form(Affine form) {
    StringBuilder line = new StringBuilder();
    List<String> parts = spelling.parts(form);
    for (int i = 0; i < parts.size(); i++) {
      line.append(i > 0 && i % partsPerLine == 0 ? " \\\\\n& \\quad" : "").append(parts.get(i));
    }
    return line.toString();
  }

  private void align(String start, List<String> rows) {
    for (int from = 0; from < rows.size(); from += ROWS_PER_BLOCK) {
      text.append("{\\allowdisplaybreaks\\begin{align*}\n")
          .append(from == 0 ? start : "")
          .append(
              String.join(
                  " \\\\\n", rows.subList(from, Math.min(rows.size(), from + ROWS_PER_BLOCK))))
          .append("\n\\end{align*}}%\n");
    }
  }

  @Override
  public String finish() {
    return text.toString();
  }
}
