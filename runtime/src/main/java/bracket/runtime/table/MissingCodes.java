package bracket.runtime.table;

import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Text and numbers that often mark a missing value, though only a plan can say that they do. */
public final class MissingCodes {
  private static final int LONGEST = 80;
  private static final Set<String> MARKS =
      Set.of(
          "?", "??", "???", "-", "--", "---", "\u2014", "..", "...", "*", "#ref!", "#value!",
          "#div/0!", "#name?", "#num!");
  private static final Set<String> PHRASES =
      Arrays.stream(
              ("na, nan, null, missing, missing value, missing data, system missing, sysmis, blank,"
                   + " unknown, unk, not known, not recorded, not reported, not stated, not"
                   + " specified, unspecified, not available, unavailable, not ascertained, not"
                   + " assessed, not measured, not asked, not answered, unanswered, no answer, no"
                   + " response, nonresponse, no data, no information, no opinion, skip, skipped,"
                   + " valid skip, legitimate skip, invalid skip, not applicable, inapplicable,"
                   + " inap, iap, does not apply, niu, not in universe, out of universe, refused,"
                   + " refusal, refuse, declined, don't know, do not know, doesn't know, does not"
                   + " know, didn't know, dk, dnk, dkna, dkref, not sure, unsure, can't say, cannot"
                   + " say, can't choose, don't remember, can't remember, don't recall, lost to"
                   + " follow-up, ltfu, keine Angabe, k.A., weiß nicht, weiss nicht, verweigert,"
                   + " trifft nicht zu, unbekannt, ne sait pas, nsp, refus, sans réponse, inconnu,"
                   + " no sabe, no contesta, no responde, no aplica, ns/nc, não sabe, não"
                   + " respondeu, non so, non risponde, weet niet, geen antwoord, 不明, 無回答, 不知道")
                  .split(", "))
          .map(Spelling::letters)
          .collect(Collectors.toUnmodifiableSet());
  private static final Pattern NO_ANSWER =
      Pattern.compile(
          "(?:i|id|respondent)?(?:would)?(?:(?:prefer(?:s|red)?not|rathernot|refus(?:e|ed|es|al)|declin(?:e|ed|es)"
              + "|didnot|didnt|dontw(?:ant|ish)|donotw(?:ant|ish))(?:to)?"
              + "(?:answer|say|respond|state|disclose|reply)|dontknow|donotknow)");

  /** Labels join reasons, and often repeat the code: "-9. Don't know/Refused (volunteered)". */
  private static final Pattern PARTS = Pattern.compile("[/,;:()\\[\\]]| or | - ");

  private static final Pattern LEADING_CODE = Pattern.compile("^-?[0-9]+[.:)= ]+");
  private static final Pattern CODE =
      Pattern.compile("-(?:[1-9]|66+|77+|88+|9+[6-9])|77+|88+|9+[7-9]");

  private MissingCodes() {}

  /** Whether text or a value label says that there is no answer. */
  public static boolean soundsMissing(String text) {
    if (text.length() > LONGEST) {
      return false;
    }
    String key = Spelling.fold(text);
    if (MARKS.contains(key) || isPhrase(key)) {
      return true;
    }
    if (key.chars().allMatch(Character::isLetterOrDigit)) {
      return false;
    }
    String words = LEADING_CODE.matcher(key).replaceFirst("").replace("n/a", "na");
    // Only the first part counts: "Yes, not sure when" is an answer.
    return PARTS
        .splitAsStream(words)
        .filter(part -> part.chars().anyMatch(Character::isLetter))
        .findFirst()
        .filter(MissingCodes::isPhrase)
        .isPresent();
  }

  private static boolean isPhrase(String text) {
    String letters = Spelling.letters(text);
    return PHRASES.contains(letters) || NO_ANSWER.matcher(letters).matches();
  }

  /** Whether a number is one that surveys keep for no answer, such as -9 or 99. */
  public static boolean isUsualCode(double number) {
    return !Double.isNaN(number) && CODE.matcher(Spelling.of(number)).matches();
  }
}
