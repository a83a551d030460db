package bracket.grammar.tree;

import java.util.List;
import java.util.stream.Collectors;

/**
 * The comments that belong to one statement.
 *
 * @param above whole lines before it; an empty string is a blank line
 * @param trailing the comment at the end of its line, or nothing
 * @param closing whole lines at the end of its block
 */
public record Notes(List<String> above, String trailing, List<String> closing) {
  public static final Notes NONE = new Notes(List.of(), "", List.of());

  /** The {@code ##} lines, without their marks. */
  public String prose() {
    return above.stream()
        .filter(Comment::isProse)
        .map(line -> line.substring(line.startsWith("## ") ? 3 : 2))
        .collect(Collectors.joining("\n"))
        .strip();
  }
}
