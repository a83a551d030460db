package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A file as characters, without its byte-order mark.
 *
 * @param charset none for one character a byte, which {@link Encoding} decodes field by field
 */
record TextFile(Input input, @Nullable Charset charset) {
  static final int SAMPLE_LENGTH = 2 * DataLimits.FIELD_LENGTH;

  /** The text after some lines. */
  BufferedReader open(long skipped) throws IOException {
    Charset read = charset == null ? StandardCharsets.ISO_8859_1 : charset;
    BufferedReader in =
        new BufferedReader(new InputStreamReader(input.stream(), read.newDecoder()));
    try {
      skip(in, "\uFEFF");
      skip(in, "\u00EF\u00BB\u00BF");
      for (long line = 0; line < skipped; line++) {
        readLine(in, new StringBuilder());
      }
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Some whole lines, fewer if they are long, with their ends made {@code \n}. */
  String sample(long skipped, int lines) {
    StringBuilder sample = new StringBuilder();
    try (BufferedReader in = open(skipped)) {
      int whole = 0;
      for (int line = 0;
          line < lines && (line < 3 || whole < SAMPLE_LENGTH / 8) && readLine(in, sample);
          line++) {
        whole = sample.length();
      }
      if (sample.length() >= SAMPLE_LENGTH && whole == 0) {
        throw new DataError(
            input.name(),
            "the first line is longer than the limit of " + SAMPLE_LENGTH + " characters",
            "is this a table?");
      }
      return sample.substring(0, sample.length() >= SAMPLE_LENGTH ? whole : sample.length());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  DataError failure(IOException cause) {
    return cause instanceof CharacterCodingException
        ? new DataError(
            input.name(),
            "the file is truncated, or its text is not in " + charset,
            "check the setting 'encoding', or save it as UTF-8")
        : input.failure(cause);
  }

  /** Appends a line; false if the file or the sample's room ends first. */
  private static boolean readLine(BufferedReader in, StringBuilder text) throws IOException {
    for (int c = in.read(); c >= 0 && text.length() < SAMPLE_LENGTH; c = in.read()) {
      if (c == '\r') {
        skip(in, "\n");
      }
      text.append(c == '\r' ? '\n' : (char) c);
      if (c == '\r' || c == '\n') {
        return true;
      }
    }
    return false;
  }

  private static void skip(BufferedReader in, String text) throws IOException {
    in.mark(text.length());
    for (int i = 0; i < text.length(); i++) {
      if (in.read() != text.charAt(i)) {
        in.reset();
        return;
      }
    }
  }
}
