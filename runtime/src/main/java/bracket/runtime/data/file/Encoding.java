package bracket.runtime.data.file;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into text. Unless the plan or a byte-order mark says more, each field is read as
 * UTF-8 if it is valid, which text in Windows-1252 almost never is, and otherwise as Windows-1252.
 * So no pass over the file is spent on the question, and unused fields are never decoded.
 */
final class Encoding {
  private final @Nullable Charset known;
  private boolean fellBack;

  Encoding(@Nullable Charset known) {
    this.known = known;
  }

  static Optional<Charset> set(Map<String, String> settings) {
    return Optional.ofNullable(settings.get("encoding")).map(Charset::forName);
  }

  /**
   * The plan's encoding, or else the one that a file names. UTF-8 and ASCII are not taken on trust,
   * since labels that differ only in invalid bytes would merge.
   */
  static Encoding declared(String name, Map<String, String> settings) {
    Optional<Charset> named =
        Optional.of(name)
            .filter(text -> text.matches("[A-Za-z][\\w-]*") && Charset.isSupported(text))
            .map(Charset::forName)
            .filter(charset -> !charset.name().matches("UTF-.*|US-ASCII"));
    return new Encoding(set(settings).or(() -> named).orElse(null));
  }

  /** UTF-16 or UTF-32, by a byte-order mark or by where the zeros are. */
  static Optional<Charset> wide(byte[] head) {
    String start = new String(head, 0, Math.min(head.length, 4), StandardCharsets.ISO_8859_1);
    if (start.equals("\u00FF\u00FE\0\0") || start.equals("\0\0\u00FE\u00FF")) {
      return Optional.of(Charset.forName("UTF-32"));
    }
    if (start.startsWith("\u00FF\u00FE") || start.startsWith("\u00FE\u00FF")) {
      return Optional.of(StandardCharsets.UTF_16);
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) > head.length / 5 + 10 * Math.min(zeros[0], zeros[1])) {
      return Optional.of(
          zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    return Optional.empty();
  }

  String decode(byte[] bytes) {
    if (known != null) {
      return new String(bytes, known);
    }
    String text = new String(bytes, StandardCharsets.UTF_8);
    if (text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes)) {
      return text;
    }
    fellBack = true;
    return new String(bytes, Charset.forName("windows-1252"));
  }

  /** Decodes text that was read with one character for each byte. */
  String decode(String bytes) {
    for (int i = 0; i < bytes.length(); i++) {
      if (bytes.charAt(i) > '~') {
        return decode(bytes.getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return bytes;
  }

  List<String> guesses() {
    return fellBack
        ? List.of(
            "Text that is not UTF-8 was read as Windows-1252 (setting: encoding \"windows-1252\").")
        : List.of();
  }
}
