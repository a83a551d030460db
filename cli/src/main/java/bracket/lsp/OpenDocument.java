package bracket.lsp;

import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.source.TextLimits;
import bracket.grammar.tree.SyntaxTree;
import bracket.pipeline.PlanFile;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextEdit;

/** One version of a plan that is open in the editor. */
record OpenDocument(String uri, int version, String text, Source source, Positions positions) {
  private static final int MOST_PROBLEMS = 200;

  static OpenDocument of(String uri, int version, String text, boolean isYaml) {
    Source source = new Source(isYaml ? "plan.yaml" : "plan.bracket", text);
    return new OpenDocument(uri, version, text, source, new Positions(text, source));
  }

  /** Whether it is within the limit on a plan's size. Past it, only that error is shown. */
  boolean fits() {
    return text.length() <= TextLimits.BYTES;
  }

  /** The statements that are free of syntax errors. */
  SyntaxTree parse(Diagnostics diagnostics) {
    return fits()
        ? Syntax.parse(source, diagnostics)
        : new SyntaxTree(source, List.of(), List.of());
  }

  /** What {@code bracket check} finds. This can be slow, as it solves programs. */
  List<Diagnostic> check() {
    return PlanFile.of(Path.of(source.name()), text).diagnostics();
  }

  /** Messages in the editor's terms, errors first. */
  List<org.eclipse.lsp4j.Diagnostic> problems(List<Diagnostic> found) {
    return found.stream()
        .sorted(Comparator.comparing(d -> !d.isError()))
        .limit(MOST_PROBLEMS)
        .map(
            d ->
                new org.eclipse.lsp4j.Diagnostic(
                    positions.range(d.span()),
                    d.message() + (d.hint().isEmpty() ? "" : "\n" + d.hint()),
                    d.isError() ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
                    "bracket"))
        .toList();
  }

  /** The standard layout, with the editor's line ends; nothing if that could lose a statement. */
  List<TextEdit> format() {
    Diagnostics diagnostics = new Diagnostics();
    SyntaxTree tree = parse(diagnostics);
    if (!fits() || diagnostics.hasErrors()) {
      return List.of();
    }
    String standard = Syntax.format(tree, source.isYaml());
    SyntaxTree reread = Syntax.parse(new Source(source.name(), standard), diagnostics);
    if (standard.equals(source.text())
        || diagnostics.hasErrors()
        || !Syntax.saySame(tree, reread)) {
      return List.of();
    }
    return List.of(
        new TextEdit(
            new Range(new Position(0, 0), positions.position(source.text().length())),
            text.contains("\r\n") ? standard.replace("\n", "\r\n") : standard));
  }
}
