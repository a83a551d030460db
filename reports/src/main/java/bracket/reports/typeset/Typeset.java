package bracket.reports.typeset;

import bracket.compiler.model.Method;
import bracket.runtime.results.Numbers;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Numbers and methods as a journal prints them. */
public final class Typeset {
  private static final Pattern SMALL = Pattern.compile("\\d\\.\\d\\de-0[4-6]");

  private Typeset() {}

  /** For text that holds only numbers and Bracket's own words, never a user's. */
  public static String numbers(String cell) {
    String plain =
        cell.contains("e-0")
            ? SMALL.matcher(cell).replaceAll(m -> new BigDecimal(m.group()).toPlainString())
            : cell;
    return plain.replace("inf", "\u221e").replace('-', '\u2212');
  }

  public static String number(double value) {
    return numbers(Numbers.show(value));
  }

  /** A population table needs no method, and has that word in the place of one. */
  public static String method(String keyword) {
    if (keyword.endsWith(Cells.CORRECTED)) {
      return method(keyword.replace(Cells.CORRECTED, "")) + Cells.CORRECTED + " for small samples";
    }
    return keyword.equals("population")
        ? "population table"
        : Method.Kind.of(keyword).map(Method.Kind::title).orElse(keyword);
  }
}
