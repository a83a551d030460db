package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** What the commands say about themselves. */
class HelpTest {
  static List<String> commands() {
    return Main.commandLine().getSubcommands().entrySet().stream()
        .filter(command -> !command.getValue().getCommandSpec().usageMessage().hidden())
        .map(Map.Entry::getKey)
        .toList();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpHasExamplesThatTheCommandAccepts(String command) {
    Ran help = Ran.command(command, "--help");
    assertEquals(0, help.exit(), help.err());
    assertTrue(help.out().contains("Example"), help.out());
    List<String> examples =
        Pattern.compile("(?m)^  .*?\\bbracket (" + command + "\\b[^>|()#\\r\\n]*)")
            .matcher(help.out().substring(help.out().indexOf("Example")).replaceAll("\\\\\\R", ""))
            .results()
            .map(example -> example.group(1))
            .toList();
    assertFalse(examples.isEmpty(), help.out());
    for (String example : examples) {
      String[] words = example.replaceAll("\"[^\"]*\"|'[^']*'", "text").split(" +");
      CommandLine.ParseResult parsed = Main.commandLine(words).parseArgs(words);
      assertEquals(command, parsed.subcommand().commandSpec().name());
      Arrays.stream(words)
          .filter(word -> word.startsWith("specs/"))
          .forEach(file -> assertTrue(Files.exists(Ran.ROOT.resolve(file)), file));
    }
    assertTrue(Ran.command("--help").out().contains("\n  " + command + " "));
  }

  @Test
  void oneVersionIsNamedEverywhere() {
    Matcher pom =
        Pattern.compile("<version>(.*)</version>").matcher(Ran.read(Ran.ROOT.resolve("pom.xml")));
    assertTrue(pom.find());
    String version = pom.group(1);
    assertEquals("bracket " + version, Ran.command("--version").out().strip());
    for (String file :
        List.of(
            "editors/vscode/package.json",
            "docs/install.md",
            "docs/editors.md",
            "docs/packages.md",
            "packages/r/DESCRIPTION",
            "packages/python/METADATA")) {
      assertTrue(Ran.read(Ran.ROOT.resolve(file)).contains(version), file);
    }
  }

  @Test
  void noCommandOrAMisspeltOneIsAUsageError() {
    Ran none = Ran.command();
    assertEquals(2, none.exit());
    assertTrue(none.err().contains("Usage: bracket"), none.err());
    Ran misspelt = Ran.command("chek", "plan.bracket");
    assertEquals(2, misspelt.exit());
    assertTrue(misspelt.err().contains("bracket check"), misspelt.err());
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void bashCompletesCommandsAndFlags(@TempDir Path folder) {
    Ran.write(folder.resolve("completion.bash"), Ran.command("completion").out());
    String script =
        """
        source completion.bash
        try() {
          COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"
          _complete_bracket; echo "${COMPREPLY[@]}"
        }
        try bracket expl
        try bracket run --thr
        """;
    assertEquals(
        "explain\n--threads\n", Outside.run(folder, Outside.require("bash"), "-c", script).out());
  }
}
