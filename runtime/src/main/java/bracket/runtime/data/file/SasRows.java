package bracket.runtime.data.file;

import bracket.runtime.table.Spelling;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The rows of a SAS data set. The library Parso 2.0.14 reads no transport files, and crashes on the
 * .sas7bdat files that R's haven writes.
 */
final class SasRows extends BinaryRows {
  private final SasRecords records;
  private final Encoding encoding;
  private final List<String> names;

  SasRows(BinaryFile file, SasRecords records, Map<String, String> settings) {
    super(file);
    this.records = records;
    encoding = Encoding.declared(records.encoding(), settings);
    names = records.columns().stream().map(c -> Spelling.clean(encoding.decode(c.name()))).toList();
  }

  @Override
  public List<String> columns() {
    return names;
  }

  @Override
  boolean advance() throws IOException {
    return records.next();
  }

  @Override
  Encoding encoding() {
    return encoding;
  }

  @Override
  public double number(int column) {
    SasColumn found = records.columns().get(column);
    return found.isText() ? Spelling.number(text(column)) : records.number(found);
  }

  @Override
  public String text(int column) {
    SasColumn found = records.columns().get(column);
    if (found.isText()) {
      byte[] bytes =
          Arrays.copyOfRange(records.row(), found.offset(), found.offset() + found.width());
      return Spelling.clean(encoding.decode(Cursor.untilZero(bytes, 0)));
    }
    double number = records.number(found);
    String date = found.unit().date(number);
    return date != null ? date : Double.isNaN(number) ? "." : Spelling.of(number);
  }
}
