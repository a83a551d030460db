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

  private final Set<String> taken =
      new HashSet<>(Set.of("objective", "st", "end", "free", "inf", "bounds", "min", "max"));

  String of(String text) {
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .replace(" = ", "_")
            .replace(" | ", "_given_")
            .replaceAll("-(?=[0-9])", "minus")
            .replaceAll("[^A-Za-z0-9.]+", "_")
            .replaceAll("^[_.]+|_+$", "");
    // A leading digit or 'e' could be read as part of the number before it.
    String name = plain.matches("[A-DF-Za-df-z].*") && plain.length() > 2 ? plain : "x_" + plain;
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
