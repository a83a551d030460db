package bracket.compiler.model;

import java.util.List;

/**
 * A statement as the plan has it, in plain words, and the author's prose about it.
 *
 * @param binned the real outcomes whose bins it compares, where it reads as if it compared their
 *     values
 */
public record Wording(String formula, String words, String prose, List<String> binned) {
  public Wording(String formula, String words, String prose) {
    this(formula, words, prose, List.of());
  }
}
