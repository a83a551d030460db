package bracket.runtime.data.file;

import bracket.compiler.numerics.Floats;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The rows of a Stata file. None of the project's libraries reads this format. */
final class StataRows extends BinaryRows {
  private final Cursor in;
  private final Encoding encoding;
  private final StataLayout layout;
  private final StataAppendix appendix;
  private final List<String> names;

  StataRows(BinaryFile file, Map<String, String> settings) throws IOException {
    super(file);
    encoding = new Encoding(Encoding.set(settings).orElse(null));
    in = file.cursor();
    layout = StataLayout.read(file.input().name(), in, encoding);
    appendix = new StataAppendix(file.input().name(), in.fork(4096), layout, encoding);
    names = layout.columns().stream().map(StataLayout.Column::name).toList();
  }

  @Override
  public List<String> columns() {
    return names;
  }

  @Override
  boolean advance() throws IOException {
    if (row() == layout.rows()) {
      return false;
    }
    in.seek(layout.start() + row() * layout.width());
    in.fetch(layout.width());
    return true;
  }

  @Override
  Encoding encoding() {
    return encoding;
  }

  private StataLayout.Column seek(int column) throws IOException {
    StataLayout.Column found = layout.columns().get(column);
    in.seek(layout.start() + (row() - 1) * layout.width() + found.offset());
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
                file.input().name(),
                "the column '"
                    + names.get(column)
                    + "' is an alias, whose values are in another frame",
                "in Stata, copy them into this one with 'frunalias', and save it again");
      };
    } catch (IOException e) {
      throw file.failure(e);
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
      throw file.failure(e);
    }
  }

  @Override
  public Map<Double, String> labels(int column) {
    try {
      return appendix.labels(layout.columns().get(column).labels());
    } catch (IOException e) {
      throw file.failure(e);
    }
  }
}
