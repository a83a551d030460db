package bracket.runtime.data.file;

import bracket.compiler.model.Delimiter;
import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cuts text into records and fields.
 *
 * @param padded whether spaces stand between delimiters and quotation marks, which takes the
 *     library's slower parser
 */
record Splitter(Delimiter delimiter, boolean padded) {
  private static final int SAMPLE_FIELDS = 300_000;
  private static final int FAULTY_LINES = 20;

  /** A sample's rows, and the line on which each starts, counted from one; last comes the end. */
  record Cut(List<List<String>> rows, List<Long> lines) {}

  static Splitter of(Delimiter delimiter, String sample) {
    char mark = delimiter.character();
    return new Splitter(
        delimiter,
        Stream.of(mark + " ", "\" ").anyMatch(sample::contains)
            && sample.contains("\"")
            && Pattern.compile("(?m)(?:^|\\" + mark + ") ++\"|\" ++(?:$|\\" + mark + ")")
                .matcher(sample)
                .find());
  }

  CsvReader<DelimitedRecord> records(Reader in, DelimitedRecord handler) {
    return CsvReader.builder()
        .fieldSeparator(delimiter.character())
        .skipEmptyLines(false)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .trimWhitespacesAroundQuotes(padded)
        .allowUnclosedQuote(false)
        .maxBufferSize(2 * DataLimits.FIELD_LENGTH)
        .build(handler, delimiter.gap() == 0 ? in : new AlignedReader(in, delimiter.gap()));
  }

  /** A line with stray quotation marks, as a title may have, is passed over as if it were empty. */
  Cut cut(String name, String sample) {
    Cut cut = new Cut(new ArrayList<>(), new ArrayList<>());
    List<String> lines = sample.lines().toList();
    long next = 1;
    int fields = 0;
    for (int faults = 0; faults < FAULTY_LINES && next <= lines.size(); faults++) {
      DelimitedRecord handler = new DelimitedRecord(name, next, delimiter.character(), null);
      String rest = String.join("\n", lines.subList((int) next - 1, lines.size()));
      try {
        for (DelimitedRecord record : records(new StringReader(rest), handler)) {
          cut.lines.add(record.line());
          if (fields > SAMPLE_FIELDS) {
            return cut;
          }
          fields += record.count();
          cut.rows.add(IntStream.range(0, record.count()).mapToObj(record::raw).toList());
        }
        next = lines.size() + 1L;
      } catch (CsvParseException e) {
        if (e.getCause() instanceof DataError error && cut.rows.isEmpty()) {
          throw error;
        }
        cut.lines.add(Math.max(next, handler.line()));
        cut.rows.add(List.of());
        next = Math.max(next, handler.line()) + 1;
      }
    }
    cut.lines.add(next);
    return cut;
  }
}
