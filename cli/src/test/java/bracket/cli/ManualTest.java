package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the examples in the README and docs/. A {@code bracket} or {@code yaml} block is a plan,
 * which is checked, and run if it reads the gallery's data; a {@code bracket fragment} is only
 * parsed. In a {@code console} block each {@code $ ./bracket} line is run, and must print the lines
 * after it.
 */
class ManualTest {
  private static final Pattern BLOCK =
      Pattern.compile("(?ms)^```(bracket fragment|bracket|yaml|console)\\n(.*?)^```$");

  @TempDir Path folder;

  record Example(Path page, String language, String text) {
    @Override
    public String toString() {
      return page.getFileName() + ": " + text.lines().findFirst().orElse("");
    }
  }

  static List<Path> pages() {
    return Stream.concat(
            Stream.of(Ran.ROOT.resolve("README.md")),
            Ran.files(Ran.ROOT.resolve("docs"), ".*\\.md").stream())
        .toList();
  }

  static Stream<Example> examples() {
    return pages().stream()
        .flatMap(
            page ->
                BLOCK
                    .matcher(Ran.read(page))
                    .results()
                    .map(block -> new Example(page, block.group(1), block.group(2))));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void exampleWorks(Example example) {
    if (example.language().equals("console")) {
      Arrays.stream(example.text().split("(?m)^\\$ "))
          .filter(session -> !session.isEmpty())
          .forEach(this::session);
      return;
    }
    Path plan =
        Ran.write(
            folder.resolve(example.language().equals("yaml") ? "plan.yaml" : "plan.bracket"),
            example.text());
    Ran ran = Ran.command(example.language().endsWith("fragment") ? "fmt" : "check", plan);
    assertEquals("", ran.err());
    Matcher data = Pattern.compile("data/[\\w-]+\\.csv").matcher(example.text());
    if (!example.language().endsWith("fragment") && data.find()) {
      data.reset()
          .results()
          .forEach(
              file ->
                  Ran.write(
                      folder.resolve(file.group()),
                      Ran.read(Ran.ROOT.resolve("specs").resolve(file.group()))));
      assertFalse(Ran.file(plan, folder).json().get("results").isEmpty());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "5", "10", "20", "sharp"})
  void theTableOfBinsIsWhatItsPlanGives(String row) {
    String rounded =
        IntStream.rangeClosed(0, 40)
            .mapToObj(step -> String.valueOf(20 * step))
            .collect(Collectors.joining(", ", "{", "} from earnings"));
    String domain =
        row.equals("sharp")
            ? rounded
            : "[0, 800] from earnings" + (row.equals("none") ? "" : " bins " + row);
    Example example =
        examples()
            .filter(each -> each.text().contains("earnings bins 10"))
            .findFirst()
            .orElseThrow();
    String plan = example.text().replace("[0, 800] from earnings bins 10", domain);
    Path data = Ran.ROOT.resolve("specs/data/job-corps-earnings.csv");
    Ran ran = Ran.file(Ran.write(folder.resolve("plan.bracket"), plan), folder, "--data", data);
    String expected =
        String.format(
            Locale.ROOT,
            "| %s | [%.1f, %.1f] | [%.3f, %.3f] |",
            row,
            ran.number("effect", "/lower"),
            ran.number("effect", "/upper"),
            ran.number("helped", "/lower"),
            ran.number("helped", "/upper"));
    assertTrue(Ran.read(example.page()).contains(expected), expected);
  }

  private void session(String session) {
    List<String> lines = session.lines().toList();
    assertTrue(
        lines.get(0).startsWith("./bracket "),
        "only ./bracket commands can be run; mark others as sh");
    List<Object> arguments = new ArrayList<>();
    for (String word :
        lines.get(0).replaceFirst("\\s+#.*", "").substring("./bracket ".length()).split(" +")) {
      arguments.add(
          word.startsWith("specs/")
              ? Ran.ROOT.resolve(word)
              : word.startsWith("out/") ? folder.resolve(word) : word);
    }
    if (List.of("run", "compile").contains(arguments.get(0)) && !arguments.contains("--out")) {
      arguments.addAll(
          List.of(
              "--out",
              folder
                  .resolve("out")
                  .resolve(
                      Path.of(arguments.get(1).toString())
                          .getFileName()
                          .toString()
                          .replaceFirst("\\.\\w+$", ""))));
    }
    Ran ran = Ran.command(arguments.toArray());
    assertEquals(0, ran.exit(), ran.err());
    lines.stream()
        .skip(1)
        .filter(line -> !line.strip().equals("..."))
        .forEach(
            line ->
                assertTrue(
                    ran.out().contains(line), () -> "'" + line + "' is not in:\n" + ran.out()));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) {
    List<String> broken =
        Pattern.compile("\\]\\((?!https?:)([^)#\\s]*)(?:#([^)]+))?")
            .matcher(prose(page).replaceAll("`[^`\\n]*`", ""))
            .results()
            .filter(
                link -> {
                  Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                  return !Files.exists(target)
                      || (link.group(2) != null && !anchors(target).contains(link.group(2)));
                })
            .map(MatchResult::group)
            .toList();
    assertEquals(List.of(), broken);
  }

  private static String prose(Path page) {
    return Ran.read(page).replaceAll("(?s)```.*?```", "");
  }

  /** The names that Markdown viewers give to a page's headings. */
  private static List<String> anchors(Path page) {
    return Pattern.compile("(?m)^#+ (.*)")
        .matcher(prose(page))
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }
}
