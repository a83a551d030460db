package bracket.runtime.data.file;

import bracket.runtime.data.DataError;
import bracket.runtime.data.DataLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/**
 * Checks a workbook's zip archive before the library parses it. The sizes that an archive declares
 * may be false, so its parts are unpacked and measured.
 */
final class WorkbookArchive {
  private WorkbookArchive() {}

  static void check(Input input) throws IOException {
    try (ZipFile zip = new ZipFile(input.file().toFile(), StandardCharsets.ISO_8859_1)) {
      List<? extends ZipEntry> parts = zip.stream().toList();
      List<String> names =
          parts.stream().map(part -> part.getName().toLowerCase(Locale.ROOT)).toList();
      if (names.stream().noneMatch(name -> name.matches(".*workbook[0-9]*\\.xml"))) {
        throw new DataError(
            input.name(),
            "this is "
                + (names.contains("content.xml")
                    ? "an OpenDocument file"
                    : names.contains("xl/workbook.bin")
                        ? "a binary workbook (.xlsb)"
                        : "a zip archive")
                + ", not an .xlsx workbook",
            "unpack it if it holds a data file, or save it as .xlsx or CSV");
      }
      long total = 0;
      for (int i = 0; i < parts.size(); i++) {
        if (names.get(i).endsWith(".xml") || names.get(i).endsWith(".rels")) {
          total += measure(input, zip, parts.get(i), total);
        }
      }
    } catch (ZipException | IllegalArgumentException e) {
      throw new DataError(
          input.name(),
          "this workbook or zip archive is truncated or damaged",
          "copy or save it again");
    }
  }

  private static long measure(Input input, ZipFile zip, ZipEntry part, long before)
      throws IOException {
    input.checkUnpacked(before + part.getSize());
    boolean heldWhole = part.getName().matches("(?i).*(sharedStrings|styles|workbook)[^/]*");
    byte[] buffer = new byte[Input.BUFFER];
    CRC32 sum = new CRC32();
    long size = 0;
    long lastTag = 0;
    try (InputStream in = zip.getInputStream(part)) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        int tag = read - 1;
        while (tag >= 0 && buffer[tag] != '<') {
          tag--;
        }
        lastTag = tag < 0 ? lastTag : size + tag;
        size += read;
        sum.update(buffer, 0, read);
        input.checkUnpacked(before + size);
        if (size - lastTag > DataLimits.FIELD_LENGTH) {
          throw new DataError(
              input.name(),
              "a cell is longer than the limit of " + DataLimits.FIELD_LENGTH + " bytes",
              "");
        }
        if (heldWhole && size > DataLimits.TEXT_BYTES) {
          throw new DataError(
              input.name(),
              "the workbook's text unpacks to more than the limit of "
                  + (DataLimits.TEXT_BYTES >> 20)
                  + " MB",
              "save the sheet as CSV");
        }
      }
    }
    if (sum.getValue() != part.getCrc()) {
      throw new ZipException("a part does not match its checksum");
    }
    return size;
  }
}
