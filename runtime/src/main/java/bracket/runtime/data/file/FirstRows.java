package bracket.runtime.data.file;

import bracket.runtime.table.Dates;
import bracket.runtime.table.MissingCodes;
import bracket.runtime.table.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the first rows below a header show: the kind of each column, and further headings. */
final class FirstRows {
  private static final int JUDGED = 40;
  private static final Pattern IMPORT_ID = Pattern.compile("(?s)\\{\\s*[\"']ImportId[\"']\\s*:.*");
  private static final Pattern QUESTION =
      Pattern.compile(
          "(?is).*\\p{L}.*[?\uFF1F].*|(?:open-ended )?response|other \\(please specify\\)");
  private static final Pattern DATE_OR_TIME =
      Pattern.compile("(?i)[0-9]{1,4}[-/.:][0-9]{1,2}[-/.:][0-9][-0-9:. T]*(?:[AP]M|Z)?");
  private static final int LONGEST_QUESTION = 2000;

  private final List<String> names;
  private final List<List<String>> rows;
  private final Map<Integer, Boolean> numeric = new HashMap<>();

  FirstRows(List<String> names, List<List<String>> rows) {
    this.names = names;
    this.rows = rows;
  }

  private static String at(List<String> row, int column) {
    return column >= 0 && column < row.size() ? row.get(column) : "";
  }

  private static boolean isNumberOrDate(String field) {
    Numeral numeral = Numeral.of(field);
    return !Double.isNaN(numeral.withPoint())
        || !Double.isNaN(numeral.withComma())
        || Dates.day(field) != null
        || DATE_OR_TIME.matcher(field).matches();
  }

  /** Whether at least half of a column's first values are numbers or dates. */
  boolean holdsNumbers(int column) {
    return numeric.computeIfAbsent(
        column,
        absent -> {
          List<String> values = values(column, 0);
          long numbers = values.stream().filter(FirstRows::isNumberOrDate).count();
          return numbers > 0 && 2 * numbers >= values.size();
        });
  }

  private List<String> values(int column, int from) {
    return rows.stream()
        .skip(from)
        .map(row -> at(row, column))
        .filter(field -> !Spelling.isMissing(field))
        .limit(JUDGED)
        .toList();
  }

  /** How many of the rows have a value in a column. */
  long count(int column, String value) {
    return rows.stream().filter(row -> at(row, column).equalsIgnoreCase(value)).count();
  }

  /**
   * The rows of headings that a survey's export puts under the names: the questions, and in
   * Qualtrics's the identifiers for importing it again.
   */
  List<List<String>> extraHeadings() {
    for (int row = 0; row < Math.min(2, rows.size()); row++) {
      if (rows.get(row).stream().anyMatch(field -> IMPORT_ID.matcher(field).matches())) {
        return rows.subList(0, row + 1);
      }
    }
    return rows.size() > 1 && (listsChoices(rows.get(0)) || isHeading(rows.get(0)))
        ? rows.subList(0, 1)
        : List.of();
  }

  /** SurveyMonkey's second row names the choices, which the rows below then hold too. */
  private boolean listsChoices(List<String> row) {
    return at(row, 0).isEmpty()
        && IntStream.range(0, row.size())
            .anyMatch(
                c -> row.get(c).matches("(?:Open-Ended )?Response") && repeats(c, row.get(c)));
  }

  /**
   * A unit with a faulty value must not pass for a heading. So the row must have no number, share
   * no value with the rows below, and have words over two columns of numbers or read as questions.
   */
  private boolean isHeading(List<String> row) {
    int[] filled = IntStream.range(0, names.size()).filter(c -> !at(row, c).isEmpty()).toArray();
    int overNumbers = 0;
    boolean asks = false;
    boolean hasEcho = false;
    for (int column : filled) {
      String field = row.get(column);
      boolean echoes = Spelling.letters(field).equals(Spelling.letters(names.get(column)));
      if (isNumberOrDate(field) || (count(column, field) > 1 && !repeats(column, field))) {
        return false;
      }
      if (Spelling.isMissing(field) || MissingCodes.soundsMissing(field)) {
        continue;
      }
      List<String> below = values(column, 1);
      boolean isOverNumbers =
          !below.isEmpty()
              && 10 * below.stream().filter(FirstRows::isNumberOrDate).count() >= 6L * below.size();
      boolean isOverLabels = below.stream().distinct().count() < below.size();
      boolean isQuestion = field.length() < LONGEST_QUESTION && QUESTION.matcher(field).matches();
      // Numbers with a unit, such as "5 kg" or "<5", are faulty values.
      overNumbers +=
          isOverNumbers
                  && Character.isLetter(
                      field.replaceFirst("^[(\\[]", "").codePoints().findFirst().orElse(0))
              ? 1
              : 0;
      hasEcho |= echoes;
      asks |=
          ((isOverNumbers || isOverLabels) && (isQuestion || echoes))
              || (isOverNumbers && filled.length > 1 && field.split(" ", -1).length > 2);
    }
    boolean isAlike = IntStream.of(filled).mapToObj(row::get).distinct().count() < 2;
    return asks || (overNumbers > 0 && hasEcho) || (overNumbers > 1 && !isAlike);
  }

  /** Whether a value comes back only below the header, as when exports are joined. */
  private boolean repeats(int column, String field) {
    return IntStream.range(1, rows.size())
        .filter(row -> at(rows.get(row), column).equalsIgnoreCase(field))
        .allMatch(row -> rows.get(row - 1).equals(names));
  }
}
