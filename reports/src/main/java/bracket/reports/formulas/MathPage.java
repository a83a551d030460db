package bracket.reports.formulas;

import bracket.runtime.results.Affine;
import bracket.runtime.results.Notation;
import freemarker.template.utility.StringUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Formulas as HTML with MathML Core, which browsers show with no script. */
final class MathPage implements FormulaPage {
  private static final int MOST_ROWS = 200;

  private final StringBuilder html = new StringBuilder();
  private final FormulaSyntax spelling;

  MathPage(Notation notation) {
    spelling = spelling(notation.labels());
  }

  static FormulaSyntax spelling(List<Notation.Label> labels) {
    List<String> symbols = labels.stream().map(MathPage::symbol).toList();
    return new FormulaSyntax(
        symbols::get,
        name -> "<mi>" + name + "</mi>",
        number ->
            number.contains("/")
                ? "<mfrac><mn>" + number.replace("/", "</mn><mn>") + "</mn></mfrac>"
                : "<mn>" + number + "</mn>",
        "",
        "<mo>+</mo>",
        "<mo>&#8722;</mo>",
        "<mo>&#8722;</mo>");
  }

  private static String symbol(Notation.Label label) {
    return "<msub><mi>p</mi><mtext>"
        + escaped(
            String.join(",", label.seen())
                + (label.given().isEmpty() ? "" : "|" + String.join(",", label.given())))
        + "</mtext></msub>";
  }

  private static String escaped(String text) {
    return StringUtil.XHTMLEnc(TextPage.printable(text));
  }

  @Override
  public void section(String title) {
    html.append("<h3>").append(escaped(title)).append("</h3>\n");
  }

  @Override
  public void heading(String title) {
    html.append("<h4>").append(escaped(title)).append("</h4>\n");
  }

  @Override
  public void prose(String prose) {
    html.append("<p>").append(escaped(prose)).append("</p>\n");
  }

  @Override
  public void extreme(String name, boolean largest, List<Affine> terms) {
    String start = "<mtext>" + name + "</mtext><mo>=</mo>";
    if (terms.size() == 1) {
      rows(List.of(start + spelling.of(terms.get(0))), row -> row);
    } else {
      rows(List.of(start + "<mtext>" + (largest ? "max" : "min") + " of</mtext>"), row -> row);
      html.append("<div style=\"margin-left: 2em\">\n");
      rows(terms, spelling::of);
      html.append("</div>\n");
    }
  }

  @Override
  public void weighted(String name, Map<String, Affine> byArm) {
    List<String> rows = new ArrayList<>();
    byArm.forEach(
        (arm, form) ->
            rows.add(
                (rows.isEmpty() ? "<mtext>" + name + "</mtext><mo>=</mo>" : "<mo>+</mo>")
                    + ("<mtext>P(" + escaped(arm) + ")</mtext><mo>&#183;</mo>")
                    + ("<mrow><mo>(</mo>" + spelling.of(form) + "<mo>)</mo></mrow>")));
    rows(rows, row -> row);
  }

  @Override
  public void relations(List<Affine> forms, boolean areEqualities) {
    String relation = areEqualities ? "<mo>=</mo><mn>0</mn>" : "<mo>&#8805;</mo><mn>0</mn>";
    rows(forms, form -> spelling.of(form) + relation);
  }

  private <T> void rows(List<T> rows, Function<T, String> markup) {
    html.append("<div style=\"overflow-x: auto; line-height: 1.8; margin: .4em 0\">\n");
    rows.stream()
        .limit(MOST_ROWS)
        .forEach(
            row -> html.append("<div><math>").append(markup.apply(row)).append("</math></div>\n"));
    html.append("</div>\n");
    if (rows.size() > MOST_ROWS) {
      prose("There are " + (rows.size() - MOST_ROWS) + " more; 'bracket derive' lists them all.");
    }
  }

  @Override
  public String finish() {
    return html.toString();
  }
}
