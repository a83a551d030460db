package bracket.runtime.data.file;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.stream.XMLStreamException;

/** A sheet's merged ranges, whose value is stored in their first cell alone. */
final class MergedCells {
  /** Rows count from one and columns from zero; both ends belong to the range. */
  record CellRange(int top, int left, int bottom, int right) {}

  private record Filled(CellRange range, SheetCell value) {}

  private final List<CellRange> ranges;

  /** The ranges that reach the current row, by their first column, since they never overlap. */
  private final TreeMap<Integer, Filled> open = new TreeMap<>();

  private int next;

  MergedCells(List<CellRange> ranges) {
    this.ranges = ranges;
  }

  /** The list of merged ranges comes after the rows in the XML, so it needs a separate pass. */
  static List<CellRange> read(WorkbookArchive archive, String part)
      throws IOException, XMLStreamException {
    List<CellRange> ranges = new ArrayList<>();
    if (archive.mayMergeCells(part)) {
      try (XmlPart xml = archive.open(part)) {
        while (xml.find("mergeCell")) {
          String[] ends = xml.attribute("ref", "").replace("$", "").split(":", -1);
          String last = ends[ends.length - 1];
          ranges.add(
              new CellRange(
                  SheetReader.rowOf(ends[0]),
                  SheetReader.columnOf(ends[0]),
                  SheetReader.rowOf(last),
                  SheetReader.columnOf(last)));
        }
      }
    }
    ranges.sort(Comparator.comparingInt(CellRange::top));
    return ranges;
  }

  /** Rows come in rising order. */
  void moveTo(int number, List<SheetCell> cells) {
    open.values().removeIf(filled -> filled.range().bottom() < number);
    for (; next < ranges.size() && ranges.get(next).top() <= number; next++) {
      CellRange range = ranges.get(next);
      if (range.top() == number && range.left() < cells.size()) {
        open.put(range.left(), new Filled(range, cells.get(range.left())));
      }
    }
  }

  /** The value of the range over a column; with {@code across}, also beyond its first column. */
  SheetCell at(int column, boolean across) {
    Map.Entry<Integer, Filled> entry = open.floorEntry(column);
    if (entry == null) {
      return SheetCell.EMPTY;
    }
    CellRange range = entry.getValue().range();
    return column <= (across ? range.right() : range.left())
        ? entry.getValue().value()
        : SheetCell.EMPTY;
  }

  /** How many columns there are up to the last in which an open range starts. */
  int width() {
    return open.isEmpty() ? 0 : open.lastKey() + 1;
  }
}
