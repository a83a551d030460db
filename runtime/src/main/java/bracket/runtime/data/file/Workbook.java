package bracket.runtime.data.file;

import bracket.runtime.table.Spelling;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.stream.XMLStreamException;

/**
 * What a workbook's sheets share: their list, the text and the date styles (ECMA-376, part 1,
 * section 18). It is read by hand because the streaming library fastexcel fails on strict
 * workbooks, ISO dates and absent optional parts, and does not give merged cells.
 */
final class Workbook {
  /** {@code part} is the sheet's name in the archive. */
  record Sheet(String name, boolean isVisible, String part) {}

  private record Link(String type, String part) {}

  private final WorkbookArchive archive;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private final BitSet dateStyles = new BitSet();
  private WorkbookDates dates = WorkbookDates.FROM_1900;

  Workbook(WorkbookArchive archive) throws IOException, XMLStreamException {
    this.archive = archive;
    String main = part(links(""), "officeDocument", "xl/workbook.xml").orElse("xl/workbook.xml");
    Map<String, Link> links = links(main);
    readSheets(main, links);
    Optional<String> text = part(links, "sharedStrings", "xl/sharedStrings.xml");
    if (text.isPresent()) {
      readStrings(text.get());
    }
    Optional<String> styles = part(links, "styles", "xl/styles.xml");
    if (styles.isPresent()) {
      readStyles(styles.get());
    }
  }

  private Optional<String> part(Map<String, Link> links, String type, String usual) {
    return links.values().stream()
        .filter(link -> link.type().endsWith("/" + type))
        .map(Link::part)
        .filter(archive::has)
        .findFirst()
        .or(() -> Optional.of(usual).filter(archive::has));
  }

  /** The parts that one refers to, by their identifiers. */
  private Map<String, Link> links(String owner) throws IOException, XMLStreamException {
    String folder = owner.substring(0, owner.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + owner.substring(folder.length()) + ".rels";
    Map<String, Link> links = new LinkedHashMap<>();
    if (archive.has(list)) {
      try (XmlPart xml = archive.open(list)) {
        while (xml.find("Relationship")) {
          links.put(
              xml.attribute("Id", ""),
              new Link(xml.attribute("Type", ""), resolved(folder, xml.attribute("Target", ""))));
        }
      }
    }
    return links;
  }

  private static String resolved(String folder, String target) throws IOException {
    String path = target.replace('\\', '/');
    try {
      return new URI(null, null, path.startsWith("/") ? path : "/" + folder + path, null)
          .normalize()
          .getPath()
          .replaceFirst("^/", "");
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }

  private void readSheets(String main, Map<String, Link> links)
      throws IOException, XMLStreamException {
    try (XmlPart xml = archive.openWhole(main)) {
      while (xml.nextWithin(0)) {
        if (xml.is("workbookPr") && xml.flag("date1904")) {
          dates = WorkbookDates.FROM_1904;
        } else if (xml.is("sheet")) {
          Link link = links.get(xml.attribute("id", ""));
          if (link == null) {
            throw new IOException("a sheet has no part");
          }
          sheets.add(
              new Sheet(
                  XmlPart.unescaped(xml.attribute("name", "")),
                  xml.attribute("state", "visible").equals("visible"),
                  link.part()));
        }
      }
    }
  }

  private void readStrings(String part) throws IOException, XMLStreamException {
    try (XmlPart xml = archive.openWhole(part)) {
      while (xml.find("si")) {
        strings.add(Spelling.clean(xml.richText()));
      }
    }
  }

  private void readStyles(String part) throws IOException, XMLStreamException {
    Map<Integer, String> codes = new HashMap<>();
    List<Integer> formats = new ArrayList<>();
    try (XmlPart xml = archive.openWhole(part)) {
      String section = "";
      while (xml.nextWithin(0)) {
        if (xml.depth() == 2) {
          section = xml.is("numFmts") ? "codes" : xml.is("cellXfs") ? "cells" : "";
        } else if (section.equals("codes") && xml.is("numFmt")) {
          codes.put(
              Integer.valueOf(xml.attribute("numFmtId", "0")), xml.attribute("formatCode", ""));
        } else if (section.equals("cells") && xml.is("xf")) {
          formats.add(Integer.valueOf(xml.attribute("numFmtId", "0")));
        }
      }
    }
    for (int style = 0; style < formats.size(); style++) {
      int format = formats.get(style);
      dateStyles.set(style, WorkbookDates.isDateFormat(format, codes.get(format)));
    }
  }

  WorkbookArchive archive() {
    return archive;
  }

  List<Sheet> sheets() {
    return sheets;
  }

  String string(int index) {
    return strings.get(index);
  }

  boolean isDateStyle(int style) {
    return dateStyles.get(style);
  }

  WorkbookDates dates() {
    return dates;
  }
}
