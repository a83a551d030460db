package bracket.runtime.data.file;

import bracket.runtime.table.Spelling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field that may mark a row of totals or means.
 *
 * @param word the word that does, such as "total"
 * @param rest what else the field says, as in "Control total"; empty if nothing
 */
record SummaryLabel(String word, String rest) {
  private static final int LONGEST = 80;
  private static final Pattern ASIDE = Pattern.compile("\\(.*\\)|\\bn ?= ?[0-9,.]+");
  private static final Pattern GAP = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]+");
  private static final Set<String> SUMS =
      words(
          "total totals sum sums grandtotal subtotal subtotals totalgeneral totalgénéral totalgeral"
              + " soustotal summe gesamt insgesamt gesamtergebnis ergebnis gesamtsumme"
              + " zwischensumme totale totales totaal eindtotaal subtotaal totalt summa suma somme"
              + " soma razem celkem yhteensä összesen toplam итого всего итог общийитог 合计 总计 小计 合計"
              + " 總計 総計 小計 합계 총계 소계");
  private static final Set<String> MEANS =
      words(
          "mean means average averages avg grandmean grandaverage median mittelwert durchschnitt"
              + " moyenne promedio gemiddelde среднее 平均 平均值 평균");

  /** These are so often categories that only their numbers can show them to be totals. */
  private static final Set<String> VAGUE = words("all overall combined both ensemble");

  private static final List<String> ALL =
      Stream.of(SUMS, MEANS, VAGUE).flatMap(Set::stream).toList();

  /** The words' first two letters, which rule out most places in most fields at once. */
  private static final BitSet STARTS =
      ALL.stream().mapToInt(word -> pair(word, 0)).collect(BitSet::new, BitSet::set, BitSet::or);

  private static int pair(String text, int at) {
    return (text.charAt(at) & 0xFF) << 8 | (text.charAt(at + 1) & 0xFF);
  }

  private static Set<String> words(String list) {
    return Set.copyOf(Arrays.stream(list.split(" ")).map(Spelling::letters).toList());
  }

  /** A looser test than {@link #of}, which depends on the field's letters alone. */
  static boolean mayBe(String letters) {
    for (int i = 0; i + 1 < letters.length(); i++) {
      if (STARTS.get(pair(letters, i))) {
        for (String word : ALL) {
          if (letters.startsWith(word, i)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  static @Nullable SummaryLabel of(String field) {
    if (field.length() > LONGEST) {
      return null;
    }
    String text = ASIDE.matcher(Spelling.fold(field)).replaceAll("");
    String whole = Spelling.letters(text);
    if (isWord(whole)) {
      return new SummaryLabel(whole, "");
    }
    List<String> words =
        GAP.splitAsStream(text).filter(word -> !word.isEmpty()).map(Spelling::letters).toList();
    int last = words.size() - 1;
    if (last > 0 && isClear(words.get(last))) {
      return new SummaryLabel(words.get(last), String.join("", words.subList(0, last)));
    }
    if (last > 0 && isClear(words.get(0))) {
      int from = last > 1 && List.of("for", "of").contains(words.get(1)) ? 2 : 1;
      return new SummaryLabel(words.get(0), String.join("", words.subList(from, last + 1)));
    }
    return null;
  }

  private static boolean isWord(String word) {
    return isClear(word) || VAGUE.contains(word);
  }

  private static boolean isClear(String word) {
    return SUMS.contains(word) || MEANS.contains(word);
  }

  boolean isMean() {
    return MEANS.contains(word);
  }

  boolean isVague() {
    return VAGUE.contains(word);
  }

  /** "Control total" and "Treated total" are judged together, and apart from "Total". */
  String kind() {
    return rest.isEmpty() ? word : word + " of a group";
  }
}
