package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One record of delimited text, reused for the next. Only the fields that are kept are copied, and
 * the first that is not blank.
 */
final class DelimitedRecord extends AbstractBaseCsvCallbackHandler<DelimitedRecord> {
  private static final int RECORD_LENGTH = 16 * DataLimits.FIELD_LENGTH;

  private final String name;
  private final long firstLine;
  private final char delimiter;
  private final boolean @Nullable [] kept;
  private char[] characters = new char[1024];
  private int[] starts = new int[64];
  private int[] ends = new int[64];
  private int length;
  private int filled;
  private int firstFilled;
  private int filledCount;
  private int breaks;
  private int delimiters;

  /** If {@code kept} is null, every field is kept. */
  DelimitedRecord(String name, long firstLine, char delimiter, boolean @Nullable [] kept) {
    this.name = name;
    this.firstLine = firstLine;
    this.delimiter = delimiter;
    this.kept = kept;
  }

  @Override
  protected void handleBegin(long line) {
    length = 0;
    filled = 0;
    filledCount = 0;
    breaks = 0;
    delimiters = 0;
  }

  @Override
  protected void handleEmpty() {
    starts[0] = 0;
    ends[0] = 0;
  }

  @Override
  protected void handleField(int field, char[] buffer, int offset, int size, boolean quoted) {
    for (int i = offset; i < offset + size; i++) {
      if (buffer[i] > ' ') {
        filled = field + 1;
        firstFilled = filledCount++ == 0 ? field : firstFilled;
        break;
      }
    }
    if (field >= DataLimits.COLUMNS || size > DataLimits.FIELD_LENGTH) {
      throw field >= DataLimits.COLUMNS
          ? new DataError(
              place(), "this row has more than the limit of " + DataLimits.COLUMNS + " columns", "")
          : tooLong();
    }
    if (quoted) {
      countEnclosed(buffer, offset, offset + size);
    }
    if (kept == null
        || (field < kept.length && kept[field])
        || (filledCount == 1 && firstFilled == field)) {
      keep(field, buffer, offset, size);
    }
  }

  private void countEnclosed(char[] buffer, int from, int to) {
    for (int i = from; i < to; i++) {
      char c = buffer[i];
      if (c == delimiter) {
        delimiters++;
      } else if (c == '\r' || (c == '\n' && (i == from || buffer[i - 1] != '\r'))) {
        breaks++;
      }
    }
  }

  private void keep(int field, char[] buffer, int offset, int size) {
    if (field >= starts.length) {
      starts = Arrays.copyOf(starts, 2 * field);
      ends = Arrays.copyOf(ends, 2 * field);
    }
    if (length + size > characters.length) {
      if (length + size > RECORD_LENGTH) {
        throw new DataError(
            place(), "this row is longer than the limit of " + RECORD_LENGTH + " characters", "");
      }
      characters = Arrays.copyOf(characters, 2 * (length + size));
    }
    starts[field] = length;
    for (int i = 0; i < size; i++) {
      characters[length + i] = buffer[offset + i];
    }
    length += size;
    ends[field] = length;
  }

  DataError tooLong() {
    return new DataError(
        place(),
        "a field here is longer than the limit of " + DataLimits.FIELD_LENGTH + " characters",
        "look for a quotation mark that is never closed");
  }

  @Override
  protected DelimitedRecord buildRecord() {
    return this;
  }

  long line() {
    return firstLine - 1 + getStartingLineNumber();
  }

  String place() {
    return name + ":" + line();
  }

  int count() {
    return getFieldCount();
  }

  /** How many fields there are up to the last that is not blank. */
  int filled() {
    return filled;
  }

  int firstFilled() {
    return firstFilled;
  }

  int filledCount() {
    return filledCount;
  }

  /** How many line breaks stand within quotation marks. */
  int breaks() {
    return breaks;
  }

  /** How many delimiters stand within quotation marks. */
  int delimiters() {
    return delimiters;
  }

  char[] characters() {
    return characters;
  }

  int start(int field) {
    return starts[field];
  }

  int end(int field) {
    return ends[field];
  }

  String raw(int field) {
    return new String(characters, starts[field], ends[field] - starts[field]);
  }
}
