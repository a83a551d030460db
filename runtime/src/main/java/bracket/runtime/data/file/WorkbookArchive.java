package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;

/**
 * A workbook's zip archive, checked before any part is parsed. The sizes that an archive declares
 * may be false, so its parts are unpacked and measured.
 */
final class WorkbookArchive implements AutoCloseable {
  private static final String MERGE = "mergeCell";

  private final Input input;
  private final ZipFile zip;
  private final Map<String, ZipEntry> parts = new LinkedHashMap<>();
  private final Map<String, Long> sizes = new HashMap<>();
  private final Set<String> merging = new HashSet<>();
  private long unpacked;

  private WorkbookArchive(Input input, ZipFile zip) {
    this.input = input;
    this.zip = zip;
  }

  static WorkbookArchive of(Input input) throws IOException {
    try {
      ZipFile zip = new ZipFile(input.file().toFile(), StandardCharsets.ISO_8859_1);
      try {
        WorkbookArchive archive = new WorkbookArchive(input, zip);
        archive.check();
        return archive;
      } catch (IOException | RuntimeException e) {
        zip.close();
        throw e;
      }
    } catch (ZipException | IllegalArgumentException e) {
      throw new DataError(
          input.name(),
          "this workbook or zip archive is truncated or damaged",
          "copy or save it again");
    }
  }

  /** Parts' names ignore letter case, and some writers put backslashes in them. */
  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replace('\\', '/').replaceFirst("^/", "");
  }

  private void check() throws IOException {
    zip.stream().forEach(part -> parts.put(key(part.getName()), part));
    if (parts.keySet().stream().noneMatch(name -> name.matches(".*workbook[0-9]*\\.xml"))) {
      throw new DataError(
          input.name(),
          "this is "
              + (has("content.xml")
                  ? "an OpenDocument file"
                  : has("xl/workbook.bin") ? "a binary workbook (.xlsb)" : "a zip archive")
              + ", not an .xlsx workbook",
          "unpack it if it holds a data file, or save it as .xlsx or CSV");
    }
    for (String name : parts.keySet()) {
      if (name.endsWith(".xml") || name.endsWith(".rels")) {
        size(name);
      }
    }
  }

  boolean has(String name) {
    return parts.containsKey(key(name));
  }

  XmlPart open(String name) throws IOException, XMLStreamException {
    size(name);
    return new XmlPart(zip.getInputStream(parts.get(key(name))));
  }

  /** Opens a part whose content will be kept in memory. */
  XmlPart openWhole(String name) throws IOException, XMLStreamException {
    if (size(name) > DataLimits.TEXT_BYTES) {
      throw new DataError(
          input.name(),
          "the workbook's text unpacks to more than the limit of "
              + (DataLimits.TEXT_BYTES >> 20)
              + " MB",
          "save the sheet as CSV");
    }
    return open(name);
  }

  /** False if a sheet surely has no merged cells, which spares a pass over it. */
  boolean mayMergeCells(String name) {
    return merging.contains(key(name));
  }

  private long size(String name) throws IOException {
    Long size = sizes.get(key(name));
    if (size == null) {
      ZipEntry part = parts.get(key(name));
      if (part == null) {
        throw new IOException("a part is missing");
      }
      size = measure(part, unpacked);
      unpacked += size;
      sizes.put(key(name), size);
    }
    return size;
  }

  private long measure(ZipEntry part, long before) throws IOException {
    input.checkUnpacked(before + part.getSize());
    String tail = "";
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
        String text = tail + new String(buffer, 0, read, StandardCharsets.ISO_8859_1);
        // Zero bytes mean UTF-16, in which the word would be missed.
        if (text.contains(MERGE) || text.indexOf(0) >= 0) {
          merging.add(key(part.getName()));
        }
        tail = text.substring(Math.max(0, text.length() - MERGE.length()));
      }
    }
    if (sum.getValue() != part.getCrc()) {
      throw new ZipException("a part does not match its checksum");
    }
    return size;
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
