package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.reports.exports.Export;
import bracket.reports.typeset.Cells;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each caveat is said once, and every place that needs it refers to it. */
class SaidOnceTest {
  /** So many words in a row, with no number among them, may not occur twice. */
  private static final int RUN = 8;

  /** Tables, drawings, headings, the plan's own text and its translation, and the references. */
  private static final Pattern NOT_PROSE =
      Pattern.compile(
          "(?s)<(head|svg|math|table|code|nav|summary|h\\d|dl)\\b.*?</\\1>|<sup.*?</sup>"
              + "|<p class=\"(prose|question|caption)\">.*?</p>|<ul class=\"references\">.*?</ul>");

  /** The frames in which each result gives its own answer. */
  private static final Pattern ANSWER =
      Pattern.compile(
          "(?i)in the scenario \\S+|the data do not fit|the assumptions are rejected"
              + "|at the nearest distribution that fits|subgroups by [^.]*,"
              + "|the estimated bounds support the conclusion|cells of the grid|within the family"
              + "|of the alternatives in \\S+ in the data as observed|bounds on \\S+ by [^.]*");

  private static String prose(String page) {
    return NOT_PROSE
        .matcher(page)
        .replaceAll(" . ")
        .replaceAll("</?(p|li|div|figcaption)\\b[^>]*>", " . ")
        .replaceAll("<[^>]*>", "")
        .replace("&#39;", "'")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&");
  }

  /** Without the rows of tables, and without whom each note concerns. */
  private static String notes(String terminal) {
    return terminal
        .replace("\n    ", " ")
        .replaceAll("(?m)^(\\S.*|.*\\S  +\\S.*)$", "")
        .replaceAll("(?m)^  \\* (.*?: )?(?=\\[\\d+\\] |[A-Z]|refuted|undefined|failed)", "")
        .replace("\n", " . ");
  }

  private static List<String> repeats(String text) {
    Set<List<String>> seen = new HashSet<>();
    List<String> found = new ArrayList<>();
    String plain = ANSWER.matcher(text.replace(Runs.HOSTILE, "0")).replaceAll(" . ");
    for (String clause : plain.toLowerCase(Locale.ROOT).split("\\.(\\s|$)|\\S*\\d\\S*")) {
      List<String> words =
          Arrays.stream(clause.split("[\\s,:;=]+")).filter(w -> !w.isEmpty()).toList();
      boolean isRepeat = false;
      for (int i = 0; i + RUN <= words.size(); i++) {
        isRepeat |= !seen.add(words.subList(i, i + RUN));
      }
      if (isRepeat) {
        found.add(clause.strip());
      }
    }
    return found;
  }

  private static int count(String part, String text) {
    return text.replaceAll("\\s+", " ").split(Pattern.quote(part), -1).length - 1;
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#all")
  void nothingIsSaidTwice(Results run) {
    assertEquals(List.of(), repeats(prose(HtmlReport.of(run))));
    assertEquals(List.of(), repeats(notes(TerminalReport.of(run))));
  }

  @Test
  void theCheckSeesARepeat() {
    String caveat = Remarks.NOT_CONFIRMED;
    Results run = Runs.of("job-corps-signs.bracket");
    assertEquals(1, repeats(prose(HtmlReport.of(run) + "<li>For t: " + caveat + "</li>")).size());
    String terminal = TerminalReport.of(Runs.of("attrition.bracket"));
    assertFalse(repeats(notes(terminal + terminal)).isEmpty());
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#all")
  void everyNoteAndWarningIsOnThePageOnce(Results run) {
    String page = prose(HtmlReport.of(run));
    String terminal = TerminalReport.of(run);
    List<String> notes =
        run.results().stream().map(Result::notes).flatMap(List::stream).map(Remarks::bare).toList();
    Stream.concat(notes.stream(), run.warnings().stream())
        .forEach(text -> assertEquals(1, count(text.substring(1), page), text));
    notes.forEach(text -> assertEquals(1, count(text, terminal), text));
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#all")
  void everyMarkLeadsToOneNote(Results run) {
    String page = HtmlReport.of(run);
    Pattern.compile("href=\"#(note-\\w+)\"")
        .matcher(page)
        .results()
        .map(link -> link.group(1))
        .distinct()
        .forEach(id -> assertEquals(1, count("id=\"" + id + "\"", page), id));
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#all")
  void noFractionOrDoubledPointReachesTheTerminalOrTheFindings(Results run) {
    String shown = TerminalReport.of(run) + Narrative.of(run);
    assertFalse(Pattern.compile("\\d/\\d").matcher(shown).find(), shown);
    run.results().stream()
        .filter(
            r ->
                r.finding() instanceof Finding.Bound b
                    && b.lower() != null
                    && b.lower().equals(b.upper()))
        .map(r -> (Finding.Bound) r.finding())
        .forEach(
            b ->
                assertFalse(
                    TerminalReport.of(run).contains(Cells.range(b.lower(), b.upper()) + "  "),
                    shown));
  }

  @Test
  void aRowAndItsFindingShareALetter() {
    String page = HtmlReport.of(Runs.of("attrition.bracket"));
    String mark = "<sup><a href=\"#note-a\" title=\"An end is infinite";
    assertTrue(page.contains("say nothing." + mark), page);
    assertTrue(page.contains("everyone" + mark), page);
    assertFalse(page.contains("always_employed<sup>"), page);
  }

  @Test
  void theTerminalRefersToANoteByItsNumber() {
    String terminal = TerminalReport.of(Runs.of("fish-mercury.bracket"));
    assertTrue(terminal.contains("* hidden (first at 2): [1] Valid but not sharp"), terminal);
    assertTrue(terminal.contains("* robust: See [1]."), terminal);
  }

  @Test
  void aTableForPrintKeepsItsOwnNotes() {
    for (Export.Item table : Export.TEX.of(Runs.of("job-search.bracket"))) {
      assertEquals(
          !List.of("sample", "arms").contains(table.name()),
          table.text().contains("Warning: Cells are thin"),
          table.name());
    }
    assertTrue(
        Export.TEX.of(Runs.of("job-corps-cells.bracket")).stream()
            .filter(table -> table.name().startsWith("subgroups-"))
            .allMatch(table -> table.text().contains("not adjusted for multiplicity")));
  }
}
