package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.pipeline.LockFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows docs/tutorial.md in an empty folder, with a real shell and git. A block after a "file"
 * comment is saved, any other {@code sh} block is run, and a {@code text} block is what the last
 * one must have printed.
 */
class TutorialTest {
  private static final Pattern BLOCK =
      Pattern.compile("(?ms)^(?:<!-- file: (\\S+) -->\\n)?```(\\w+)\\n(.*?)^```$");

  @TempDir Path folder;

  private Ran shell(String script) {
    return Outside.run(
        folder.resolve("work"),
        "env",
        "PATH=" + folder.resolve("bin") + ":" + System.getenv("PATH"),
        "GIT_CONFIG_NOSYSTEM=1",
        "GIT_CONFIG_GLOBAL=" + folder.resolve("gitconfig"),
        "sh",
        "-ec",
        "exec 2>&1\n" + script);
  }

  @Test
  void worksFromAnEmptyFolder() throws IOException {
    Outside.require("git");
    Files.createDirectory(folder.resolve("work"));
    Ran.write(folder.resolve("gitconfig"), "[user]\nname = test\nemail = test@example.org\n");
    String launcher =
        "#!/bin/sh\nexec '%s/bin/java' -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp '%s' bracket.cli.Main \"$@\"\n"
            .formatted(System.getProperty("java.home"), System.getProperty("java.class.path"));
    assertTrue(Ran.write(folder.resolve("bin/bracket"), launcher).toFile().setExecutable(true));
    String printed = "";
    for (MatchResult block :
        BLOCK.matcher(Ran.read(Ran.ROOT.resolve("docs/tutorial.md"))).results().toList()) {
      if (block.group(1) != null) {
        Ran.write(folder.resolve("work").resolve(block.group(1)), block.group(3));
      } else if (block.group(2).equals("sh")) {
        Ran ran = shell(block.group(3));
        assertEquals(0, ran.exit(), block.group(3) + ran.out());
        printed = ran.out();
      } else if (block.group(2).equals("text")) {
        for (String line : block.group(3).replace("...", "").lines().toList()) {
          assertTrue(printed.contains(line), "'" + line + "' is not in:\n" + printed);
        }
      }
    }
    assertEquals(2, LockFile.read(folder.resolve("work/trial.lock")).history().size());

    // The recipe for CI must catch a lock that was deleted and made again.
    Ran rewritten =
        shell(
            "rm trial.lock; bracket register trial.bracket; git commit -qam Again; sh"
                + " check-plans.sh");
    assertEquals(1, rewritten.exit());
    assertTrue(rewritten.out().contains("lost a version"), rewritten.out());
  }
}
