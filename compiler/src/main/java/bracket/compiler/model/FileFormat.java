package bracket.compiler.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The kinds of data file, each with the settings of the data block that apply to it. */
public enum FileFormat {
  TEXT(
      "delimited text",
      "csv tsv tab txt psv",
      "delimiter decimal thousands encoding header row_names"),
  STATA("a Stata file", "dta", "encoding"),
  WORKBOOK("an Excel workbook", "xlsx xlsm", "sheet header decimal thousands");

  private final String description;
  private final String endings;
  private final String settings;

  FileFormat(String description, String endings, String settings) {
    this.description = description;
    this.endings = endings;
    this.settings = settings;
  }

  public String description() {
    return description;
  }

  public List<String> settings() {
    return List.of(settings.split(" "));
  }

  /** The format that a file's name promises, if any. */
  public static Optional<FileFormat> byName(String file) {
    String name = file.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return Arrays.stream(values())
        .filter(
            format ->
                Arrays.stream(format.endings.split(" ")).anyMatch(e -> name.endsWith("." + e)))
        .findFirst();
  }
}
