package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.MissingCodes;
import bracket.runtime.table.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of text or of a sheet without further headings and notes, and with totals marked. */
final class UnitRows implements Rows {
  private static final int LONGEST_NOTES = 100;
  private static final Pattern NOTE =
      Pattern.compile(
          "(?isu)(?:(?:data"
              + " )?sources?|notes?|footnotes?|legend|key|quellen?|anmerkung(?:en)?|hinweis|fuente|fonte|notas?|bron|источник|примечание|注|出典|资料来源|来源)"
              + " ?[:\uFF1A].*|[#*\u2020\u2021]+ ?\\p{L}+ .*");

  /** A row whose one field may be a note, held until it is known whether data follow it. */
  private record HeldRow(int column, String text, String place) {}

  private final GridRows rows;
  private final FirstRows first;
  private final WatchedFields watched;
  private final List<List<String>> headings;
  private final boolean hasSeveralColumns;
  private final Deque<HeldRow> held = new ArrayDeque<>();
  private final List<Long> headingLines = new ArrayList<>();
  private @Nullable HeldRow replayed;
  private @Nullable TotalRowDetector totals;
  private int nextHeading;
  private long given;
  private long repeats;
  private long firstRepeat;
  private boolean skippedNotes;

  UnitRows(GridRows rows, List<String> wanted) {
    this.rows = rows;
    first = new FirstRows(rows.columns(), rows.sample());
    watched = new WatchedFields(rows.columns(), wanted);
    headings = first.extraHeadings();
    hasSeveralColumns = Header.filled(rows.columns()) > 1;
  }

  @Override
  public List<String> columns() {
    return rows.columns();
  }

  @Override
  public boolean next() {
    given++;
    if (replayed != null) {
      // The held rows are replayed first, and then the file's current row.
      replayed = held.poll();
      return true;
    }
    while (rows.next()) {
      if (isHeader() || isHeading() || isNote()) {
        continue;
      }
      replayed = held.poll();
      return true;
    }
    skippedNotes |= !held.isEmpty();
    held.clear();
    return false;
  }

  private boolean isHeader() {
    if (!watched.mayBeHeader(rows)) {
      return false;
    }
    int[] columns = watched.columns();
    boolean overNumbers = IntStream.of(columns).anyMatch(first::holdsNumbers);
    if (holds(columns()) && (hasSeveralColumns || overNumbers)) {
      firstRepeat = repeats++ == 0 ? rows.line() : firstRepeat;
      nextHeading = 0;
      return true;
    }
    Set<String> names = columns().stream().map(Spelling::columnKey).collect(Collectors.toSet());
    List<String> fields =
        IntStream.of(columns).mapToObj(rows::ownText).map(Spelling::columnKey).distinct().toList();
    if (overNumbers
        && fields.size() == columns.length
        && !fields.contains("")
        && names.containsAll(fields)) {
      throw new DataError(
          rows.place(),
          "this row repeats the header, with the columns in another order",
          "if files were joined here, give them the same order of columns");
    }
    return false;
  }

  private boolean holds(List<String> row) {
    return IntStream.of(watched.columns())
        .allMatch(
            c ->
                Spelling.columnKey(rows.ownText(c))
                    .equals(c < row.size() ? Spelling.columnKey(row.get(c)) : ""));
  }

  /** Joined exports have their further headings below each header. */
  private boolean isHeading() {
    if (nextHeading == headings.size()) {
      return false;
    }
    boolean isFirst = headingLines.size() < headings.size();
    if (!isFirst && !holds(headings.get(nextHeading))) {
      nextHeading = headings.size();
      return false;
    }
    if (isFirst) {
      headingLines.add(rows.line());
    }
    nextHeading++;
    return true;
  }

  /**
   * A row that starts like "Note" or "Source" is a note anywhere. Other lone text is a note only
   * below the table.
   */
  private boolean isNote() {
    int filled = rows.filledCount();
    if (filled > 2 || filled == 0 || !hasSeveralColumns) {
      return false;
    }
    int column = rows.firstFilled();
    if (column < 0 || (filled == 2 && rows.letterHash(column) == 0)) {
      return false;
    }
    String text = rows.ownText(column);
    if ((filled == 1 || text.endsWith(":"))
        && NOTE.matcher(text).matches()
        && isNew(column, text)) {
      skippedNotes = true;
      return true;
    }
    if (filled > 1 || held.size() == LONGEST_NOTES || !mayBeNote(column, text)) {
      return false;
    }
    held.add(new HeldRow(column, text, rows.place()));
    return true;
  }

  /**
   * A data row may have only its arm or its name filled in, so such text must not pass for a note.
   */
  private boolean mayBeNote(int column, String text) {
    boolean isApart = rows.followsBlank() || !held.isEmpty();
    boolean isPhrase = text.contains(" ");
    return (isApart || isPhrase)
        && text.codePoints().anyMatch(Character::isLetter)
        && !Spelling.isMissing(text)
        && !MissingCodes.soundsMissing(text)
        && (first.holdsNumbers(column)
            ? Double.isNaN(column < columns().size() ? rows.peek(column) : Double.NaN)
            : isApart && isPhrase && isNew(column, text));
  }

  /** Allows one occurrence, since the row itself may be among the first rows. */
  private boolean isNew(int column, String text) {
    return first.count(column, text) < 2;
  }

  @Override
  public String text(int column) {
    return replayed == null
        ? rows.text(column)
        : column == replayed.column() ? replayed.text() : "";
  }

  @Override
  public double number(int column) {
    return replayed == null ? rows.number(column) : Double.NaN;
  }

  @Override
  public double peek(int column) {
    return replayed == null ? rows.peek(column) : Double.NaN;
  }

  @Override
  public @Nullable String totalLabel() {
    WatchedFields.LabelledField field = replayed == null ? watched.label(rows) : null;
    if (field == null) {
      return null;
    }
    if (totals == null) {
      totals = new TotalRowDetector(rows.again(), watched, first);
    }
    return totals.isTotal(field) ? field.text() : null;
  }

  @Override
  public long headerLine() {
    boolean hasNumber =
        IntStream.of(watched.columns()).anyMatch(c -> Double.isFinite(rows.peek(c)));
    return replayed == null && given == 1 && !hasNumber ? rows.line() : 0;
  }

  @Override
  public String place() {
    return replayed == null ? rows.place() : replayed.place();
  }

  @Override
  public List<String> guesses() {
    List<String> guesses = new ArrayList<>(rows.guesses());
    if (!headingLines.isEmpty()) {
      guesses.add(
          (headingLines.size() == 1
                  ? "Row " + headingLines.get(0) + " was skipped as a further header row"
                  : "Rows "
                      + headingLines.get(0)
                      + " and "
                      + headingLines.get(1)
                      + " were skipped as further header rows")
              + ", such as a survey's export has.");
    }
    if (repeats > 0) {
      guesses.add(
          "The header is repeated in row "
              + firstRepeat
              + (repeats == 1 ? ", which was" : " and " + (repeats - 1) + " more, which were")
              + " skipped.");
    }
    if (skippedNotes) {
      guesses.add("Rows that hold only a note were skipped.");
    }
    return guesses;
  }

  @Override
  public void close() {
    if (totals != null) {
      totals.close();
    }
    rows.close();
  }
}
