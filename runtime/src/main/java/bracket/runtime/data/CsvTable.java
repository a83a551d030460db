package bracket.runtime.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Iterator;
import java.util.List;

/** A comma-separated file in UTF-8, with a header line. */
final class CsvTable implements Table {
  private final String name;
  private final MessageDigest digest = Hashes.begin();
  private final CsvReader<CsvRecord> reader;
  private final Iterator<CsvRecord> records;
  private List<String> fields = List.of();
  private List<String> columns = List.of();
  private long line = 1;

  CsvTable(Path path) {
    name = path.toString();
    try {
      InputStream bytes = new DigestInputStream(Files.newInputStream(path), digest);
      reader =
          CsvReader.builder()
              .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
              .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
              .allowUnclosedQuote(false)
              .ofCsvRecord(new InputStreamReader(bytes, StandardCharsets.UTF_8.newDecoder()));
    } catch (IOException e) {
      throw new DataError(
          name,
          e instanceof NoSuchFileException
              ? "there is no such data file"
              : "the data file cannot be read",
          "a plan's data file is found from the plan's own folder");
    }
    records = reader.iterator();
    if (!advance()) {
      close();
      throw new DataError(name, "the data file is empty", "");
    }
    columns = fields.stream().map(header -> header.replace("\uFEFF", "").strip()).toList();
  }

  private boolean advance() {
    try {
      if (!records.hasNext()) {
        return false;
      }
      CsvRecord record = records.next();
      fields = record.getFields();
      line = record.getStartingLineNumber();
      return true;
    } catch (CsvParseException | UncheckedIOException e) {
      throw new DataError(
          place(),
          "the file cannot be read as comma-separated UTF-8 text after this line",
          "look for a quotation mark that is never closed");
    }
  }

  @Override
  public boolean next() {
    boolean more = advance();
    if (more && fields.size() != columns.size()) {
      throw new DataError(
          place(),
          "this row has " + fields.size() + " fields, but the header has " + columns.size(),
          "");
    }
    return more;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public String text(int column) {
    return fields.get(column).strip();
  }

  @Override
  public String place() {
    return name + ":" + line;
  }

  @Override
  public String sha256() {
    return Hashes.finish(digest);
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
