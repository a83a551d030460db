package bracket.grammar.source;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** A plan's text, with line ends made {@code \n}, and the name that messages call it by. */
public final class Source {
  private final String name;
  private final String text;
  private final int[] lineStarts;

  public Source(String name, String text) {
    this.name = name;
    String unmarked = text.startsWith("\uFEFF") ? text.substring(1) : text;
    // Composed accents, so that a name is the same however the editor stored it.
    this.text =
        Normalizer.normalize(
            unmarked.replace("\r\n", "\n").replace('\r', '\n'), Normalizer.Form.NFC);
    String lines = this.text;
    lineStarts =
        IntStream.rangeClosed(0, lines.length())
            .filter(i -> i == 0 || lines.charAt(i - 1) == '\n')
            .toArray();
  }

  /** Decodes a file as UTF-8 or UTF-16, and reports the place of any byte that is neither. */
  public static Source decode(String name, byte[] bytes, Diagnostics diagnostics) {
    if (bytes.length > TextLimits.BYTES) {
      Source empty = new Source(name, "");
      diagnostics.error(
          empty.span(0, 0),
          "a plan may have at most " + TextLimits.BYTES + " bytes",
          "is this a data file?");
      return empty;
    }
    CharBuffer decoded = CharBuffer.allocate(bytes.length);
    boolean faulty =
        charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes), decoded, true).isError();
    Source source = new Source(name, decoded.flip().toString());
    int at = source.text.indexOf('\0');
    if (faulty || at >= 0) {
      at = at >= 0 ? at : source.text.length();
      diagnostics.error(
          source.span(at, at),
          "the plan is not UTF-8 or UTF-16 text from here on",
          "save it as UTF-8");
    }
    return source;
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length >= 2) {
      if ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)
          || (bytes[0] != 0 && bytes[1] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)
          || (bytes[0] == 0 && bytes[1] != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    return StandardCharsets.UTF_8;
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  public boolean isYaml() {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.endsWith(".yaml") || lower.endsWith(".yml");
  }

  public Span span(int start, int end) {
    int from = Math.max(0, Math.min(start, text.length()));
    return new Span(this, from, Math.max(from, Math.min(end, text.length())));
  }

  /** The line, counted from one, that holds an offset. */
  public int line(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  public int lineStart(int line) {
    return lineStarts[line - 1];
  }

  public int lineEnd(int line) {
    return line < lineStarts.length ? lineStarts[line] - 1 : text.length();
  }

  public String lineText(int line) {
    return text.substring(lineStart(line), lineEnd(line));
  }

  /** The offset of each code point of a string, and of its end. Both lexers count code points. */
  public static int[] codePointOffsets(String text) {
    return IntStream.rangeClosed(0, text.length())
        .filter(
            i ->
                i == 0
                    || i == text.length()
                    || !Character.isSurrogatePair(text.charAt(i - 1), text.charAt(i)))
        .toArray();
  }
}
