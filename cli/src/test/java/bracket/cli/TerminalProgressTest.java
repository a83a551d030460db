package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class TerminalProgressTest {
  @Test
  void drawsTheShareDoneAndThenClearsItsLine() {
    StringWriter screen = new StringWriter();
    TerminalProgress progress = new TerminalProgress(new PrintWriter(screen));
    progress.update("curve\u001b", 1, 3);
    progress.draw();
    progress.close();
    progress.draw();
    assertTrue(
        screen.toString().contains("[" + "=".repeat(10) + " ".repeat(20) + "] curve  1/3"),
        screen.toString());
    assertTrue(screen.toString().matches("(?s).*\r {40,}\r"), screen.toString());
  }
}
