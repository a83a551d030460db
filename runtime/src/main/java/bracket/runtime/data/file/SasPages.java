package bracket.runtime.data.file;

import java.io.IOException;
import java.util.List;

/**
 * Finds the rows in the pages of a .sas7bdat file. The format is not published, so the rows that
 * are found must be as many as the file states, or none is used.
 */
final class SasPages implements SasRecords {
  private final Cursor in;
  private final SasHeader header;
  private final SasLayout layout;
  private final List<SasColumn> columns;
  private byte[] row;
  private SasPage page;
  private long pageIndex;
  private long rowsStart;

  /** The next of the page's subheaders and then of its plain rows. */
  private int block;

  private long found;

  SasPages(BinaryFile file) throws IOException {
    Cursor start = file.cursor();
    header = SasHeader.read(start);
    in = start.fork(header.pageSize());
    layout = new SasLayout(in, header.word());
    for (long index = 0; index < header.pages(); index++) {
      SasPage each = SasPage.read(in, header, index);
      for (int i = 0; i < each.subheaders(); i++) {
        SasPage.Subheader subheader = each.subheader(in, i);
        if (!subheader.isVoid() && !layout.isRow(each, subheader)) {
          layout.read(subheader);
        }
      }
    }
    columns = layout.columns();
    row = new byte[layout.rowLength];
    page = SasPage.read(in, header, 0);
    findRows();
  }

  /** SAS starts plain rows at a multiple of eight bytes. Stat/Transfer does not always. */
  private void findRows() throws IOException {
    rowsStart = page.afterPointers();
    if (page.rows() > 0
        && (rowsStart - page.start()) % 8 != 0
        && (!header.isForeign() || isPadded())) {
      rowsStart += 4;
    }
    if (rowsEnd() > page.end()) {
      throw new Damaged(in, "page " + (pageIndex + 1) + " has more rows than fit");
    }
  }

  /**
   * A whole number starts with zeros as padding does. Read four bytes off, though, it is often
   * absurdly small; and padded rows reach into bytes that would otherwise be unused.
   */
  private boolean isPadded() throws IOException {
    in.seek(rowsStart);
    if (rowsEnd() + 4 > page.end() || !(in.take("\0\0\0\0") || in.take("    "))) {
      return false;
    }
    boolean fitsPadded = isPlausible(rowsStart + 4);
    if (fitsPadded != isPlausible(rowsStart)) {
      return fitsPadded;
    }
    in.seek(rowsEnd());
    if (in.unsigned(4) == 0) {
      throw new Damaged(in, "the start of the rows on page " + (pageIndex + 1) + " is unclear");
    }
    return true;
  }

  private boolean isPlausible(long start) throws IOException {
    in.seek(start);
    for (int i = 0; i < page.rows(); i++) {
      row = in.bytes(row.length);
      for (SasColumn column : columns) {
        double size = column.isText() ? 0 : Math.abs(number(column));
        if (size > 0 && size < Double.MIN_NORMAL) {
          return false;
        }
      }
    }
    return true;
  }

  private long rowsEnd() {
    return rowsStart + (long) page.rows() * row.length;
  }

  @Override
  public boolean next() throws IOException {
    while (true) {
      if (block < page.subheaders() + page.rows()) {
        int index = block++;
        if (index < page.subheaders() ? readSubheader(index) : readPlain(index)) {
          found++;
          return true;
        }
      } else if (pageIndex + 1 < header.pages()) {
        page = SasPage.read(in, header, ++pageIndex);
        block = 0;
        findRows();
      } else if (found == layout.rows) {
        return false;
      } else {
        throw new Damaged(in, "it states " + layout.rows + " rows, but " + found + " were found");
      }
    }
  }

  private boolean readSubheader(int index) throws IOException {
    SasPage.Subheader subheader = page.subheader(in, index);
    if (!layout.isRow(page, subheader)) {
      return false;
    }
    in.seek(subheader.start());
    byte[] bytes = in.bytes(subheader.length());
    if (!subheader.isPacked()) {
      row = bytes;
    } else if (layout.compression == null || !layout.compression.unpack(bytes, row)) {
      throw new Damaged(in, "a compressed row cannot be unpacked");
    }
    return true;
  }

  private boolean readPlain(int index) throws IOException {
    int number = index - page.subheaders();
    if (page.isDeleted(in, rowsEnd(), number)) {
      return false;
    }
    in.seek(rowsStart + (long) number * row.length);
    row = in.bytes(row.length);
    return true;
  }

  @Override
  public List<SasColumn> columns() {
    return columns;
  }

  @Override
  public String encoding() {
    return header.encoding();
  }

  @Override
  public byte[] row() {
    return row;
  }

  @Override
  public double number(SasColumn column) {
    return SasNumbers.ieee(row, column, in.order());
  }
}
