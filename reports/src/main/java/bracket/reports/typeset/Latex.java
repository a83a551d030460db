package bracket.reports.typeset;

import java.util.List;

/** Text as LaTeX that prints it, and does nothing else. */
public final class Latex {
  private static final List<String> GREEK =
      List.of(
          ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu mathrm{o} pi rho"
                  + " varsigma sigma tau upsilon phi chi psi omega")
              .split(" "));

  private Latex() {}

  /** Other scripts stay as they are, for an engine and a font that have them. */
  public static String escaped(String plain) {
    StringBuilder tex = new StringBuilder();
    for (int i = 0; i < plain.length(); i++) {
      char c = plain.charAt(i);
      tex.append(
          switch (c) {
            case '#', '$', '%', '&', '_', '{', '}' -> "\\" + c;
            case '\\' -> "\\textbackslash{}";
            case '~' -> "\\textasciitilde{}";
            case '^' -> "\\textasciicircum{}";
            case '<' -> "\\textless{}";
            case '>' -> "\\textgreater{}";
            case '|' -> "\\textbar{}";
            case '"' -> "\\texttt{\\char34}";
            case '`' -> "\\textasciigrave{}";
            case '-' -> plain.startsWith("--", i) ? "-{}" : "-";
            case '\u2013' -> "--";
            case '\u2212' -> "$-$";
            case '\u221e' -> "$\\infty$";
            case '\u2264' -> "$\\le$";
            case '\u2265' -> "$\\ge$";
            default ->
                c >= '\u03b1' && c <= '\u03c9'
                    ? "$\\" + GREEK.get(c - '\u03b1') + "$"
                    : Character.isISOControl(c) || Character.getType(c) == Character.FORMAT
                        ? " "
                        : String.valueOf(c);
          });
    }
    return tex.toString();
  }
}
