package bracket.runtime.data.file;

import bracket.runtime.table.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * What a workbook's cell holds. A formula counts as the value that was saved with it.
 *
 * @param number NaN unless it holds a number or a date
 * @param written its text, where that is not made from the number
 * @param dates the date system, if the number is shown as a date
 */
record SheetCell(double number, String written, @Nullable WorkbookDates dates, boolean isFormula) {
  static final SheetCell EMPTY = new SheetCell(Double.NaN, "", null, false);

  boolean isNumber() {
    return !Double.isNaN(number);
  }

  boolean isEmpty() {
    return !isNumber() && written.isEmpty();
  }

  /** A program that writes formulas often leaves their values for a spreadsheet to work out. */
  boolean isUncomputed() {
    return isFormula && isEmpty();
  }

  String text() {
    if (!isNumber() || !written.isEmpty()) {
      return written;
    }
    return dates != null && dates.isDay(number) ? dates.text(number) : Spelling.of(number);
  }
}
