package bracket.runtime.data;

import bracket.compiler.model.Domain;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Dates;
import bracket.runtime.table.MissingCodes;
import bracket.runtime.table.Spelling;
import bracket.runtime.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says what to do about a value that a plan cannot use. The cure depends on what else the column
 * holds, so this reads on in the table, which is of no further use afterwards.
 */
final class ValueHints {
  private static final int ROWS_AHEAD = 20_000;
  private static final int LISTED = 10;
  private static final int LONGEST = 60;
  private static final String WITH_UNIT =
      "\\([0-9.,]+\\)|-?[0-9.,]+ ?[-%\\p{Sc}]|-?\\p{Sc} ?-?[0-9.,]+|[0-9.,]+ \\p{L}{1,6}";
  private static final String WITH_MARKS = "[+-]?[0-9]+([ ',.][0-9]+)*";

  private final Field field;
  private final String column;
  private final String text;
  private final double number;
  private final @Nullable String label;
  private final TreeSet<Double> numbers = new TreeSet<>();
  private final Map<String, String> texts = new TreeMap<>();
  private long numberRows;
  private long textRows;

  private ValueHints(Field field) {
    this.field = field;
    column = Words.name(field.name());
    text = field.written();
    number = field.numberIfAny();
    label = field.label();
  }

  /**
   * The hint for a field of the current row.
   *
   * @param domain none if any number was wanted
   * @param accepted some values of the rows before as numbers, which are NaN for labels
   */
  static String of(Table table, Field field, @Nullable Domain domain, List<Double> accepted) {
    String guessed = BoundColumns.guessed(table);
    String total = table.totalLabel();
    if (total != null) {
      return "this looks like a row of totals, marked "
          + Spelling.shown(total)
          + ": remove it from the file"
          + guessed;
    }
    ValueHints hints = new ValueHints(field);
    long line = table.headerLine();
    hints.readAhead(table);
    if (!(domain instanceof Domain.Labels)) {
      hints.numbers.addAll(accepted);
    }
    return hints.cure(domain, accepted.isEmpty(), line) + guessed;
  }

  private void readAhead(Table table) {
    Field quiet = field.quiet();
    int rows = 0;
    do {
      double value = quiet.numberIfAny();
      String word = Double.isNaN(value) ? quiet.text() : null;
      if (word != null) {
        textRows++;
        texts.putIfAbsent(Spelling.fold(word), word);
      } else if (!Double.isNaN(value)) {
        numberRows++;
        numbers.add(value);
      }
    } while (++rows < ROWS_AHEAD && hasNext(table));
  }

  /** A fault further down must not hide the one that is being reported. */
  private static boolean hasNext(Table table) {
    try {
      return table.next();
    } catch (DataError later) {
      return false;
    }
  }

  private String cure(@Nullable Domain domain, boolean isFirst, long line) {
    String said = Objects.requireNonNullElse(label, text);
    if (MissingCodes.soundsMissing(said)) {
      return asMissing();
    }
    if (line > 0 && textRows == 1 && numberRows > 0 && !text.matches(".*[0-9].*")) {
      return "if this row is a second row of headings, remove it, or take the columns' names from"
          + " it with: header "
          + line
          + "; otherwise correct the value"
          + (text.contains(" ") ? "" : ", or " + asMissing());
    }
    if (text.length() > LONGEST) {
      return "remove this row, or leave it out with 'where'";
    }
    if (domain instanceof Domain.Labels labels) {
      return outsideLabels(labels, said, isFirst);
    }
    if (Double.isNaN(number) || domain == null) {
      return notANumber(domain, isFirst);
    }
    return domain instanceof Domain.Real real ? outsideRange(real) : outsideNumbers(domain);
  }

  private String asMissing() {
    return "if it marks a missing value, add to the data block: missing "
        + (Double.isNaN(number) ? Words.quote(text) : Spelling.of(number));
  }

  private String leaveOut() {
    return "leave such rows out with: where "
        + column
        + " != "
        + (Double.isNaN(number) ? Words.quote(text) : Spelling.of(number));
  }

  private String outsideLabels(Domain.Labels domain, String said, boolean isFirst) {
    Optional<String> near =
        Suggestions.nearest(said, domain.names())
            .or(
                () ->
                    domain.names().stream()
                        .filter(n -> new LabelVariants(n).includes(said))
                        .findFirst());
    if (near.isPresent()) {
      return "is it '" + near.get() + "'? correct the file or the domain, or " + leaveOut();
    }
    if (MissingCodes.isUsualCode(number)) {
      return asMissing();
    }
    List<String> values = values();
    boolean sharesLabel =
        !isFirst || domain.names().stream().map(Spelling::fold).anyMatch(texts::containsKey);
    return sharesLabel || values.size() > LISTED
        ? "add it to the domain, or " + leaveOut()
        : "declare the column's own values: in {" + String.join(", ", values) + "}";
  }

  private List<String> values() {
    return Stream.concat(
            numbers.stream().map(Spelling::of), texts.values().stream().map(Words::quote))
        .toList();
  }

  private String notANumber(@Nullable Domain domain, boolean isFirst) {
    if (text.matches(WITH_UNIT)) {
      return "save the column as plain numbers, with a leading minus and no units";
    }
    if (Dates.day(text) != null) {
      return "compare a date with one in quotes: "
          + column
          + " >= "
          + Words.quote(Objects.requireNonNull(Dates.day(text)));
    }
    String yes = LabelVariants.yesOf(text);
    if (!isFirst || numberRows >= textRows) {
      return yes != null && domain != null && !(domain instanceof Domain.Real)
          ? "write the column in one way, or list the spellings: from "
              + column
              + " in {1, "
              + Words.quote(yes)
              + "}"
          : text.matches(".*[0-9].*")
              ? "correct it to a plain number, or " + leaveOut()
              : "correct it, or " + asMissing();
    }
    StringBuilder plain = new StringBuilder();
    text.chars().forEach(c -> plain.append(Spelling.plain((char) c)));
    if (plain.toString().matches(WITH_MARKS)) {
      return "the column holds numbers as text: convert it to numbers, or write them as in 1234.5";
    }
    List<String> words =
        texts.values().stream().filter(word -> !MissingCodes.soundsMissing(word)).toList();
    String one =
        words.stream()
            .filter(word -> LabelVariants.truth(word) > 0)
            .findFirst()
            .orElse(yes != null ? yes : words.get(words.size() - 1));
    return "the column holds labels: compare it with the one that counts as 1, as in "
        + (domain == null ? "" : "from ")
        + column
        + " == "
        + Words.quote(one)
        + (domain == null || words.size() > LISTED
            ? ""
            : ", or declare them: in {"
                + words.stream().map(Words::quote).collect(Collectors.joining(", "))
                + "}");
  }

  private String outsideRange(Domain.Real range) {
    List<Double> outside = numbers.stream().filter(value -> range.levelOf(value) < 0).toList();
    if (!outside.isEmpty() && outside.stream().allMatch(MissingCodes::isUsualCode)) {
      return asMissing() + "; otherwise widen the range";
    }
    return "widen the range, as in ["
        + Spelling.of(Math.min(range.low(), numbers.first()))
        + ", "
        + Spelling.of(Math.max(range.high(), numbers.last()))
        + "], or declare it 'in real'; if the value is a mistake, correct it";
  }

  private String outsideNumbers(Domain domain) {
    List<Double> outside = numbers.stream().filter(value -> domain.levelOf(value) < 0).toList();
    double top = Spelling.number(domain.label(domain.size() - 1));
    // 8 and 9 are likely missing-value codes after a short scale, but not if they continue the
    // scale.
    if (outside.stream()
            .allMatch(
                v ->
                    MissingCodes.isUsualCode(v)
                        || (v >= 7 && v <= 9 && v == Math.rint(v) && top < 6))
        && (outside.size() < numbers.size() || outside.size() == 1)) {
      return asMissing() + "; otherwise add it to the domain";
    }
    List<String> cures = new ArrayList<>();
    boolean whole = numbers.stream().allMatch(value -> value == Math.rint(value));
    if (numbers.size() <= LISTED) {
      cures.add(
          "declare the column's values: in {"
              + numbers.stream().map(Spelling::of).collect(Collectors.joining(", "))
              + "}");
    } else if (whole && numbers.last() - numbers.first() < 2 * LISTED) {
      cures.add(
          "declare the column's range: in "
              + Spelling.of(numbers.first())
              + ".."
              + Spelling.of(numbers.last()));
    } else {
      cures.add(
          "declare an outcome 'in real' or in a range such as ["
              + Spelling.of(numbers.first())
              + ", "
              + Spelling.of(numbers.last())
              + "]");
    }
    if (domain.labels().equals(List.of("0", "1"))) {
      cures.add(
          "make it 0 or 1 with a comparison, as in: from "
              + column
              + (numbers.size() <= 2
                  ? " == " + Spelling.of(numbers.last())
                  : " > " + Spelling.of(numbers.first())));
    }
    return String.join(", or ", cures) + (numbers.size() <= LISTED ? ", or " + leaveOut() : "");
  }
}
