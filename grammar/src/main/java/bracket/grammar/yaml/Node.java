package bracket.grammar.yaml;

import bracket.grammar.source.Span;
import java.util.List;

/**
 * A YAML value with its place. Scalars stay text, so {@code no} and {@code 010} are not converted.
 */
sealed interface Node {
  Span span();

  record Scalar(String text, boolean isPlain, Span span) implements Node {}

  record Sequence(List<Node> items, Span span) implements Node {}

  record Mapping(List<Entry> entries, Span span) implements Node {}

  record Entry(Scalar key, Node value) {
    Span span() {
      return key.span().to(value.span());
    }
  }
}
