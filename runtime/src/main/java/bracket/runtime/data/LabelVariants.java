package bracket.runtime.data;

import bracket.runtime.table.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Recognises other ways to write one label: another word for yes or no, an abbreviation, another
 * ending, a slip of one letter. "Arm A" and "Arm B", or "employed" and "unemployed", are not such.
 */
final class LabelVariants {
  /** Each word for yes has its opposite at the same place. */
  private static final List<String> YES =
      List.of(
          "yes", "y", "true", "t", "1", "ja", "oui", "si", "sim", "да", "是", "はい", "yeah", "yep",
          "checked", "wahr", "vrai");

  private static final List<String> NO =
      List.of(
          "no",
          "n",
          "false",
          "f",
          "0",
          "nein",
          "non",
          "nee",
          "nao",
          "нет",
          "否",
          "いいえ",
          "nah",
          "nope",
          "unchecked",
          "falsch",
          "faux");

  private static final Set<String> ENDINGS =
      Set.of("", "s", "e", "d", "ed", "ing", "ment", "ion", "al", "led", "group", "arm");
  private static final Pattern GAP = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]+");
  private static final Pattern ROMAN = Pattern.compile("[ivx]+");
  private static final int LONGEST = 100;

  private final String bare;
  private final List<String> words;
  private final String signs;
  private final int truth;

  LabelVariants(String label) {
    bare = Spelling.letters(label);
    words = words(label);
    signs = signs(label);
    truth = truth(label);
  }

  /** 1 for a word for yes, -1 for one for no, otherwise 0. */
  static int truth(String text) {
    double number = Spelling.number(text);
    String word = Double.isNaN(number) ? Spelling.letters(text) : Spelling.of(number);
    return YES.contains(word) ? 1 : NO.contains(word) ? -1 : 0;
  }

  /** The yes that goes with a yes or a no, in the same letter case; nothing for other text. */
  static @Nullable String yesOf(String text) {
    int place = NO.indexOf(Spelling.letters(text));
    if (place < 0) {
      return truth(text) > 0 ? text : null;
    }
    String yes = YES.get(place);
    int capitals =
        text.equals(text.toUpperCase(Locale.ROOT))
            ? yes.length()
            : Character.isUpperCase(text.charAt(0)) ? 1 : 0;
    return yes.substring(0, capitals).toUpperCase(Locale.ROOT) + yes.substring(capitals);
  }

  boolean isYesOrNo() {
    return truth != 0;
  }

  /** Whether a value that does not equal the label may have been meant as it. */
  boolean includes(String value) {
    if (value.length() > LONGEST || bare.isEmpty()) {
      return false;
    }
    if (truth != 0 && truth(value) != 0) {
      return truth(value) == truth;
    }
    String other = Spelling.letters(value);
    if (other.isEmpty() || !Double.isNaN(Spelling.number(value))) {
      return false;
    }
    if (other.equals(bare)) {
      // In "A+" and "A-", or "<5" and ">5", the sign is the meaning.
      return signs(value).equals(signs);
    }
    if (other.charAt(0) != bare.charAt(0) && other.length() != bare.length()) {
      return false;
    }
    List<String> others = words(value);
    return (truth != 0
            && bare.length() > 1
            && value.matches("\\p{L}+ ?[,(-].*")
            && truth(others.get(0)) == truth)
        || abbreviates(other, others, bare, words)
        || abbreviates(bare, words, other, others)
        || sharesStem(other)
        || hasSlip(others);
  }

  private static String signs(String text) {
    return text.replaceAll("[^+<>=\u2264\u2265]", "");
  }

  private static List<String> words(String text) {
    return Arrays.stream(GAP.split(text))
        .map(Spelling::letters)
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static boolean abbreviates(
      String brief, List<String> briefWords, String full, List<String> fullWords) {
    if (brief.length() >= full.length()
        || brief.charAt(0) != full.charAt(0)
        || brief.equals("no")
        || full.chars().anyMatch(Character::isDigit)) {
      return false;
    }
    if (fullWords.size() > 1) {
      return brief.equals(
          fullWords.stream().map(word -> word.substring(0, 1)).collect(Collectors.joining()));
    }
    if (full.startsWith(brief)) {
      String rest = full.substring(brief.length());
      // A single extra letter, as in "A" and "AB" or "treatB", usually makes a different code.
      return briefWords.size() == 1
          && (rest.length() > 1 || truth(full) != 0)
          && !rest.matches("east|west|less")
          && !ROMAN.matcher(full).matches();
    }
    // Abbreviations by consonants, as in "ctrl" and "trt"; "tx" is clinical shorthand for
    // treatment.
    return (brief.equals("tx") && full.startsWith("treat"))
        || (brief.length() > 1
            && full.length() > brief.length() + 1
            && brief.substring(1).matches("[b-df-hj-np-tv-z]+")
            && isSubsequence(brief, full));
  }

  private static boolean isSubsequence(String brief, String full) {
    int at = 0;
    for (int i = 0; i < full.length() && at < brief.length(); i++) {
      at += full.charAt(i) == brief.charAt(at) ? 1 : 0;
    }
    return at == brief.length();
  }

  /** Whether the two differ only in their endings, as "treated" and "treatment" do. */
  private boolean sharesStem(String other) {
    for (int stem = commonStart(bare, other); stem >= 4; stem--) {
      String own = bare.substring(stem);
      String theirs = other.substring(stem);
      // In "Arm D" and "Arm E" the last letters are codes, not word endings.
      boolean areLetters = own.length() == 1 && theirs.length() == 1;
      if (ENDINGS.contains(own) && ENDINGS.contains(theirs) && !areLetters) {
        return true;
      }
    }
    return false;
  }

  private static int commonStart(String a, String b) {
    int common = 0;
    while (common < Math.min(a.length(), b.length()) && a.charAt(common) == b.charAt(common)) {
      common++;
    }
    return common;
  }

  private boolean hasSlip(List<String> others) {
    if (others.size() != words.size()) {
      return false;
    }
    int slips = 0;
    for (int i = 0; i < words.size(); i++) {
      if (!words.get(i).equals(others.get(i))) {
        slips += isSlip(words.get(i), others.get(i)) ? 1 : 2;
      }
    }
    return slips == 1;
  }

  /** One letter swapped, doubled, added, left out or changed, where that makes no other code. */
  private static boolean isSlip(String word, String other) {
    if (Math.abs(word.length() - other.length()) > 1
        || (word + other).chars().anyMatch(Character::isDigit)
        || ROMAN.matcher(word + other).matches()) {
      return false;
    }
    int at = commonStart(word, other);
    int least = truth(word) != 0 ? 2 : 4;
    if (word.length() < least) {
      return false;
    }
    if (word.length() != other.length()) {
      String longer = word.length() > other.length() ? word : other;
      String shorter = word.length() > other.length() ? other : word;
      return longer.substring(at + 1).equals(shorter.substring(at))
          && (at < shorter.length()
              || longer.charAt(at) == longer.charAt(at - 1)
              || longer.equals(word));
    }
    boolean isSwap =
        at + 1 < word.length()
            && word.charAt(at) == other.charAt(at + 1)
            && word.charAt(at + 1) == other.charAt(at)
            && word.substring(at + 2).equals(other.substring(at + 2));
    boolean isInner = at > 0 && (at < word.length() - 1 || word.length() > 6 || word.equals("yes"));
    return isSwap || (isInner && word.substring(at + 1).equals(other.substring(at + 1)));
  }
}
