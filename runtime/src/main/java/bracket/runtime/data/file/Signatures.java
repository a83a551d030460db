package bracket.runtime.data.file;

import bracket.compiler.model.FileFormat;
import bracket.runtime.table.DataError;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Tells a file's format from its first bytes, and names the formats that are not read. */
final class Signatures {
  private static final int HEAD = 4096;
  private static final String SAVE = "save it as CSV, as a Stata file or as an .xlsx workbook";
  private static final String UNPACK = "unpack it; gzip is the only packing that is read";
  private static final String FRAME =
      "read it in R or Python and pass the data frame: bracket::run(plan, data = frame) or"
          + " bracket.run(plan, data=frame)";
  private static final String SPSS = "$FL";
  private static final String SAS = "\0".repeat(12) + "\u00C2\u00EA\u0081";

  private record Foreign(String start, String description, String advice) {}

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign(
              "\u00D0\u00CF\21\u00E0",
              "an old Excel workbook (.xls), or one with a password",
              SAVE),
          new Foreign(
              "\34" + "\0".repeat(7) + "ENCRYPTED",
              "an SPSS file with a password",
              "save it without one"),
          new Foreign(
              SAS + "c", "a SAS catalog of formats, not a data set", "give the .sas7bdat file"),
          new Foreign(
              "**COMPRESSED**",
              "a SAS file from PROC CPORT",
              "restore it with PROC CIMPORT, and give the .sas7bdat file"),
          new Foreign("RDX2\n", "an R workspace", FRAME),
          new Foreign("RDX3\n", "an R workspace", FRAME),
          new Foreign("X\n\0\0\0", "an R data file", FRAME),
          new Foreign("PAR1\25", "a Parquet file", FRAME),
          new Foreign("ARROW1\0", "an Arrow (Feather) file", FRAME),
          new Foreign("FEA1\0", "a Feather file", FRAME),
          new Foreign("\u0089HDF", "an HDF5 file", SAVE),
          new Foreign("SQLite format 3", "an SQLite database", SAVE),
          new Foreign("%PDF-", "a PDF document", SAVE),
          new Foreign("BZh91AY", "packed with bzip2", UNPACK),
          new Foreign("\u00FD7zXZ", "packed with xz", UNPACK),
          new Foreign("(\u00B5/\u00FD", "packed with Zstandard", UNPACK),
          new Foreign("7z\u00BC\u00AF", "a 7-Zip archive", UNPACK),
          new Foreign("\37\u008B", "packed twice", "unpack it once"),
          new Foreign(
              "version https://git-lfs", "a Git LFS pointer, not the data", "run: git lfs pull"));

  private Signatures() {}

  static FileFormat identify(Input input) {
    byte[] head = input.head(HEAD);
    FileFormat format = identify(input.name(), head);
    FileFormat promised = FileFormat.byName(input.name()).orElse(format);
    if (format == FileFormat.TEXT
        && promised != format
        && (promised.nameBinds() || isCutShort(head))) {
      throw new DataError(
          input.name(),
          "this is not " + promised.description() + ", or it is truncated",
          "if it is delimited text, end its name in .csv");
    }
    return format;
  }

  /** Whether the file ends within the first bytes of a format whose name does not bind. */
  private static boolean isCutShort(byte[] bytes) {
    String head = new String(bytes, StandardCharsets.ISO_8859_1);
    return Stream.of(SPSS, SAS, SasTransport.HEADER).anyMatch(start -> start.startsWith(head));
  }

  static FileFormat identify(String name, byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, HEAD), StandardCharsets.ISO_8859_1);
    if (head.isEmpty()) {
      throw new DataError(name, "the data file is empty", "");
    }
    if (head.startsWith("<stata_dta>") || head.matches("(?s)[f-t][\\x00-\\x02]\\x01.*")) {
      return FileFormat.STATA;
    }
    if (head.startsWith(SPSS + "2") || head.startsWith(SPSS + "3")) {
      return FileFormat.SPSS;
    }
    if (head.startsWith(SAS + "`")) {
      return FileFormat.SAS;
    }
    if (head.startsWith(SasTransport.HEADER)) {
      return FileFormat.SAS_TRANSPORT;
    }
    // R also packs its files with bzip2 or xz, or writes them as text.
    if (name.matches("(?is).*\\.(rds|rda|rdata)")
        && head.matches("(?s)(BZh|\u00FD7zXZ|\\(\u00B5/|(RDA[23]\r?\n)?A\r?\n[23]\r?\n).*")) {
      throw new DataError(name, "this is an R data file", FRAME);
    }
    if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
      return FileFormat.WORKBOOK;
    }
    for (Foreign foreign : FOREIGN) {
      if (head.startsWith(foreign.start())) {
        throw new DataError(name, "this is " + foreign.description(), foreign.advice());
      }
    }
    String start = head.replace("\u00EF\u00BB\u00BF", "").stripLeading().toLowerCase(Locale.ROOT);
    if (Stream.of("<!doctype", "<html", "<?xml", "<table").anyMatch(start::startsWith)) {
      throw new DataError(name, "this is a web page or XML, not a table", SAVE);
    }
    if (head.contains("ASCII SPSS PORT FILE")) {
      throw new DataError(name, "this is an SPSS portable file", "save it as a .sav file");
    }
    if (start.matches("(?s)(\\[\\s*)?\\{\\s*\".*")) {
      throw new DataError(name, "this is JSON, not a table", SAVE);
    }
    long controls = head.chars().filter(c -> c < '\t' || (c > '\r' && c < 26)).count();
    if (Encoding.wide(bytes).isEmpty() && controls > 2 + head.length() / 25) {
      throw new DataError(
          name,
          "this is not "
              + FileFormat.byName(name).map(FileFormat::description).orElse("a data file")
              + ", but a binary file of an unknown kind",
          SAVE);
    }
    return FileFormat.TEXT;
  }
}
