package bracket.runtime.data.file;

import bracket.runtime.table.DataLimits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the subheaders of a .sas7bdat file say of its variables and rows. */
final class SasLayout {
  private static final int ROW_SIZE = 0xF7F7F7F7;
  private static final int COLUMN_COUNT = 0xF6F6F6F6;
  private static final int NAMES = -1;
  private static final int TEXT = -3;
  private static final int ATTRIBUTES = -4;
  private static final int LAST_LIST = -7;
  private static final int COUNTS = -1024;
  private static final int FORMAT = -1026;

  /** A part of one of the blocks of text. */
  private record Reference(int block, int offset, int length) {}

  private record Storage(long offset, int width, int type) {}

  int rowLength;

  /** Without those that are deleted. */
  long rows = -1;

  @Nullable SasCompression compression;

  private final Cursor in;
  private final int word;
  private final List<String> blocks = new ArrayList<>();
  private final List<Reference> names = new ArrayList<>();
  private final List<Reference> formats = new ArrayList<>();
  private final List<Storage> storage = new ArrayList<>();
  private long columnCount;
  private long bytesRead;

  /** The pointer to the last variable's format, after which only rows and amendments come. */
  private long described = Long.MAX_VALUE;

  SasLayout(Cursor in, int word) {
    this.in = in;
    this.word = word;
  }

  /** A row that compression would not shorten is stored plain, and may start like a signature. */
  boolean isRow(SasPage page, SasPage.Subheader subheader) throws IOException {
    if (subheader.isVoid() || subheader.isPacked()) {
      return !subheader.isVoid();
    }
    if (compression == null || subheader.type() != 1 || subheader.length() != rowLength) {
      return false;
    }
    if (subheader.pointer() > described && !page.amends()) {
      return true;
    }
    int signature = signature(subheader);
    return (signature > NAMES || signature < LAST_LIST)
        && signature != COUNTS
        && signature != FORMAT;
  }

  /** Of eight bytes, either half may hold the signature, by the byte order. */
  private int signature(SasPage.Subheader subheader) throws IOException {
    if (subheader.length() < word) {
      return 0;
    }
    in.seek(subheader.start());
    long bits = in.unsigned(word);
    int high = (int) (bits >> 32);
    return high == ROW_SIZE || high == COLUMN_COUNT ? high : (int) bits;
  }

  void read(SasPage.Subheader subheader) throws IOException {
    int signature = signature(subheader);
    int length = subheader.length();
    // A list has eight bytes before its entries, and a word and four bytes after them.
    int listed = length - 2 * word - 12;
    switch (signature) {
      case ROW_SIZE -> {
        in.skip(4L * word);
        rowLength = (int) Math.min(Math.max(in.unsigned(word), 0), Integer.MAX_VALUE);
        long withDeleted = in.unsigned(word);
        rows = withDeleted - in.unsigned(word);
      }
      case COLUMN_COUNT -> columnCount = in.unsigned(word);
      case TEXT -> {
        blocks.add(new String(in.bytes(length - word), StandardCharsets.ISO_8859_1));
        compression = blocks.size() == 1 ? SasCompression.namedIn(blocks.get(0)) : compression;
      }
      case NAMES -> {
        for (int i = 0; i < listed / 8; i++) {
          in.seek(subheader.start() + word + 8 + 8L * i);
          names.add(reference());
        }
      }
      case ATTRIBUTES -> {
        for (int i = 0; i < listed / (word + 8); i++) {
          in.seek(subheader.start() + (word + 8L) * (i + 1));
          long offset = in.unsigned(word);
          int width = (int) in.unsigned(4);
          in.skip(2);
          storage.add(new Storage(offset, width, (int) in.unsigned(1)));
        }
      }
      case FORMAT -> {
        in.skip(2L * word + 22);
        formats.add(reference());
        described = formats.size() == columnCount ? subheader.pointer() : described;
      }
      default -> {
        return;
      }
    }
    bytesRead += length;
    if (in.position() > subheader.start() + length || bytesRead > DataLimits.TEXT_BYTES) {
      throw new Damaged(in, "a description of the variables has the wrong length");
    }
  }

  private Reference reference() throws IOException {
    return new Reference((int) in.unsigned(2), (int) in.unsigned(2), (int) in.unsigned(2));
  }

  /** The variables, once every page has been read: a renamed one has its name on the last. */
  List<SasColumn> columns() throws Damaged {
    if (rows < 0
        || rowLength == 0
        || rowLength > DataLimits.TEXT_BYTES
        || columnCount > DataLimits.COLUMNS
        || names.size() != columnCount
        || storage.size() != columnCount) {
      throw new Damaged(in, "the description of the variables is incomplete or encrypted");
    }
    List<SasColumn> columns = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Storage stored = storage.get(i);
      SasColumn column =
          new SasColumn(
              text(names.get(i)),
              (int) stored.offset(),
              stored.width(),
              stored.type() == 2,
              SasColumn.Unit.of(formats.size() == columnCount ? text(formats.get(i)) : ""));
      if ((stored.type() != 1 && stored.type() != 2) || !column.fits(rowLength)) {
        throw new Damaged(in, "variable " + (i + 1) + " does not fit its row");
      }
      columns.add(column);
    }
    return columns;
  }

  private String text(Reference reference) throws Damaged {
    if (reference.length() == 0) {
      return "";
    }
    int end = reference.offset() + reference.length();
    if (reference.block() >= blocks.size()
        || end > blocks.get(reference.block()).length()
        || reference.length() > 256) {
      throw new Damaged(in, "a name lies outside its text");
    }
    return blocks.get(reference.block()).substring(reference.offset(), end).trim();
  }
}
