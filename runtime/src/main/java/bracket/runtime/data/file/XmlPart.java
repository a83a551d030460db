package bracket.runtime.data.file;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * One XML part of a workbook, read element by element. Names are taken without their namespace,
 * which is all that sets strict workbooks apart from the usual ones.
 */
final class XmlPart implements AutoCloseable {
  private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-Fa-f]{4})_");

  private final InputStream in;
  private final XMLStreamReader xml;
  private int depth;

  XmlPart(InputStream in) throws XMLStreamException {
    this.in = in;
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    xml = factory.createXMLStreamReader(in);
  }

  /** How many elements are open; the root is at depth 1. */
  int depth() {
    return depth;
  }

  /** Moves to the next element within the one at a depth; false where that one ends. */
  boolean nextWithin(int parent) throws XMLStreamException {
    while (depth >= parent && xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        depth++;
        return true;
      }
      depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
    }
    return false;
  }

  /** Moves to the next element of a name; false at the end of the part. */
  boolean find(String name) throws XMLStreamException {
    while (nextWithin(0)) {
      if (is(name)) {
        return true;
      }
    }
    return false;
  }

  boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  @Nullable String attribute(String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return null;
  }

  String attribute(String name, String absent) {
    String value = attribute(name);
    return value == null ? absent : value;
  }

  boolean flag(String name) {
    String value = attribute(name);
    return "1".equals(value) || "true".equals(value);
  }

  /** The current element's text, which ends the element. */
  String text() throws XMLStreamException {
    depth--;
    return xml.getElementText();
  }

  /** A string's runs joined, without the phonetic guides of East Asian text. */
  String richText() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    int string = depth;
    boolean isGuide = false;
    while (nextWithin(string)) {
      isGuide = depth == string + 1 ? is("rPh") : isGuide;
      if (is("t") && !isGuide) {
        text.append(text());
      }
    }
    return unescaped(text.toString());
  }

  /** A workbook writes a character that XML lacks as its code, such as _x000D_. */
  static String unescaped(String text) {
    return !text.contains("_x")
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(code.group(1), 16))));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
