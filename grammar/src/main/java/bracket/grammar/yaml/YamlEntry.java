package bracket.grammar.yaml;

import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.source.Suggestions;
import bracket.grammar.text.SyntaxError;
import bracket.grammar.tree.Expr;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The keys of one YAML entry. Any key that the entry does not have is an error. */
final class YamlEntry {
  private final Node.Entry entry;
  private final Map<String, Node> values = new HashMap<>();

  /** With a {@code shorthand} key, the entry may be just that key's value. */
  YamlEntry(
      Node.Entry entry, @Nullable String shorthand, List<String> keys, Diagnostics diagnostics) {
    this.entry = entry;
    if (shorthand != null && !(entry.value() instanceof Node.Mapping)) {
      values.put(shorthand, entry.value());
      return;
    }
    for (Node.Entry field : Values.entries(entry.value())) {
      String key = field.key().text();
      if (keys.contains(key) || key.equals("about")) {
        values.put(key, field.value());
      } else {
        diagnostics.error(
            field.key().span(), "unknown key '" + key + "'", Suggestions.hint(key, keys));
      }
    }
  }

  Expr.Name name() {
    return Values.name(entry.key());
  }

  List<Expr.Name> names() {
    return Values.names(entry.key());
  }

  Span span() {
    return entry.span();
  }

  Node required(String key) {
    return optional(key)
        .orElseThrow(
            () ->
                new SyntaxError(
                    entry.key().span(),
                    "'" + entry.key().text() + "' needs the key '" + key + "'",
                    ""));
  }

  Optional<Node> optional(String key) {
    return Optional.ofNullable(values.get(key));
  }
}
