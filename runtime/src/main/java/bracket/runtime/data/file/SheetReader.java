package bracket.runtime.data.file;

import bracket.runtime.table.DataLimits;
import bracket.runtime.table.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;

/** Streams a sheet's rows. A row or a cell that does not say where it is follows the one before. */
final class SheetReader implements AutoCloseable {
  private final Workbook book;
  private final XmlPart xml;
  private final MergedCells merged;
  private final List<SheetCell> cells = new ArrayList<>();
  private final int depth;
  private boolean ended;
  private int row;
  private boolean isHidden;

  SheetReader(Workbook book, Workbook.Sheet sheet, List<MergedCells.CellRange> ranges)
      throws IOException, XMLStreamException {
    this.book = book;
    merged = new MergedCells(ranges);
    xml = book.archive().open(sheet.part());
    // A chart's sheet has no data.
    ended = !xml.find("sheetData");
    depth = xml.depth();
  }

  /** Moves to the next row that has something of its own; false at the end. */
  boolean next() throws IOException, XMLStreamException {
    while (!ended && xml.nextWithin(depth)) {
      if (xml.is("row") && readRow()) {
        return true;
      }
    }
    ended = true;
    return false;
  }

  private boolean readRow() throws IOException, XMLStreamException {
    String number = xml.attribute("r");
    row = number == null ? row + 1 : Integer.parseInt(number);
    isHidden = xml.flag("hidden");
    cells.clear();
    boolean isFilled = false;
    int column = -1;
    for (int parent = xml.depth(); xml.nextWithin(parent); ) {
      if (xml.is("c")) {
        String reference = xml.attribute("r");
        if (number == null && reference != null) {
          row = rowOf(reference);
        }
        column = reference == null ? column + 1 : columnOf(reference);
        if (column >= DataLimits.COLUMNS) {
          throw new IOException("more columns than a sheet can have");
        }
        SheetCell cell = readCell();
        if (!cell.isEmpty() || cell.isFormula()) {
          while (cells.size() <= column) {
            cells.add(SheetCell.EMPTY);
          }
          cells.set(column, cell);
          isFilled = true;
        }
      }
    }
    merged.moveTo(row, cells);
    return isFilled;
  }

  /** The column, counted from zero, of a reference such as AB12. */
  static int columnOf(String reference) throws IOException {
    int column = 0;
    for (int i = 0; i < reference.length() && i < 4 && reference.charAt(i) >= 'A'; i++) {
      column = 26 * column + (Character.toUpperCase(reference.charAt(i)) - 'A' + 1);
    }
    if (column == 0) {
      throw new IOException("a cell's reference has no column");
    }
    return column - 1;
  }

  static int rowOf(String reference) {
    int start = 0;
    while (start < reference.length() && reference.charAt(start) >= 'A') {
      start++;
    }
    return Integer.parseInt(reference.substring(start));
  }

  private SheetCell readCell() throws IOException, XMLStreamException {
    String type = xml.attribute("t", "n");
    String style = xml.attribute("s", "");
    String value = "";
    boolean isFormula = false;
    for (int parent = xml.depth(); xml.nextWithin(parent); ) {
      if (xml.is("v")) {
        value = XmlPart.unescaped(xml.text().strip());
      } else if (xml.is("is")) {
        value = xml.richText();
        type = "inlineStr";
      } else {
        isFormula |= xml.is("f");
      }
    }
    if (value.isEmpty() && !type.equals("e")) {
      return new SheetCell(Double.NaN, "", null, isFormula);
    }
    if (type.equals("n") || type.equals("d")) {
      return numeric(value, type, style.isEmpty() ? 0 : Integer.parseInt(style), isFormula);
    }
    String text =
        switch (type) {
          case "s" -> book.string(Integer.parseInt(value));
          case "b" -> value.equals("1") || value.equalsIgnoreCase("true") ? "TRUE" : "FALSE";
          case "e" -> value.isEmpty() ? "#VALUE!" : value;
          case "str", "inlineStr" -> Spelling.clean(value);
          default -> throw new IOException("a cell has an unknown type");
        };
    return new SheetCell(Double.NaN, text, null, isFormula);
  }

  private SheetCell numeric(String value, String type, int style, boolean isFormula) {
    WorkbookDates dates = book.dates();
    if (type.equals("d")) {
      // As text, the date may lie before the first day that has a number.
      return new SheetCell(dates.serial(value), value.contains("-") ? value : "", null, isFormula);
    }
    double number = Double.parseDouble(value) + 0.0;
    return Double.isFinite(number)
        ? new SheetCell(number, "", book.isDateStyle(style) ? dates : null, isFormula)
        : new SheetCell(Double.NaN, value, null, isFormula);
  }

  int row() {
    return row;
  }

  boolean isHidden() {
    return isHidden;
  }

  /** The row's own cells, up to the last that holds something. */
  List<SheetCell> cells() {
    return cells;
  }

  SheetCell own(int column) {
    return column < cells.size() ? cells.get(column) : SheetCell.EMPTY;
  }

  SheetCell shown(int column) {
    return own(column).isEmpty() && !own(column).isFormula()
        ? merged.at(column, true)
        : own(column);
  }

  /** The row as a header reads it: a title that is merged across columns names only the first. */
  List<String> headings() {
    return IntStream.range(0, Math.max(cells.size(), merged.width()))
        .mapToObj(c -> (own(c).isEmpty() ? merged.at(c, false) : own(c)).text())
        .toList();
  }

  @Override
  public void close() throws IOException {
    xml.close();
  }
}
