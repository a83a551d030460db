package bracket.runtime.data.file;

import bracket.runtime.data.Spelling;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** What a workbook's cells hold. A formula counts as the value that was saved with it. */
final class SheetCells {
  private static final Pattern NOT_A_CODE = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");
  private static final Pattern DATE_CODE = Pattern.compile("(?i)yy|d");

  private SheetCells() {}

  static @Nullable Cell at(Row row, int column) {
    return column < row.getCellCount() ? row.getCell(column) : null;
  }

  static List<String> texts(Row row) {
    return IntStream.range(0, row.getCellCount())
        .mapToObj(column -> text(at(row, column)))
        .toList();
  }

  static boolean isBlank(Row row) {
    return row.stream()
        .allMatch(
            cell ->
                cell == null
                    || (Double.isNaN(number(cell))
                        && text(cell).isEmpty()
                        && cell.getFormula() == null));
  }

  /** A program that writes formulas often leaves their values for a spreadsheet to work out. */
  static boolean isUncomputed(@Nullable Cell cell) {
    return cell != null
        && cell.getFormula() != null
        && cell.getType() != CellType.ERROR
        && (cell.getValue() == null || cell.getValue().equals(""));
  }

  /** The value of a numeric cell; NaN for any other. */
  static double number(@Nullable Cell cell) {
    return cell != null && cell.getValue() instanceof BigDecimal number
        ? number.doubleValue() + 0.0
        : Double.NaN;
  }

  static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    double number = number(cell);
    if (!Double.isNaN(number)) {
      return number >= 1 && number < 1e6 && isDate(cell) ? date(cell) : Spelling.of(number);
    }
    if (cell.getType() == CellType.ERROR) {
      return Objects.requireNonNullElse(cell.getRawValue(), "#VALUE!");
    }
    if (cell.getValue() instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    return cell.getValue() == null ? "" : Spelling.clean(cell.getValue().toString());
  }

  private static boolean isDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    String format = cell.getDataFormatString();
    return (id != null && ((id >= 14 && id <= 17) || id == 22))
        || (format != null && DATE_CODE.matcher(NOT_A_CODE.matcher(format).replaceAll("")).find());
  }

  private static String date(Cell cell) {
    LocalDateTime time = cell.asDate();
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }
}
