package bracket.reports.formulas;

import bracket.runtime.results.Affine;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How one language writes a linear form.
 *
 * @param cell the symbol of a cell, by its place
 * @param symbol the symbol of the denominator, s, or of the least relaxation, r
 * @param number a fraction without its sign
 * @param times what goes between a number and a symbol
 * @param lead the sign before a negative first part
 */
record FormulaSyntax(
    IntFunction<String> cell,
    UnaryOperator<String> symbol,
    UnaryOperator<String> number,
    String times,
    String plus,
    String minus,
    String lead) {
  static FormulaSyntax plain(IntFunction<String> cell, String times) {
    return new FormulaSyntax(cell, name -> name, number -> number, times, " + ", " - ", "-");
  }

  String of(Affine form) {
    return String.join("", parts(form));
  }

  /** Each with its sign. Positive parts come first, so that a form seldom starts with a minus. */
  List<String> parts(Affine form) {
    List<String> parts = new ArrayList<>();
    for (boolean negative : new boolean[] {false, true}) {
      if (!negative) {
        add(parts, form.constant(), false, () -> "");
      }
      for (int place = 0; place < form.coefficients().size(); place++) {
        int at = place;
        add(parts, form.coefficients().get(place), negative, () -> cell.apply(at));
      }
      add(parts, form.share(), negative, () -> symbol.apply("s"));
      add(parts, form.relaxation(), negative, () -> symbol.apply("r"));
    }
    add(parts, form.constant(), true, () -> "");
    return parts.isEmpty() ? List.of(number.apply("0")) : parts;
  }

  private void add(
      List<String> parts, @Nullable String coefficient, boolean negative, Supplier<String> what) {
    if (coefficient == null || coefficient.equals("0") || coefficient.startsWith("-") != negative) {
      return;
    }
    String size = coefficient.substring(negative ? 1 : 0);
    String name = what.get();
    String sign = parts.isEmpty() ? (negative ? lead : "") : negative ? minus : plus;
    parts.add(
        sign
            + (name.isEmpty()
                ? number.apply(size)
                : size.equals("1") ? name : number.apply(size) + times + name));
  }
}
