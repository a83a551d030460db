package bracket.grammar.yaml;

import bracket.grammar.source.Suggestions;
import bracket.grammar.text.SyntaxError;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads one entry of the variables section, or of their labels. */
final class Variables {

  private Variables() {}

  static Statement read(YamlEntry f) {
    Node roleNode = f.required("role");
    String word = Values.line(roleNode);
    List<Expr.Name> parents =
        f.optional("parents")
            .filter(node -> !(node instanceof Node.Sequence s && s.items().isEmpty()))
            .map(Values::names)
            .orElse(List.of());
    if (word.equals("mediators") || word.equals("covariates")) {
      for (String key :
          List.of("randomized", "in", "range", "bins", "cut_at", "unobserved", "seen_if")) {
        refuse(f, key, "'" + key + "' does not apply to a block of " + word);
      }
      return new Statement.ColumnBlock(
          word.equals("mediators"),
          f.name(),
          parents,
          Values.expressions(f.required("from")),
          f.span());
    }
    Role role =
        Role.of(word)
            .orElseThrow(
                () ->
                    new SyntaxError(
                        roleNode.span(),
                        "there is no role named '" + word + "'",
                        Suggestions.hint(
                            word, Arrays.stream(Role.values()).map(Role::keyword).toList())));
    if (f.optional("bins").isPresent()) {
      refuse(f, "cut_at", "give 'bins' or 'cut_at', not both");
    }
    boolean unobserved = f.optional("unobserved").map(Variables::isTrue).orElse(false);
    if (unobserved) {
      refuse(f, "seen_if", "give 'unobserved' or 'seen_if', not both");
    }
    return new Statement.Declaration(
        f.optional("randomized").map(Variables::isTrue).orElse(false),
        role,
        f.name(),
        parents,
        domain(f),
        f.optional("from").map(Values::expression).orElse(null),
        f.optional("bins").map(Values::number).orElse(null),
        f.optional("cut_at")
            .map(cuts -> Values.items(cuts).stream().map(Values::number).toList())
            .orElse(List.of()),
        unobserved,
        f.optional("seen_if").map(Values::expression).orElse(null),
        f.span());
  }

  static Statement label(YamlEntry f) {
    return new Statement.Label(
        f.name(),
        Values.line(f.required("text")),
        f.optional("values").stream()
            .flatMap(values -> Values.entries(values).stream())
            .map(
                entry ->
                    new Statement.Label.ValueLabel(
                        Values.literal(entry.key()), Values.line(entry.value())))
            .toList(),
        f.span());
  }

  private static void refuse(YamlEntry fields, String key, String message) {
    fields
        .optional(key)
        .ifPresent(
            node -> {
              throw new SyntaxError(node.span(), message, "");
            });
  }

  private static boolean isTrue(Node node) {
    return switch (Values.line(node).toLowerCase(Locale.ROOT)) {
      case "true", "yes" -> true;
      case "false", "no" -> false;
      default -> throw new SyntaxError(node.span(), "expected true or false here", "");
    };
  }

  private static Expr domain(YamlEntry f) {
    Optional<Node> range = f.optional("range");
    if (range.isPresent()) {
      List<Node> ends = Values.items(range.get());
      if (ends.size() != 2) {
        throw new SyntaxError(
            range.get().span(), "a range has two ends", "for example: range: [0, 100]");
      }
      if (f.optional("in")
          .filter(in -> !(in instanceof Node.Scalar s && s.text().equals("real")))
          .isPresent()) {
        refuse(f, "in", "give 'in' or 'range', not both");
      }
      return new Expr.Between(
          Values.number(ends.get(0)), Values.number(ends.get(1)), range.get().span());
    }
    Node in = f.required("in");
    if (in instanceof Node.Mapping) {
      throw new SyntaxError(
          in.span(), "in YAML a set of values is a list", "for example: in: [0, 1]");
    }
    return in instanceof Node.Sequence
        ? new Expr.SetOf(Values.items(in).stream().map(Values::literal).toList(), in.span())
        : Values.fragment(in).domain();
  }
}
