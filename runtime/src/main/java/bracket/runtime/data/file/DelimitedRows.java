package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text. */
final class DelimitedRows implements GridRows {
  private final Input input;
  private final Dialect dialect;
  private final Encoding encoding;
  private final Map<String, String> settings;
  private final DecimalMarkDetector marks;
  private final DelimitedRecord record;
  private final CsvReader<DelimitedRecord> reader;
  private final Iterator<DelimitedRecord> records;
  private final int shift;
  private final int width;
  private final int named;
  private @Nullable DataError footnote;
  private @Nullable String swallowed;
  private boolean followsBlank;

  private DelimitedRows(
      Input input,
      Dialect dialect,
      Encoding encoding,
      Map<String, String> settings,
      List<String> wanted) {
    this.input = input;
    this.dialect = dialect;
    this.encoding = encoding;
    this.settings = settings;
    List<String> columns = dialect.columns();
    shift = dialect.rowNames() ? 1 : 0;
    width = columns.size() + shift;
    named =
        shift
            + IntStream.range(0, columns.size())
                .filter(c -> !columns.get(c).isEmpty())
                .max()
                .orElse(0)
            + 1;
    Set<String> keys = wanted.stream().map(Spelling::columnKey).collect(Collectors.toSet());
    boolean[] kept = new boolean[width];
    for (int field = 0; field < width; field++) {
      kept[field] =
          field < LEADING + shift
              || keys.isEmpty()
              || keys.contains(Spelling.columnKey(columns.get(field - shift)));
    }
    record =
        new DelimitedRecord(
            input.name(), dialect.firstLine(), dialect.splitter().delimiter().character(), kept);
    marks =
        new DecimalMarkDetector(
            settings,
            dialect.splitter().delimiter().character(),
            columns,
            this::place,
            this::again);
    try {
      reader = dialect.splitter().records(dialect.file().open(dialect.firstLine() - 1), record);
    } catch (IOException e) {
      throw input.failure(e);
    }
    records = reader.iterator();
  }

  static GridRows open(Input input, Map<String, String> settings, List<String> wanted) {
    Encoding encoding = new Encoding(null);
    return new DelimitedRows(
        input, Dialect.of(input, settings, wanted, encoding), encoding, settings, wanted);
  }

  @Override
  public List<String> columns() {
    return dialect.columns();
  }

  @Override
  public boolean next() {
    followsBlank = false;
    while (advance()) {
      if (record.filled() == 0) {
        followsBlank = true;
        continue;
      }
      if (record.count() >= named && record.filled() <= width) {
        if (footnote != null) {
          throw footnote;
        }
        if (swallowed == null && record.breaks() > 0) {
          swallowed = swallowed();
        }
        return true;
      }
      // Notes may follow the table, but one among its rows may be a broken row.
      if (record.count() > 1 || !isNote(record.raw(0).strip())) {
        throw ragged();
      }
      footnote = footnote == null ? ragged() : footnote;
    }
    return false;
  }

  /** Two stray quotation marks in one column make a single, valid field of the rows between. */
  private @Nullable String swallowed() {
    return named < 2 || record.delimiters() < record.breaks() * (named - 1L)
        ? null
        : "Lines "
            + record.line()
            + " to "
            + (record.line() + record.breaks())
            + " were read as one row, because quotation marks enclose them. They look like several"
            + " rows: if they are, remove the stray marks.";
  }

  private static boolean isNote(String text) {
    return Stream.of("#", "*", "```").anyMatch(text::startsWith)
        || (!text.matches("(?s).*[,;|\\t].*") && (text.contains(": ") || text.endsWith(" rows)")));
  }

  private DataError ragged() {
    int count = record.count();
    return new DataError(
        place(),
        "this row has "
            + count
            + (count == 1 ? " field" : " fields")
            + ", but the header has "
            + width,
        count < width
            ? "the file may be truncated, or a field left out; the delimiter is "
                + dialect.splitter().delimiter().name()
            : "put quotes around a field that holds the delimiter ("
                + dialect.splitter().delimiter().name()
                + "); if rows start with names that the header lacks, add: row_names true");
  }

  private boolean advance() {
    try {
      return records.hasNext() && records.next() != null;
    } catch (UncheckedIOException e) {
      throw dialect.file().failure(Objects.requireNonNull(e.getCause()));
    } catch (CsvParseException e) {
      if (e.getCause() instanceof DataError error) {
        throw error;
      }
      throw (e + " " + e.getCause()).contains("buffer size")
          ? record.tooLong()
          : new DataError(
              place(),
              "a quotation mark in this row is never closed, or text follows its closing",
              "within a quoted field, a quotation mark is written twice");
    }
  }

  @Override
  public String text(int column) {
    return text(column, encoding);
  }

  /**
   * Uses a throwaway decoder, so that a column the plan does not read adds no guess about the
   * encoding.
   */
  @Override
  public String ownText(int column) {
    return text(column, new Encoding(null));
  }

  private String text(int column, Encoding decoder) {
    if (column + shift >= record.count()) {
      return "";
    }
    String raw = record.raw(column + shift);
    String text = Spelling.clean(dialect.file().charset() == null ? decoder.decode(raw) : raw);
    // Unquotes a field with spaces before its quotation mark, which the dialect's sample did not
    // show.
    return raw.startsWith(" ") && text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
        ? Spelling.clean(text.substring(1, text.length() - 1))
        : text;
  }

  @Override
  public double number(int column) {
    double quick = quick(column);
    return Double.isNaN(quick) ? marks.number(column, text(column)) : quick;
  }

  @Override
  public double peek(int column) {
    double quick = quick(column);
    return Double.isNaN(quick) ? marks.peek(column, ownText(column)) : quick;
  }

  private double quick(int column) {
    int field = column + shift;
    return field >= record.count()
        ? Double.NaN
        : marks.quick(column, record.characters(), record.start(field), record.end(field));
  }

  @Override
  public long letterHash(int column) {
    int field = column + shift;
    return field >= record.count()
        ? 0
        : GridRows.letterHash(record.characters(), record.start(field), record.end(field));
  }

  @Override
  public int firstFilled() {
    return record.firstFilled() - shift;
  }

  @Override
  public int filledCount() {
    return record.filledCount();
  }

  @Override
  public boolean followsBlank() {
    return followsBlank;
  }

  @Override
  public List<List<String>> sample() {
    return dialect.sample();
  }

  @Override
  public GridRows again() {
    return new DelimitedRows(input, dialect, new Encoding(null), settings, List.of());
  }

  @Override
  public long line() {
    return record.line();
  }

  @Override
  public String place() {
    return record.place();
  }

  @Override
  public List<String> guesses() {
    return Stream.of(
            dialect.guesses(),
            encoding.guesses(),
            marks.guesses(),
            Stream.ofNullable(swallowed).toList(),
            footnote == null ? List.<String>of() : List.of("Notes below the table were skipped."))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw input.failure(e);
    }
  }
}
