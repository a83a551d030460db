package bracket.reports.document;

import bracket.compiler.plan.Symbol;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sets a document as Markdown. Registries' forms often show it raw, so a character is escaped only
 * where it could act as markup.
 */
final class Markdown {
  private static final Pattern MARKUP =
      Pattern.compile(
          "[\\\\`*~$]|<(?=[A-Za-z/!?])|&(?=#?\\w+;)|(?<=\\])[(\\[:]|(?<![\\p{L}\\p{N}])_|_(?![\\p{L}\\p{N}])");
  private static final Pattern OPENER = Pattern.compile("^([0-9]+(?=[.)] )|(?=[#>+=|-]))");

  private Markdown() {}

  static String of(String title, List<Block> blocks) {
    return Stream.concat(Stream.of("# " + escape(title)), blocks.stream().map(Markdown::set))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("\n\n", "", "\n"));
  }

  private static String set(Block block) {
    if (block instanceof Block.Heading b) {
      return "#".repeat(b.level()) + " " + escape(b.text());
    } else if (block instanceof Block.Paragraph b) {
      return escape(b.text());
    } else if (block instanceof Block.Code b) {
      return fenced(b.text());
    } else if (block instanceof Block.Display b) {
      return fenced(String.join("\n", b.lines()));
    } else if (block instanceof Block.Items b) {
      return b.lines().stream().map(line -> "- " + escape(line)).collect(Collectors.joining("\n"));
    } else if (block instanceof Block.Table b) {
      return Stream.concat(
              Stream.of(row(b.header()), "|" + "---|".repeat(b.header().size())),
              b.rows().stream().map(Markdown::row))
          .collect(Collectors.joining("\n"));
    } else if (block instanceof Block.Entry b) {
      List<String> parts = new ArrayList<>();
      parts.add(
          "- " + (b.name().isBlank() ? "" : "**" + escape(b.name()) + "**: ") + escape(b.words()));
      if (!b.mathematics().isEmpty()) {
        parts.add(escape(Symbol.plain(b.mathematics())));
      }
      b.prose().forEach(paragraph -> parts.add(escape(paragraph)));
      return String.join("\n\n  ", parts);
    }
    return "";
  }

  private static String row(List<String> cells) {
    return cells.stream()
        .map(cell -> inline(cell).replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |"));
  }

  /** The fence is longer than any run of backticks inside it. */
  private static String fenced(String text) {
    int longest =
        Pattern.compile("`+")
            .matcher(text)
            .results()
            .mapToInt(r -> r.group().length())
            .max()
            .orElse(0);
    String fence = "`".repeat(Math.max(3, longest + 1));
    return fence + "\n" + text.stripTrailing() + "\n" + fence;
  }

  private static String inline(String text) {
    return MARKUP.matcher(text.replaceAll("\\p{Cc}+", " ").strip()).replaceAll("\\\\$0");
  }

  private static String escape(String text) {
    return OPENER.matcher(inline(text)).replaceFirst("$1\\\\");
  }
}
