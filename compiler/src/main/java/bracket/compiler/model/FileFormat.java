package bracket.compiler.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The kinds of data file. */
public enum FileFormat {
  TEXT("delimited text", "csv tsv tab txt psv"),
  STATA("a Stata file", "dta"),
  SPSS("an SPSS file", "sav zsav"),
  SAS("a SAS file", "sas7bdat"),
  SAS_TRANSPORT("a SAS transport file", "xpt"),
  WORKBOOK("an Excel workbook", "xlsx xlsm");

  private final String description;
  private final String endings;

  FileFormat(String description, String endings) {
    this.description = description;
    this.endings = endings;
  }

  public String description() {
    return description;
  }

  /** The keys of the settings that apply to it. */
  public List<String> settings() {
    return Arrays.stream(Setting.values())
        .filter(s -> s.formats().contains(this))
        .map(Setting::key)
        .toList();
  }

  /**
   * Whether a file that is named so must be of this format. Released plans read text and workbooks
   * under the names of SPSS and SAS files.
   */
  public boolean nameBinds() {
    return this == TEXT || this == STATA || this == WORKBOOK;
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
