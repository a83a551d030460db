package bracket.reports.programs;

import bracket.runtime.results.ProgramFile;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes names that every LP and MPS reader accepts, that stay readable, and that never clash. */
final class Identifiers {
  private static final int LONGEST = 120;

  /**
   * What a reader takes for a keyword, or for the start of a number: a digit, an exponent, inf or
   * nan.
   */
  private static final Pattern RESERVED =
      Pattern.compile(
          "(?i)([0-9e]|inf|nan).*|.{0,2}|objective|s\\.t\\.?|st\\.|subject|such|free|bounds?|(min|max)(imi[sz]e|imum)?|bin(ary|aries)?|gen(erals?)?|int(egers?)?|semis?|sos|rhs|name|rows|columns|ranges|marker|obj(sense|name)");

  private final Set<String> taken = new HashSet<>();

  String of(String text) {
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .replace(" = ", "_")
            .replace(" | ", "_given_")
            .replaceAll("-(?=[0-9])", "minus")
            .replaceAll("[^A-Za-z0-9.]+", "_")
            .replaceAll("^[_.]+|_+$", "");
    String name = RESERVED.matcher(plain).matches() ? "x_" + plain : plain;
    name = name.substring(0, Math.min(LONGEST, name.length()));
    String unique = name;
    while (!taken.add(unique.toLowerCase(Locale.ROOT))) {
      unique = name + "_" + taken.size();
      name = unique;
    }
    return unique;
  }

  static String comments(ProgramFile program, String mark) {
    return program.comments().stream()
        .flatMap(
            comment ->
                Pattern.compile(".{1,120}(?: |$)|.{120}")
                    .matcher(comment.replaceAll("[^ -~]", "?"))
                    .results())
        .map(line -> mark + " " + line.group().strip() + "\n")
        .collect(Collectors.joining());
  }

  /** Enough digits to give the same double back. */
  static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }
}
