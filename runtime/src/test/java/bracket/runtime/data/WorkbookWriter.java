package bracket.runtime.data;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small .xlsx workbooks. A cell is a number, text, a boolean, null, or {@link Raw}. */
final class WorkbookWriter {
  private static final String MAIN =
      " xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
  private static final String RELATIONS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  /** A cell's attributes and content, as XML. Style 1 is a date. */
  record Raw(String attributes, String content) {}

  private final Map<String, String> sheets = new LinkedHashMap<>();
  private final List<String> shared = new ArrayList<>();
  private final boolean inline;

  WorkbookWriter(boolean inlineStrings) {
    inline = inlineStrings;
  }

  WorkbookWriter sheet(String name, Object[]... rows) {
    StringBuilder xml = new StringBuilder("<worksheet" + MAIN + "><sheetData>");
    for (int row = 0; row < rows.length; row++) {
      xml.append("<row r=\"").append(row + 1).append("\">");
      for (int column = 0; column < rows[row].length; column++) {
        if (rows[row][column] != null) {
          Raw cell = raw(rows[row][column]);
          xml.append(
              "<c r=\""
                  + (char) ('A' + column)
                  + (row + 1)
                  + "\" "
                  + cell.attributes()
                  + ">"
                  + cell.content()
                  + "</c>");
        }
      }
      xml.append("</row>");
    }
    sheets.put(name, xml + "</sheetData></worksheet>");
    return this;
  }

  private Raw raw(Object value) {
    if (value instanceof String text) {
      String escaped =
          "<t xml:space=\"preserve\">" + text.replace("&", "&amp;").replace("<", "&lt;") + "</t>";
      shared.add(escaped);
      return inline
          ? new Raw("t=\"inlineStr\"", "<is>" + escaped + "</is>")
          : new Raw("t=\"s\"", "<v>" + (shared.size() - 1) + "</v>");
    }
    if (value instanceof Boolean truth) {
      return new Raw("t=\"b\"", truth ? "<v>1</v>" : "<v>0</v>");
    }
    return value instanceof Raw raw ? raw : new Raw("", "<v>" + value + "</v>");
  }

  Map<String, String> parts() {
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder relations = new StringBuilder();
    sheets.forEach(
        (name, xml) -> {
          int n = parts.size() + 1;
          parts.put("xl/worksheets/sheet" + n + ".xml", xml);
          list.append("<sheet name=\"" + name + "\" sheetId=\"" + n + "\" r:id=\"rId" + n + "\"/>");
          relations.append(
              "<Relationship Id=\"rId"
                  + n
                  + "\" Type=\""
                  + RELATIONS
                  + "/worksheet\" Target=\"worksheets/sheet"
                  + n
                  + ".xml\"/>");
        });
    parts.put(
        "xl/workbook.xml",
        "<workbook"
            + MAIN
            + " xmlns:r=\""
            + RELATIONS
            + "\"><sheets>"
            + list
            + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
    parts.put(
        "xl/sharedStrings.xml",
        "<sst" + MAIN + "><si>" + String.join("</si><si>", shared) + "</si></sst>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet"
            + MAIN
            + "><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\"/></cellXfs></styleSheet>");
    parts.put(
        "[Content_Types].xml",
        "<Types>"
            + type("workbook", "sheet.main")
            + type("sharedStrings", "sharedStrings")
            + type("styles", "styles")
            + "</Types>");
    return parts;
  }

  private static String type(String part, String type) {
    return "<Override PartName=\"/xl/"
        + part
        + ".xml\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml."
        + type
        + "+xml\"/>";
  }

  byte[] bytes() {
    return zip(parts());
  }

  static byte[] zip(Map<String, String> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
