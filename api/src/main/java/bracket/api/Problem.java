package bracket.api;

import bracket.grammar.source.Diagnostic;

/** An error or a warning in a plan. */
public final class Problem {
  private final Diagnostic diagnostic;

  Problem(Diagnostic diagnostic) {
    this.diagnostic = diagnostic;
  }

  /** False for a warning. */
  public boolean isError() {
    return diagnostic.isError();
  }

  /** Counted from one. */
  public int line() {
    return diagnostic.span().line();
  }

  /** Counted from one, in code points. */
  public int column() {
    return diagnostic.span().column();
  }

  public String message() {
    return diagnostic.message();
  }

  /** What to do about it; may be empty. */
  public String hint() {
    return diagnostic.hint();
  }

  /** The lines that {@code bracket check} prints for it. */
  @Override
  public String toString() {
    return diagnostic.render().stripTrailing();
  }
}
