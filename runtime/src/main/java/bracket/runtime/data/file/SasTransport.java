package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** A SAS transport file of version 5 or 8: headers and rows, each padded to cards of 80 bytes. */
final class SasTransport implements SasRecords {
  static final String HEADER = "HEADER RECORD*******";
  private static final int CARD = 80;

  private final Cursor in;
  private final List<SasColumn> columns = new ArrayList<>();
  private int rowLength;
  private long left;
  private byte[] row = new byte[0];

  SasTransport(BinaryFile file) throws IOException {
    in = file.cursor();
    in.order(ByteOrder.BIG_ENDIAN);
    String last;
    try {
      last = readHeaders();
    } catch (EOFException e) {
      throw BinaryFile.truncated(in, "among the variables");
    }
    long start = in.position();
    refuseSecondMember(file);
    left = countRows(start);
    // Version 8 may state the number of rows. Zeros there state nothing.
    String stated = last.substring(48);
    if (stated.matches(" +[0-9]{1,15} *")) {
      long rows = Long.parseLong(stated.trim());
      if (rows > (in.position() + in.remaining() - start) / rowLength) {
        throw BinaryFile.truncated(in, "too soon for its " + rows + " rows");
      }
      left = Math.max(left, rows);
    }
    in.seek(start);
  }

  /** Reads up to the rows, and gives the last card before them. */
  private String readHeaders() throws IOException {
    boolean hasLongNames = header("LIB").startsWith("LIBV8", HEADER.length());
    in.skip(2 * CARD);
    int length = count(header("MEMB"), 74, 78);
    header("DSC");
    in.skip(2 * CARD);
    int count = count(header("NAM"), 48, 58);
    if ((length != 136 && length != 140) || count == 0 || count > DataLimits.COLUMNS) {
      throw new Damaged(in, "the list of variables is malformed");
    }
    for (int i = 0; i < count; i++) {
      long next = in.position() + length;
      readColumn(hasLongNames);
      in.seek(next);
    }
    if (rowLength == 0) {
      throw new Damaged(in, "the rows are empty");
    }
    in.skip(Math.floorMod(-in.position(), CARD));
    String card = text(CARD);
    // Long labels of variables may come first.
    while (!card.startsWith(HEADER + "OBS")) {
      card = text(CARD);
    }
    return card;
  }

  private String text(int length) throws IOException {
    return new String(in.bytes(length), StandardCharsets.ISO_8859_1);
  }

  private String header(String kind) throws IOException {
    String card = text(CARD);
    if (!card.startsWith(HEADER + kind)) {
      throw new Damaged(in, "a header is missing");
    }
    return card;
  }

  private int count(String card, int from, int to) throws Damaged {
    String digits = card.substring(from, to).trim();
    if (!digits.matches("0*[0-9]{1,6}")) {
      throw new Damaged(in, "a header lacks its number");
    }
    return Integer.parseInt(digits);
  }

  private void readColumn(boolean hasLongNames) throws IOException {
    long type = in.unsigned(2);
    in.skip(2);
    int width = (int) in.unsigned(2);
    in.skip(2);
    String name = text(8).trim();
    in.skip(40);
    SasColumn.Unit unit = SasColumn.Unit.of(text(8));
    in.skip(24);
    String longName = hasLongNames ? text(32).trim() : "";
    SasColumn column =
        new SasColumn(longName.isEmpty() ? name : longName, rowLength, width, type == 2, unit);
    if ((type != 1 && type != 2) || !column.fits(DataLimits.TEXT_BYTES)) {
      throw new Damaged(in, "a variable's record is malformed");
    }
    columns.add(column);
    rowLength += width;
  }

  /** Nothing but its header tells where the next data set starts, so every card is looked at. */
  private void refuseSecondMember(BinaryFile file) throws IOException {
    if (in.remaining() % CARD != 0) {
      throw BinaryFile.truncated(in, "which is no multiple of " + CARD);
    }
    for (long card = in.position(); in.remaining() > 0; card += CARD) {
      if (in.unsigned(1) == 'H' && in.take(HEADER.substring(1) + "MEMB")) {
        throw new DataError(
            file.input().name(),
            "this SAS transport file holds more than one data set",
            "save the one that the plan needs in a file of its own");
      }
      in.seek(card + CARD);
    }
  }

  /** Blanks fill the last card, and may be as long as several short rows. */
  private long countRows(long start) throws IOException {
    long length = in.position() - start;
    int tail = (int) Math.min(length, CARD - 1);
    in.seek(in.position() - tail);
    byte[] bytes = in.bytes(tail);
    int blanks = 0;
    while (blanks < tail && bytes[tail - 1 - blanks] == ' ') {
      blanks++;
    }
    long rows = (length - blanks + rowLength - 1) / rowLength;
    if (rows * rowLength > length) {
      throw BinaryFile.truncated(in, "inside observation " + rows);
    }
    return rows;
  }

  @Override
  public List<SasColumn> columns() {
    return columns;
  }

  @Override
  public String encoding() {
    return "";
  }

  @Override
  public boolean next() throws IOException {
    if (left == 0) {
      return false;
    }
    left--;
    row = in.bytes(rowLength);
    return true;
  }

  @Override
  public byte[] row() {
    return row;
  }

  @Override
  public double number(SasColumn column) {
    return SasNumbers.ibm(row, column);
  }
}
