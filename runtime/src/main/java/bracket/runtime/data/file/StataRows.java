package bracket.runtime.data.file;

import bracket.compiler.numerics.Floats;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Map;

/** The rows of a Stata file. None of the project's libraries reads this format. */
final class StataRows implements Rows {
  private final Input input;
  private final FileChannel channel;
  private final Cursor in;
  private final Encoding encoding;
  private final StataLayout layout;
  private final StataAppendix appendix;
  private final List<String> names;
  private long row;

  private StataRows(Input input, FileChannel channel, Encoding encoding) throws IOException {
    this.input = input;
    this.channel = channel;
    this.encoding = encoding;
    in = new Cursor(channel, Input.BUFFER, ByteOrder.LITTLE_ENDIAN);
    layout = StataLayout.read(input.name(), in, encoding);
    appendix = new StataAppendix(input.name(), in.fork(4096), layout, encoding);
    names = layout.columns().stream().map(StataLayout.Column::name).toList();
  }

  static Rows open(Input input, Map<String, String> settings) {
    try {
      FileChannel channel = FileChannel.open(input.file());
      try {
        return new StataRows(input, channel, new Encoding(Encoding.set(settings).orElse(null)));
      } catch (IOException | DataError e) {
        channel.close();
        throw e;
      }
    } catch (IOException e) {
      throw failure(input, e);
    }
  }

  private static DataError failure(Input input, IOException cause) {
    return cause instanceof EOFException || cause instanceof StataLayout.Damaged
        ? new DataError(
            input.name(),
            "this Stata file is "
                + (cause instanceof EOFException ? "truncated" : "damaged: " + cause.getMessage()),
            "copy or save it again")
        : input.failure(cause);
  }

  @Override
  public List<String> columns() {
    return names;
  }

  @Override
  public boolean next() {
    if (row == layout.rows()) {
      return false;
    }
    try {
      in.seek(layout.start() + row++ * layout.width());
      in.fetch(layout.width());
      return true;
    } catch (IOException e) {
      throw failure(input, e);
    }
  }

  private StataLayout.Column seek(int column) throws IOException {
    StataLayout.Column found = layout.columns().get(column);
    in.seek(layout.start() + (row - 1) * layout.width() + found.offset());
    return found;
  }

  /** The 27 missing values, . and .a to .z, are the largest of each type. */
  @Override
  public double number(int column) {
    try {
      return switch (seek(column).storage()) {
        case BYTE -> present((byte) in.unsigned(1), 101);
        case INT -> present((short) in.unsigned(2), 32_741);
        case LONG -> present((int) in.unsigned(4), 2_147_483_621);
        case FLOAT -> present(Floats.widen(Float.intBitsToFloat((int) in.unsigned(4))), 0x1p127);
        case DOUBLE -> present(Double.longBitsToDouble(in.unsigned(8)), 0x1p1023);
        case TEXT, LONG_TEXT -> Spelling.number(text(column));
        case ALIAS ->
            throw new DataError(
                input.name(),
                "the column '"
                    + names.get(column)
                    + "' is an alias, whose values are in another frame",
                "in Stata, copy them into this one with 'frunalias', and save it again");
      };
    } catch (IOException e) {
      throw failure(input, e);
    }
  }

  private static double present(double value, double firstMissing) {
    return value < firstMissing ? value + 0.0 : Double.NaN;
  }

  @Override
  public String text(int column) {
    try {
      StataLayout.Column found = seek(column);
      if (found.storage() == StataLayout.Storage.TEXT) {
        return Spelling.clean(encoding.decode(in.string(found.width())));
      }
      if (found.storage() == StataLayout.Storage.LONG_TEXT) {
        int columnBytes = layout.release() == 117 ? 4 : layout.release() == 118 ? 2 : 3;
        long key = StataAppendix.key(in, columnBytes, 8 - columnBytes);
        return Spelling.clean(encoding.decode(appendix.longString(key)));
      }
      double number = number(column);
      String date = found.dates() == null ? null : found.dates().text(number);
      if (date != null) {
        return date;
      }
      return Double.isNaN(number) ? "." : Spelling.of(number);
    } catch (IOException e) {
      throw failure(input, e);
    }
  }

  @Override
  public Map<Double, String> labels(int column) {
    try {
      return appendix.labels(layout.columns().get(column).labels());
    } catch (IOException e) {
      throw failure(input, e);
    }
  }

  @Override
  public String place() {
    return input.name() + ": observation " + row;
  }

  @Override
  public List<String> guesses() {
    return encoding.guesses();
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw input.failure(e);
    }
  }
}
