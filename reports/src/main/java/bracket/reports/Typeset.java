package bracket.reports;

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

  public static String method(String keyword) {
    return switch (keyword) {
      case "cox_shi" -> "Cox\u2013Shi";
      case "fsst" -> "FSST";
      case "arp" -> "ARP hybrid";
      case "kitagawa" -> "Kitagawa";
      case "bonferroni" -> "Bonferroni";
      case "recommended" -> "Miller\u2013Molinari\u2013Stoye";
      case "similar" -> "similar test";
      case "population" -> "population table";
      default -> keyword.replace('_', ' ');
    };
  }
}
