package bracket.runtime.data.file;

import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import bracket.runtime.data.DataError;
import bracket.runtime.data.DataLimits;
import bracket.runtime.data.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an Excel workbook. */
final class WorkbookRows implements Rows {
  private static final int SAMPLE_CELLS = 300_000;

  private final Input input;
  private final Found table;
  private final @Nullable ReadableWorkbook owned;
  private final Stream<Row> stream;
  private final Iterator<Row> rows;
  private final Marks marks;
  private final Set<String> guesses = new TreeSet<>();
  private @Nullable Row row;

  /** A sheet's header, and the number of the row that holds it. */
  private record Found(Sheet sheet, Header header, int row, boolean belowTitles) {}

  /** Without a workbook to close, these rows serve {@link Marks}, which wants only text cells. */
  private WorkbookRows(
      Input input, Found table, Map<String, String> settings, @Nullable ReadableWorkbook owned) {
    this.input = input;
    this.table = table;
    this.owned = owned;
    stream = guarded(input, table.sheet()::openStream);
    rows = stream.iterator();
    marks =
        new Marks(
            settings,
            '\t',
            table.header().names(),
            this::place,
            () -> new WorkbookRows(input, table, settings, null));
  }

  static Rows open(Input input, Map<String, String> settings, List<String> wanted) {
    return guarded(
        input,
        () -> {
          WorkbookArchive.check(input);
          ReadableWorkbook book =
              new ReadableWorkbook(input.file().toFile(), new ReadingOptions(true, true));
          try {
            Found table = choose(input, book, settings, wanted);
            WorkbookRows rows = new WorkbookRows(input, table, settings, book);
            if (!settings.containsKey("sheet") && book.getSheets().count() > 1) {
              rows.guesses.add(
                  "One of several sheets was chosen (setting: sheet "
                      + Words.quote(table.sheet().getName())
                      + ").");
            }
            if (table.belowTitles()) {
              rows.guesses.add(
                  "The rows above row "
                      + table.row()
                      + " were skipped as titles (setting: header "
                      + table.row()
                      + ").");
            }
            return rows;
          } catch (IOException | RuntimeException e) {
            book.close();
            throw e;
          }
        });
  }

  /** The library tells of a faulty workbook by any exception, or by allocating what it claims. */
  private static <T> T guarded(Input input, Callable<T> action) {
    try {
      return action.call();
    } catch (DataError e) {
      throw e;
    } catch (Exception | OutOfMemoryError e) {
      throw new DataError(
          input.name(),
          "this workbook is damaged"
              + (e instanceof OutOfMemoryError ? ", or too large for Java's memory" : ""),
          "open it in a spreadsheet and save it again, as .xlsx or as CSV");
    }
  }

  private static Found choose(
      Input input, ReadableWorkbook book, Map<String, String> settings, List<String> wanted)
      throws IOException {
    String name = settings.get("sheet");
    List<Sheet> all = book.getSheets().toList();
    List<Sheet> sheets =
        all.stream()
            .filter(
                sheet ->
                    name == null
                        ? sheet.getVisibility() == SheetVisibility.VISIBLE
                        : Spelling.fold(sheet.getName()).equals(Spelling.fold(name)))
            .toList();
    if (name != null && sheets.isEmpty()) {
      throw new DataError(
          input.name(),
          "there is no sheet named '" + name + "'",
          Suggestions.hint(name, all.stream().map(Sheet::getName).toList()));
    }
    List<Found> tables = new ArrayList<>();
    for (Sheet sheet : sheets) {
      find(sheet, Integer.parseInt(settings.getOrDefault("header", "0")), wanted)
          .ifPresent(tables::add);
    }
    long distinct = wanted.stream().map(Spelling::columnKey).distinct().count();
    List<String> complete =
        tables.stream()
            .filter(table -> table.header().found() == distinct)
            .map(table -> table.sheet().getName())
            .toList();
    if (complete.size() > 1 && !wanted.isEmpty()) {
      throw new DataError(
          input.name(),
          "the sheets " + Suggestions.quoted(complete) + " all have the columns wanted",
          "say which in the data block, for example: sheet " + Words.quote(complete.get(0)));
    }
    return tables.stream()
        .max(Comparator.comparing(Found::header, Header.MERIT))
        .orElseThrow(
            () ->
                new DataError(
                    input.name(),
                    name == null ? "the workbook is empty" : "the sheet '" + name + "' is empty",
                    ""));
  }

  private static Optional<Found> find(Sheet sheet, int fixed, List<String> wanted)
      throws IOException {
    List<List<String>> rows = new ArrayList<>();
    List<Integer> numbers = new ArrayList<>();
    int width = 0;
    try (Stream<Row> stream = sheet.openStream()) {
      Iterator<Row> all = stream.iterator();
      while (rows.size() < DataLimits.HEADER_ROWS
          && (long) width * rows.size() < SAMPLE_CELLS
          && all.hasNext()) {
        Row row = all.next();
        if (row.getCellCount() > DataLimits.COLUMNS) {
          throw new IOException("more columns than a sheet can have");
        }
        if (row.getRowNum() >= fixed && !SheetCells.isBlank(row)) {
          rows.add(SheetCells.texts(row));
          numbers.add(row.getRowNum());
          width = Math.max(width, row.getCellCount());
        }
      }
    }
    int widest = width;
    rows.replaceAll(
        row -> Stream.concat(row.stream(), Stream.generate(() -> "")).limit(widest).toList());
    return Header.find(rows, fixed > 0 ? 1 : rows.size(), wanted)
        .map(header -> new Found(sheet, header, numbers.get(header.index()), header.index() > 0));
  }

  @Override
  public List<String> columns() {
    return table.header().names();
  }

  @Override
  public boolean next() {
    return guarded(
        input,
        () -> {
          while (rows.hasNext()) {
            row = rows.next();
            if (row.getRowNum() > table.row() && !SheetCells.isBlank(row)) {
              if (row.isHidden()) {
                guesses.add("Hidden rows were read like the others; leave rows out with 'where'.");
              }
              return true;
            }
          }
          return false;
        });
  }

  private @Nullable Cell cell(int column) {
    Cell cell = SheetCells.at(Objects.requireNonNull(row), column);
    // The library shows a formula whose value is empty text just as one that has no value.
    if (SheetCells.isUncomputed(cell)) {
      guesses.add(
          "Formulas in '"
              + columns().get(column)
              + "' have no saved value, and count as missing. If they should have one, save the"
              + " workbook again from a spreadsheet.");
    }
    return cell;
  }

  @Override
  public String text(int column) {
    Cell cell = cell(column);
    return owned == null && !Double.isNaN(SheetCells.number(cell))
        ? ""
        : guarded(input, () -> SheetCells.text(cell));
  }

  @Override
  public double number(int column) {
    double number = SheetCells.number(cell(column));
    return Double.isNaN(number) ? marks.number(column, text(column)) : number;
  }

  @Override
  public boolean isTotal() {
    Cell first = SheetCells.at(Objects.requireNonNull(row), 0);
    if (first == null || first.getValue() == null) {
      first = SheetCells.at(row, 1);
    }
    return first != null && first.getValue() instanceof String text && Header.isTotal(text);
  }

  @Override
  public String place() {
    return input.name()
        + ": sheet '"
        + table.sheet().getName()
        + "', row "
        + (row == null ? table.row() : row.getRowNum());
  }

  @Override
  public List<String> guesses() {
    return Stream.concat(guesses.stream(), marks.guesses().stream()).toList();
  }

  @Override
  public void close() {
    stream.close();
    try {
      if (owned != null) {
        owned.close();
      }
    } catch (IOException e) {
      throw input.failure(e);
    }
  }
}
