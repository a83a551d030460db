package bracket.lsp;

import bracket.compiler.model.Setting;
import bracket.compiler.model.ValueRule;
import bracket.grammar.text.Continuation;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** What fits in the text form. The grammar gives the keywords, and says if a name may stand. */
final class TextOffers {
  private static final Set<String> SEPARATORS = Set.of("{", ";", "\n");

  /** The statements in which {@code by} is followed by covariates. */
  private static final Set<String> GROUPED = Set.of("assume", "bound", "test");

  private TextOffers() {}

  static Offer after(String text) {
    Continuation next = Continuation.after(text);
    List<String> written = next.written();
    int line = lineStart(written);
    if (line > 0 && line == written.size() && (next.allowsName() || !next.keywords().isEmpty())) {
      return opening(written.get(0));
    }
    Offer offer =
        !next.allowsName()
            ? Offer.NOTHING
            : line == 0 || written.get(0).equals("scenario")
                ? inStatement(written.subList(line, written.size()))
                : inSetting(written.get(0), written.get(line));
    return offer.and(next.keywords());
  }

  /** Where the current line of a block starts; zero outside a block. */
  private static int lineStart(List<String> written) {
    boolean isBlock =
        !written.isEmpty()
            && Set.of("data", "inference", "scenario", "simulation", "population")
                .contains(written.get(0));
    int start = 0;
    int depth = 0;
    for (int i = 0; isBlock && i < written.size(); i++) {
      String token = written.get(i);
      depth += token.equals("{") ? 1 : token.equals("}") ? -1 : 0;
      if (depth == 1 && SEPARATORS.contains(token)) {
        start = i + 1;
      }
    }
    return start;
  }

  private static Offer opening(String block) {
    return Offer.words(
        block.equals("scenario")
            ? Vocabulary.CHANGES
            : Vocabulary.SETTINGS.getOrDefault(block, List.of()).stream()
                .map(Words::settingKey)
                .toList());
  }

  private static Offer inSetting(String block, String key) {
    return switch (block) {
      case "data" ->
          Words.VARIABLE_SETTINGS.contains(key)
              ? Offer.names(Statement.Namespace.VALUE)
              : Offer.words(Vocabulary.OVER_COLUMNS);
      case "population" -> Offer.names(Statement.Namespace.VALUE);
      default ->
          key.equals("intervals")
              ? Offer.words(Vocabulary.METHODS)
              : Offer.words(
                  Setting.of(key).flatMap(Setting::rule).map(ValueRule::words).orElse(List.of()));
    };
  }

  private static Offer inStatement(List<String> written) {
    String head = written.get(0);
    String last = written.get(written.size() - 1);
    // The first two words are a keyword and a name, which may be spelt like any keyword.
    List<String> rest = written.subList(Math.min(2, written.size()), written.size());
    if (rest.contains("entropy")) {
      return rest.contains("omitting") && last.equals("(")
          ? Offer.names(Statement.Namespace.VALUE)
          : Offer.words(Vocabulary.LINKS).and(List.of("omitting"));
    } else if (!GROUPED.contains(head)
        && Collections.indexOfSubList(rest, List.of("by", "odds")) >= 0) {
      return Offer.NOTHING;
    } else if (head.equals("relax") || head.equals("drop") || rest.contains("relaxing")) {
      return rest.contains("by")
          ? Offer.words(head.equals("relax") ? List.of("minimum") : List.of())
          : Offer.names(Statement.Namespace.ASSUMPTION);
    } else if (rest.isEmpty()) {
      return Offer.NOTHING;
    } else if (rest.contains("using")) {
      return last.equals("using") ? Offer.words(Vocabulary.METHODS) : Offer.NOTHING;
    } else if (GROUPED.contains(head) && rest.contains("by")) {
      return Offer.COVARIATES;
    }
    return switch (head) {
      case "sweep", "breakdown", "family" -> Offer.names(Statement.Namespace.RESULT);
      case "estimate" ->
          Offer.names(Statement.Namespace.VALUE, Statement.Namespace.RESULT)
              .and(Vocabulary.OVER_ESTIMATES);
      case "test" ->
          Offer.names(Statement.Namespace.VALUE, Statement.Namespace.RESULT)
              .and(Vocabulary.OVER_TYPES)
              .and(Vocabulary.OVER_TARGETS)
              .and(Vocabulary.OVER_CLAIMS)
              .and(last.equals(":") ? Vocabulary.NULLS : List.of());
      case "assume" ->
          Offer.names(Statement.Namespace.VALUE)
              .and(Vocabulary.OVER_TYPES)
              .and(Vocabulary.OVER_CLAIMS);
      case "bound" ->
          Offer.names(Statement.Namespace.VALUE)
              .and(Vocabulary.OVER_TYPES)
              .and(Vocabulary.OVER_TARGETS);
      case "stratum" -> Offer.names(Statement.Namespace.VALUE).and(Vocabulary.OVER_TYPES);
      default -> inDeclaration(head, rest, last);
    };
  }

  private static Offer inDeclaration(String head, List<String> rest, String last) {
    if (Collections.indexOfSubList(rest, List.of("seen", "if")) >= 0) {
      return Offer.names(Statement.Namespace.VALUE);
    } else if (rest.contains("from")) {
      return Offer.words(Vocabulary.OVER_COLUMNS);
    } else if (rest.contains("in")) {
      return last.equals("in")
          ? Offer.words(head.equals("covariate") ? List.of("real", "data") : List.of("real"))
          : Offer.NOTHING;
    }
    return rest.contains("(") ? Offer.names(Statement.Namespace.VALUE) : Offer.NOTHING;
  }
}
