package bracket.runtime.data.file;

import bracket.runtime.table.Spelling;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A written number under both conventions: 1,234.5 and 1.234,5.
 *
 * @param withPoint its value if the decimal mark is a point, or NaN if it is then no number
 * @param withComma likewise for a decimal comma
 */
record Numeral(double withPoint, double withComma) {
  private static final int LONGEST = 400;
  private static final Pattern POINT = pattern('.', ',');
  private static final Pattern COMMA = pattern(',', '.');

  /** Groups have three digits, or in India two before the last three. */
  private static Pattern pattern(char decimal, char thousands) {
    return Pattern.compile(
        "([+-]?(?:[0-9]*|[1-9][0-9]{0,2}([ '"
            + thousands
            + "])[0-9]{3}(?:\\2[0-9]{3})*|[1-9][0-9]?(?:["
            + thousands
            + "][0-9]{2})+["
            + thousands
            + "][0-9]{3}))(?:["
            + decimal
            + "]([0-9]*))?([eE][+-]?[0-9]+)?");
  }

  static Numeral of(String written) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < written.length(); i++) {
      char c = Spelling.plain(written.charAt(i));
      if (i > LONGEST || ((c < '0' || c > '9') && "+-.,' eE".indexOf(c) < 0)) {
        double truth = written.length() <= "false".length() ? Spelling.number(written) : Double.NaN;
        return new Numeral(truth, truth);
      }
      text.append(c);
    }
    return new Numeral(read(POINT.matcher(text)), read(COMMA.matcher(text)));
  }

  private static double read(Matcher parts) {
    if (!parts.matches()) {
      return Double.NaN;
    }
    StringBuilder plain = new StringBuilder();
    parts.group(1).chars().filter(c -> " ',.".indexOf(c) < 0).forEach(plain::appendCodePoint);
    return Spelling.number(
        plain
            + "."
            + Objects.requireNonNullElse(parts.group(3), "")
            + Objects.requireNonNullElse(parts.group(4), ""));
  }
}
