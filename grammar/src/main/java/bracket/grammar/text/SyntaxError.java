package bracket.grammar.text;

import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;

/** Abandons one statement; the others are still read. */
public final class SyntaxError extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private final transient Diagnostic diagnostic;

  public SyntaxError(Span span, String message, String hint) {
    super(message, null, false, false);
    diagnostic = new Diagnostic(true, span, message, hint);
  }

  public void reportTo(Diagnostics diagnostics) {
    diagnostics.error(diagnostic.span(), diagnostic.message(), diagnostic.hint());
  }
}
