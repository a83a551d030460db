package bracket.runtime.data.file;

import bracket.compiler.model.FileFormat;
import bracket.runtime.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file as a table. Its format is told from its first bytes, never from its name. */
public final class FileTable implements Table {
  private final Input input;
  private final Map<String, String> settings;
  private List<String> wanted = List.of();
  private List<String> ignored = List.of();
  private @Nullable Rows rows;

  /** The settings are the plan's, as in {@link DataSpec#format}. */
  public FileTable(Path path, Map<String, String> settings) {
    input = Input.open(path);
    this.settings = settings;
  }

  @Override
  public void expect(List<String> names) {
    wanted = names;
  }

  private Rows rows() {
    if (rows == null) {
      FileFormat format = Signatures.identify(input);
      // The plan may have been written for another file than the one given on the command line.
      ignored =
          settings.keySet().stream()
              .filter(key -> !format.settings().contains(key))
              .sorted()
              .toList();
      rows =
          switch (format) {
            case TEXT -> new UnitRows(DelimitedRows.open(input, settings, wanted), wanted);
            case STATA -> BinaryFile.open(input, format, file -> new StataRows(file, settings));
            case SPSS -> BinaryFile.open(input, format, file -> new SpssRows(file, settings));
            case SAS ->
                BinaryFile.open(
                    input, format, file -> new SasRows(file, new SasPages(file), settings));
            case SAS_TRANSPORT ->
                BinaryFile.open(
                    input, format, file -> new SasRows(file, new SasTransport(file), settings));
            case WORKBOOK -> new UnitRows(WorkbookRows.open(input, settings, wanted), wanted);
          };
    }
    return rows;
  }

  @Override
  public String name() {
    return input.name();
  }

  @Override
  public List<String> columns() {
    return rows().columns();
  }

  @Override
  public boolean next() {
    return rows().next();
  }

  @Override
  public String text(int column) {
    return rows().text(column);
  }

  @Override
  public double number(int column) {
    return rows().number(column);
  }

  @Override
  public Map<Double, String> labels(int column) {
    return rows().labels(column);
  }

  @Override
  public Map<String, String> textLabels(int column) {
    return rows().textLabels(column);
  }

  @Override
  public double peek(int column) {
    return rows().peek(column);
  }

  @Override
  public @Nullable String totalLabel() {
    return rows().totalLabel();
  }

  @Override
  public long headerLine() {
    return rows().headerLine();
  }

  @Override
  public String place() {
    return rows().place();
  }

  @Override
  public List<String> guesses() {
    return Stream.concat(
            rows().guesses().stream(),
            ignored.stream()
                .map(key -> "The setting '" + key + "' does not apply to this kind of file."))
        .toList();
  }

  @Override
  public String sha256() {
    return input.sha256();
  }

  @Override
  public void close() {
    if (rows != null) {
      rows.close();
    }
    input.close();
  }
}
