package bracket.runtime.data.file;

import bracket.compiler.model.Delimiter;
import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import bracket.runtime.table.Spelling;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a text file is laid out, as the plan sets it or as its first lines show.
 *
 * @param firstLine the line, counted from one, on which the rows of data start
 * @param rowNames whether each row starts with a name that the header has no field for
 * @param sample the first rows below the header that are not blank, without such names
 */
record Dialect(
    TextFile file,
    Splitter splitter,
    long firstLine,
    List<String> columns,
    boolean rowNames,
    List<List<String>> sample,
    List<String> guesses) {
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?[,;\\t ]*+\\n");

  /** The first rows under one delimiter, as the bytes have them and as text. */
  private record Trial(
      Splitter splitter, Splitter.Cut cut, List<List<String>> rows, Header header) {}

  static Dialect of(
      Input input, Map<String, String> settings, List<String> wanted, Encoding encoding) {
    List<String> guesses = new ArrayList<>();
    Optional<Charset> wide = Encoding.wide(input.head(4096));
    TextFile file = new TextFile(input, wide.or(() -> Encoding.set(settings)).orElse(null));
    if (wide.isPresent() && !settings.containsKey("encoding")) {
      guesses.add(
          "The text was read as " + wide.get() + " (setting: encoding \"" + wide.get() + "\").");
    }
    boolean fixed = settings.containsKey("header");
    long skipped = Long.parseLong(settings.getOrDefault("header", "1")) - 1;
    Optional<Delimiter> given =
        Optional.ofNullable(settings.get("delimiter")).flatMap(Delimiter::of);
    Matcher declared = DECLARED.matcher(file.sample(0, 1));
    if (declared.lookingAt()) {
      given = given.or(() -> Delimiter.of(declared.group(1)));
      skipped = fixed ? skipped : 1;
    }
    String sample = file.sample(skipped, DataLimits.HEADER_ROWS + 10);
    Trial best = best(file, sample, given.map(List::of).orElse(Delimiter.USUAL), fixed, wanted);
    if (best == null) {
      throw new DataError(
          input.name(),
          fixed
              ? "line " + (skipped + 1) + " holds no header"
              : sample.contains("\"") ? "no header can be read" : "the data file is empty",
          sample.contains("\"") ? "look for a quotation mark that is never closed" : "");
    }
    Delimiter delimiter = best.splitter().delimiter();
    int index = best.header().index();
    List<String> columns = decoded(best.cut().rows().get(index), file, encoding);
    if (given.isEmpty() && delimiter.character() != ',' && columns.size() > 1) {
      guesses.add(
          "The delimiter between fields was guessed (setting: delimiter "
              + delimiter.name()
              + ").");
    }
    long line = skipped + best.cut().lines().get(index);
    if (!fixed && index > 0) {
      guesses.add(
          "The lines above line "
              + line
              + " were skipped as titles (setting: header "
              + line
              + ").");
    }
    boolean ruled =
        index + 1 < best.rows().size()
            && String.join("", best.rows().get(index + 1)).matches("[-=:+]{3,}+");
    int last = ruled ? index + 1 : index;
    boolean rowNames = Boolean.parseBoolean(settings.get("row_names"));
    if (!settings.containsKey("row_names") && hasRowNames(best, last, sample)) {
      rowNames = true;
      guesses.add("The first field of each row was taken for its name (setting: row_names true).");
    }
    int shift = rowNames ? 1 : 0;
    return new Dialect(
        file,
        best.splitter(),
        skipped + best.cut().lines().get(last + 1),
        columns,
        rowNames,
        best.rows().stream()
            .skip(last + 1L)
            .filter(row -> Header.filled(row) > 0)
            .map(row -> row.subList(shift, row.size()))
            .toList(),
        guesses);
  }

  private static @Nullable Trial best(
      TextFile file,
      String sample,
      List<Delimiter> delimiters,
      boolean fixed,
      List<String> wanted) {
    Trial best = null;
    for (Delimiter delimiter : delimiters) {
      if (best != null && sample.indexOf(delimiter.gap() > 0 ? ' ' : delimiter.character()) < 0) {
        continue;
      }
      Splitter splitter = Splitter.of(delimiter, sample);
      Splitter.Cut cut = splitter.cut(file.input().name(), sample);
      List<List<String>> rows =
          cut.rows().stream().map(row -> decoded(row, file, new Encoding(null))).toList();
      Header header = Header.find(rows, fixed ? 1 : DataLimits.HEADER_ROWS, wanted).orElse(null);
      if (header != null && (best == null || Header.MERIT.compare(header, best.header()) > 0)) {
        best = new Trial(splitter, cut, rows, header);
      }
    }
    return best;
  }

  private static List<String> decoded(List<String> row, TextFile file, Encoding encoding) {
    return row.stream()
        .map(field -> Spelling.clean(file.charset() == null ? encoding.decode(field) : field))
        .toList();
  }

  /**
   * R's write.table leaves the row names' column out of the header. An unquoted decimal comma, or a
   * label with a space, also makes rows one field too long. So names must be quoted, as R quotes
   * them, wherever either could be the cause.
   */
  private static boolean hasRowNames(Trial trial, int header, String sample) {
    int width = trial.header().names().size();
    List<List<String>> rows = Header.below(trial.rows(), header);
    Delimiter delimiter = trial.splitter().delimiter();
    return rows.stream().allMatch(row -> row.size() == width + 1 && !row.get(0).isEmpty())
        && rows.stream().anyMatch(row -> !row.get(width).isEmpty())
        && rows.stream().map(row -> row.get(0)).distinct().count() == rows.size()
        && (sample.contains("\n\"" + rows.get(0).get(0) + "\"")
            || (delimiter.gap() > 0
                ? rows.stream().allMatch(row -> row.get(0).matches("[0-9]+")) && !hasTwoWords(rows)
                : delimiter.character() != ','));
  }

  private static boolean hasTwoWords(List<List<String>> rows) {
    Predicate<String> isWord =
        field -> !Spelling.isMissing(field) && Double.isNaN(Spelling.number(field));
    return rows.stream()
        .allMatch(
            row ->
                IntStream.range(1, row.size())
                    .anyMatch(i -> isWord.test(row.get(i - 1)) && isWord.test(row.get(i))));
  }
}
