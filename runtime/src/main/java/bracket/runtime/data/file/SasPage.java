package bracket.runtime.data.file;

import java.io.IOException;

/**
 * A page of a .sas7bdat file. After its header come pointers to subheaders, then plain rows, unused
 * bytes, a bit for each row that says if it is deleted, and the subheaders.
 *
 * @param pointers the place of the first pointer
 */
record SasPage(int word, long start, long end, int type, int subheaders, int rows, long pointers) {
  private static final int DELETIONS = 0x80;
  private static final int DATA = 0x100;
  private static final int MIXED = 0x200;
  private static final int AMENDMENTS = 0x400;
  private static final int INDEX = 0x8000;

  /**
   * Describes variables or, in a compressed file, holds a row.
   *
   * @param pointer the place of its pointer, which grows through the file
   */
  record Subheader(long pointer, long start, int length, int flags, int type) {
    /** The end of a page, a deleted row, or the former place of a row that has moved. */
    boolean isVoid() {
      return length == 0 || (flags & 1) != 0;
    }

    boolean isPacked() {
      return (flags & 4) != 0;
    }
  }

  static SasPage read(Cursor in, SasHeader header, long index) throws IOException {
    long start = header.length() + index * header.pageSize();
    int word = header.word();
    // Subheaders run backwards, so the window takes the page whole.
    in.seek(start);
    in.fetch(header.pageSize());
    in.skip(4L * word);
    int type = (int) in.unsigned(2);
    int blocks = (int) in.unsigned(2);
    int subheaders = (type & (INDEX | DATA)) == 0 ? (int) in.unsigned(2) : 0;
    int rows = (type & INDEX) == 0 && (type & (DATA | MIXED)) != 0 ? blocks - subheaders : 0;
    SasPage page =
        new SasPage(
            word, start, start + header.pageSize(), type, subheaders, rows, start + 4L * word + 8);
    if (rows < 0 || page.afterPointers() > page.end()) {
      throw new Damaged(in, "page " + (index + 1) + " has impossible counts");
    }
    return page;
  }

  long afterPointers() {
    return pointers + 3L * word * subheaders;
  }

  boolean amends() {
    return (type & AMENDMENTS) != 0;
  }

  Subheader subheader(Cursor in, int index) throws IOException {
    long pointer = pointers + 3L * word * index;
    in.seek(pointer);
    long offset = in.unsigned(word);
    long length = in.unsigned(word);
    Subheader found =
        new Subheader(
            pointer, start + offset, (int) length, (int) in.unsigned(1), (int) in.unsigned(1));
    if (!found.isVoid() && (offset < 0 || length < 0 || length > end - start - offset)) {
      throw new Damaged(in, "a pointer leads out of its page");
    }
    return found;
  }

  /** Whether one of the plain rows, which end at the given place, is marked as deleted. */
  boolean isDeleted(Cursor in, long rowsEnd, int row) throws IOException {
    if ((type & DELETIONS) == 0) {
      return false;
    }
    in.seek(start + 3L * word);
    long unused = in.unsigned(word);
    if (unused < 0 || unused >= end - rowsEnd - row / 8) {
      throw new Damaged(in, "the marks of deleted rows lie outside their page");
    }
    in.seek(rowsEnd + unused + row / 8);
    return (in.unsigned(1) & (0x80 >> (row % 8))) != 0;
  }
}
