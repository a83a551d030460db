package bracket.lsp;

import bracket.grammar.tree.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What fits in the YAML form. Unfinished YAML does not parse, so the indentation tells which keys
 * lead to the cursor. A value is then completed as the same words would be in the text form.
 */
final class YamlOffers {
  private static final Pattern LINE =
      Pattern.compile("( *+)(?:([^#:\\[{-][^#:]*+):(?: ++|$))?(.*)", Pattern.DOTALL);

  /** For each key, the text that would stand before its value. */
  private static final Map<String, String> AS_TEXT =
      Map.ofEntries(
          Map.entry("parents", "outcome y("),
          Map.entry("condition", "stratum x: "),
          Map.entry("seen_if", "outcome y in real seen if "),
          Map.entry("that", "assume x: "),
          Map.entry("drop", "drop "),
          Map.entry("relaxing", "drop "),
          Map.entry("value", "estimate x: "),
          Map.entry("target", "bound x: "),
          Map.entry("claim", "test x: "),
          Map.entry("using", "test x: y using "),
          Map.entry("tests", "family x: "),
          Map.entry("of", "sweep x: "),
          Map.entry("conclusion", "breakdown x: "),
          Map.entry("entropy", "grid x: relaxing y by entropy "),
          Map.entry("from", "covariates x from "));

  /** The same for {@code by}, whose meaning depends on the section. */
  private static final Map<String, String> BEFORE_BY =
      Map.of(
          "relax", "relax x by ",
          "assume", "assume x: y by ",
          "bounds", "bound x: y by ",
          "tests", "test x: y by ",
          "sweeps", "sweep x: y relaxing z by ",
          "breakdowns", "breakdown x: y relaxing z by ");

  private YamlOffers() {}

  private record Line(int indent, @Nullable String key, String value) {
    static Line of(String text) {
      Matcher parts = LINE.matcher(text);
      return parts.matches()
          ? new Line(parts.group(1).length(), parts.group(2), parts.group(3))
          : new Line(0, null, text);
    }
  }

  static Offer after(String text) {
    String[] lines = text.split("\n", -1);
    Line current = Line.of(lines[lines.length - 1]);
    List<String> path = new ArrayList<>();
    // A list's items may stand at the same depth as their key.
    int indent = current.indent() + (current.value().startsWith("- ") ? 1 : 0);
    for (int i = lines.length - 1; i >= 0; i--) {
      Line line = Line.of(lines[i]);
      if (line.key() != null && (i == lines.length - 1 || line.indent() < indent)) {
        path.add(0, line.key().strip());
        indent = line.indent();
      }
    }
    if (path.size() > 2 && path.get(0).equals("scenarios")) {
      path = path.subList(2, path.size());
    } else if (path.size() > 1 && path.get(0).equals(Statement.Data.SAMPLES)) {
      path = path.subList(1, path.size());
      path.set(0, "data");
    }
    Offer keys = current.key() == null && current.value().isEmpty() ? keys(path) : Offer.NOTHING;
    return keys.equals(Offer.NOTHING) && !path.isEmpty() ? value(path, current.value()) : keys;
  }

  private static Offer keys(List<String> path) {
    if (path.isEmpty()) {
      return Offer.words(Vocabulary.YAML_SECTIONS);
    }
    String section = path.get(0);
    if (path.size() == 1 && section.equals("relax")) {
      return Offer.names(Statement.Namespace.ASSUMPTION);
    }
    List<String> keys =
        path.size() == 1
            ? Vocabulary.SETTINGS.get(section)
            : path.size() == 2 ? Vocabulary.YAML_KEYS.get(section) : null;
    return keys == null
        ? Offer.NOTHING
        : Offer.words(keys)
            .and(section.equals("data") ? List.of("file") : List.of())
            .and(List.of("about"));
  }

  private static Offer value(List<String> path, String written) {
    List<String> keys = Vocabulary.YAML_KEYS.getOrDefault(path.get(0), List.of());
    String key = path.size() == 2 && !keys.isEmpty() ? keys.get(0) : path.get(path.size() - 1);
    if (key.equals("role") && path.size() == 3) {
      return written.isEmpty() ? Offer.words(Vocabulary.ROLES) : Offer.NOTHING;
    }
    if (key.equals("in") && path.get(0).equals("variables")) {
      return written.isEmpty() ? Offer.words(List.of("real", "data")) : Offer.NOTHING;
    }
    String before =
        Vocabulary.SETTINGS.containsKey(path.get(0))
            ? path.get(0) + " { " + key + " "
            : key.equals("by") ? BEFORE_BY.get(path.get(0)) : AS_TEXT.get(key);
    return before == null || (key.equals("from") && !path.get(0).equals("variables"))
        ? Offer.NOTHING
        : TextOffers.after(before + written.replaceFirst("^(- +)?\\[?[\"']?", ""));
  }
}
