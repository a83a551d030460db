package bracket.compiler.plan;

import java.util.List;
import java.util.stream.Collectors;

/** A piece of a formula. Print sets a variable in italics, and all else upright. */
public record Symbol(String text, boolean isVariable) {
  public static String plain(List<Symbol> symbols) {
    return symbols.stream().map(Symbol::text).collect(Collectors.joining());
  }
}
