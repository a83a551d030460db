package bracket.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * The way in for the R and Python packages: arguments come on standard input, in UTF-8, each ending
 * in a zero byte. A command line would pass through a shell's quoting, and on Windows through a
 * code page that lacks most letters.
 */
public final class PipedArguments {
  private PipedArguments() {}

  public static void main(String[] none) throws IOException {
    String[] parts = new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\0", -1);
    Main.main(Arrays.copyOf(parts, parts.length - 1));
  }
}
