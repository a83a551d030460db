package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code bracket fmt} changes a file only when asked, and never loses any of it. */
class FormatCommandTest {
  private static final String UNTIDY = "## Why.\nassume a:D(1)≥D(0) # note\r\n";
  private static final String TIDY = "## Why.\nassume a: D(1) >= D(0)  # note\n";

  @TempDir Path folder;

  @Test
  void printsChecksAndRewrites() {
    Path plan = Ran.write(folder.resolve("p.bracket"), UNTIDY);
    assertEquals(TIDY, Ran.command("fmt", plan).out());
    assertEquals(1, Ran.command("fmt", plan, "--check").exit());
    assertEquals(UNTIDY, Ran.read(plan));
    assertEquals(0, Ran.command("fmt", plan, "--write").exit());
    assertEquals(TIDY, Ran.read(plan));
    assertEquals(0, Ran.command("fmt", plan, "--check").exit());
  }

  @Test
  void theOtherFormIsANewFileBeside() {
    Path plan = Ran.write(folder.resolve("p.bracket"), UNTIDY);
    assertEquals(0, Ran.command("fmt", plan, "--to", "yaml", "--write").exit());
    Path yaml = folder.resolve("p.yaml");
    assertEquals(
        "assume:\n  a:  # note\n    about: Why.\n    that: D(1) >= D(0)\n", Ran.read(yaml));
    assertEquals(TIDY, Ran.command("fmt", yaml, "--to", "bracket").out());
    assertEquals(2, Ran.command("fmt", yaml, "--to", "bracket", "--write").exit());
    assertEquals(UNTIDY, Ran.read(plan));
  }

  @Test
  void aFaultyPlanIsLeftAlone() {
    Path plan = Ran.write(folder.resolve("p.bracket"), UNTIDY + "bound b: E[");
    assertEquals(2, Ran.command("fmt", plan, "--write").exit());
    assertEquals(UNTIDY + "bound b: E[", Ran.read(plan));
    assertTrue(
        Ran.command("fmt", Ran.write(plan, UNTIDY + UNTIDY), "--to", "yaml")
            .err()
            .contains("without changing it"));
  }
}
