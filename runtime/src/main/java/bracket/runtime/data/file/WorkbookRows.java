package bracket.runtime.data.file;

import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import bracket.runtime.table.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;

/** The rows of one sheet of an Excel workbook. */
final class WorkbookRows implements GridRows {
  private static final int SAMPLE_CELLS = 300_000;

  private final Input input;
  private final Workbook book;
  private final Found table;
  private final Map<String, String> settings;
  private final Pass pass;
  private final SheetReader reader;
  private final DecimalMarkDetector marks;
  private final Set<String> guesses = new TreeSet<>();
  private int previous;

  /**
   * The first pass closes the workbook. One for {@link DecimalMarkDetector} sees only the text
   * cells.
   */
  private enum Pass {
    FIRST,
    AGAIN,
    TEXT_ONLY
  }

  /** A sheet's header, the number of the row that holds it, and the first rows below. */
  private record Found(
      Workbook.Sheet sheet,
      List<MergedCells.CellRange> merged,
      Header header,
      int row,
      List<List<String>> sample) {}

  private WorkbookRows(
      Input input, Workbook book, Found table, Map<String, String> settings, Pass pass) {
    this.input = input;
    this.book = book;
    this.table = table;
    this.settings = settings;
    this.pass = pass;
    reader = guarded(input, () -> new SheetReader(book, table.sheet(), table.merged()));
    marks =
        new DecimalMarkDetector(
            settings,
            '\t',
            table.header().names(),
            this::place,
            () -> new WorkbookRows(input, book, table, settings, Pass.TEXT_ONLY));
  }

  static GridRows open(Input input, Map<String, String> settings, List<String> wanted) {
    return guarded(
        input,
        () -> {
          WorkbookArchive archive = WorkbookArchive.of(input);
          try {
            Workbook book = new Workbook(archive);
            Found table = choose(input, book, settings, wanted);
            WorkbookRows rows = new WorkbookRows(input, book, table, settings, Pass.FIRST);
            if (!settings.containsKey("sheet") && book.sheets().size() > 1) {
              rows.guesses.add(
                  "One of several sheets was chosen (setting: sheet "
                      + Words.quote(table.sheet().name())
                      + ").");
            }
            if (table.header().index() > 0) {
              rows.guesses.add(
                  "The rows above row "
                      + table.row()
                      + " were skipped as titles (setting: header "
                      + table.row()
                      + ").");
            }
            return rows;
          } catch (IOException | XMLStreamException | RuntimeException e) {
            archive.close();
            throw e;
          }
        });
  }

  /** A faulty part shows as bad XML, as text that is no number, or as an index out of range. */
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
      Input input, Workbook book, Map<String, String> settings, List<String> wanted)
      throws IOException, XMLStreamException {
    String name = settings.get("sheet");
    List<Workbook.Sheet> all = book.sheets();
    List<Workbook.Sheet> sheets =
        all.stream()
            .filter(
                sheet ->
                    name == null
                        ? sheet.isVisible()
                        : Spelling.fold(sheet.name()).equals(Spelling.fold(name)))
            .toList();
    if (name != null && sheets.isEmpty()) {
      throw new DataError(
          input.name(),
          "there is no sheet named '" + name + "'",
          Suggestions.hint(name, all.stream().map(Workbook.Sheet::name).toList()));
    }
    List<Found> tables = new ArrayList<>();
    for (Workbook.Sheet sheet : sheets) {
      find(book, sheet, Integer.parseInt(settings.getOrDefault("header", "0")), wanted)
          .ifPresent(tables::add);
    }
    long distinct = wanted.stream().map(Spelling::columnKey).distinct().count();
    List<String> complete =
        tables.stream()
            .filter(table -> table.header().found() == distinct)
            .map(table -> table.sheet().name())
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

  private static Optional<Found> find(
      Workbook book, Workbook.Sheet sheet, int fixed, List<String> wanted)
      throws IOException, XMLStreamException {
    List<MergedCells.CellRange> merged = MergedCells.read(book.archive(), sheet.part());
    List<List<String>> rows = new ArrayList<>();
    List<Integer> numbers = new ArrayList<>();
    int width = 0;
    try (SheetReader reader = new SheetReader(book, sheet, merged)) {
      while (rows.size() < DataLimits.HEADER_ROWS
          && (long) width * rows.size() < SAMPLE_CELLS
          && reader.next()) {
        if (reader.row() >= fixed) {
          List<String> row = reader.headings();
          rows.add(row);
          numbers.add(reader.row());
          width = Math.max(width, row.size());
        }
      }
    }
    int widest = width;
    rows.replaceAll(
        row -> Stream.concat(row.stream(), Stream.generate(() -> "")).limit(widest).toList());
    return Header.find(rows, fixed > 0 ? 1 : rows.size(), wanted)
        .map(
            header ->
                new Found(
                    sheet,
                    merged,
                    header,
                    numbers.get(header.index()),
                    rows.subList(header.index() + 1, rows.size())));
  }

  @Override
  public List<String> columns() {
    return table.header().names();
  }

  @Override
  public boolean next() {
    do {
      previous = reader.row();
      if (!guarded(input, reader::next)) {
        return false;
      }
    } while (reader.row() <= table.row());
    if (reader.isHidden()) {
      guesses.add("Hidden rows were read like the others; leave rows out with 'where'.");
    }
    return true;
  }

  private SheetCell cell(int column) {
    SheetCell cell = reader.shown(column);
    // Some programs save a formula without a value just as one whose value is empty text.
    if (cell.isUncomputed()) {
      guesses.add(
          "Formulas in '"
              + columns().get(column)
              + "' have no saved value, and count as missing. If they should have one, save the"
              + " workbook again from a spreadsheet.");
    } else if (!cell.isEmpty() && reader.own(column).isEmpty()) {
      guesses.add(
          "In '"
              + columns().get(column)
              + "', a merged cell's value counts for all that it covers.");
    }
    return cell;
  }

  @Override
  public String text(int column) {
    SheetCell cell = cell(column);
    return pass == Pass.TEXT_ONLY && cell.isNumber() ? "" : cell.text();
  }

  @Override
  public double number(int column) {
    SheetCell cell = cell(column);
    return cell.isNumber() ? cell.number() : marks.number(column, cell.text());
  }

  @Override
  public double peek(int column) {
    SheetCell cell = reader.shown(column);
    return cell.isNumber() ? cell.number() : marks.peek(column, cell.text());
  }

  @Override
  public String ownText(int column) {
    return reader.own(column).text();
  }

  @Override
  public long letterHash(int column) {
    char[] text = reader.own(column).written().toCharArray();
    return GridRows.letterHash(text, 0, text.length);
  }

  @Override
  public int firstFilled() {
    int column = 0;
    while (column + 1 < reader.cells().size() && reader.own(column).isEmpty()) {
      column++;
    }
    return column;
  }

  @Override
  public int filledCount() {
    int count = 0;
    for (SheetCell cell : reader.cells()) {
      count += cell.isEmpty() ? 0 : 1;
    }
    return count;
  }

  @Override
  public boolean followsBlank() {
    return reader.row() > previous + 1;
  }

  @Override
  public List<List<String>> sample() {
    return table.sample();
  }

  @Override
  public GridRows again() {
    return new WorkbookRows(input, book, table, settings, Pass.AGAIN);
  }

  @Override
  public long line() {
    return Math.max(table.row(), reader.row());
  }

  @Override
  public String place() {
    return input.name() + ": sheet '" + table.sheet().name() + "', row " + line();
  }

  @Override
  public List<String> guesses() {
    return Stream.concat(guesses.stream(), marks.guesses().stream()).toList();
  }

  @Override
  public void close() {
    try {
      reader.close();
      if (pass == Pass.FIRST) {
        book.archive().close();
      }
    } catch (IOException e) {
      throw input.failure(e);
    }
  }
}
