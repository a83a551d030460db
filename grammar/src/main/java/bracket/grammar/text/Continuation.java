package bracket.grammar.text;

import bracket.grammar.antlr.BracketLexer;
import bracket.grammar.antlr.BracketParser;
import bracket.grammar.tree.Words;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.ATN;
import org.antlr.v4.runtime.atn.ATNState;
import org.antlr.v4.runtime.atn.RuleStopState;
import org.antlr.v4.runtime.atn.RuleTransition;
import org.antlr.v4.runtime.atn.Transition;

/**
 * What the grammar allows after the start of a plan's text, for an editor's completion.
 *
 * @param written the tokens of the unfinished statement; in a block, a line end is one
 * @param keywords the keywords that may come next
 * @param allowsName whether a name may come next
 */
public record Continuation(List<String> written, Set<String> keywords, boolean allowsName) {
  private static final Continuation NONE = new Continuation(List.of(), Set.of(), false);
  private static final int MOST_TOKENS = 400;

  /** {@code text} ends where the next word would begin. Nothing follows in a comment or quote. */
  public static Continuation after(String text) {
    String marked = text + " _";
    List<List<Token>> statements =
        Lines.split(List.copyOf(new BracketLexer(CharStreams.fromString(marked)).getAllTokens()));
    if (statements.isEmpty()) {
      return NONE;
    }
    List<Token> last = statements.get(statements.size() - 1);
    if (last.size() > MOST_TOKENS
        || last.get(last.size() - 1).getStopIndex() + 1
            < marked.codePointCount(0, marked.length())) {
      return NONE;
    }
    Walk walk = new Walk(last.subList(0, last.size() - 1));
    walk.ends(BracketParser.RULE_statement, 0);
    if (walk.tokens.isEmpty()) {
      // The grammar takes it anywhere, only so that the error can say where it belongs.
      walk.keywords.remove("drop");
    }
    return new Continuation(
        walk.tokens.stream().map(Token::getText).toList(), walk.keywords, walk.allowsName);
  }

  /** Every keyword of the language. */
  public static List<String> allKeywords() {
    return IntStream.rangeClosed(1, BracketLexer.VOCABULARY.getMaxTokenType())
        .mapToObj(Continuation::keyword)
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<String> keyword(int type) {
    return Optional.ofNullable(BracketLexer.VOCABULARY.getLiteralName(type))
        .map(quoted -> quoted.substring(1, quoted.length() - 1))
        .filter(Words::isIdentifier);
  }

  /**
   * Follows every path through the parser's ATN. The parser's own expected tokens will not do: no
   * keyword is reserved, so wherever a name may stand it expects them all.
   */
  private static final class Walk {
    private static final ATN NETWORK = BracketParser._ATN;

    private final List<Token> tokens;
    private final Map<Place, BitSet> known = new HashMap<>();
    private final Set<String> keywords = new TreeSet<>();
    private boolean allowsName;

    private record Place(ATNState state, int at) {}

    Walk(List<Token> tokens) {
      this.tokens = tokens;
    }

    /** Where a rule that starts at a token can end. */
    BitSet ends(int rule, int from) {
      Place start = new Place(NETWORK.ruleToStartState[rule], from);
      BitSet ends = new BitSet();
      if (rule == BracketParser.RULE_name && from == tokens.size()) {
        allowsName = true;
        return ends;
      }
      BitSet earlier = known.putIfAbsent(start, ends);
      if (earlier != null) {
        return earlier;
      }
      Set<Place> seen = new HashSet<>(Set.of(start));
      Deque<Place> pending = new ArrayDeque<>(seen);
      while (!pending.isEmpty()) {
        Place place = pending.pop();
        if (place.state() instanceof RuleStopState) {
          ends.set(place.at());
        } else {
          for (Transition transition : place.state().getTransitions()) {
            follow(transition, place.at()).filter(seen::add).forEach(pending::push);
          }
        }
      }
      return ends;
    }

    private Stream<Place> follow(Transition transition, int at) {
      if (transition instanceof RuleTransition call) {
        return ends(call.ruleIndex, at).stream().mapToObj(end -> new Place(call.followState, end));
      } else if (transition.isEpsilon()) {
        return Stream.of(new Place(transition.target, at));
      } else if (at == tokens.size()) {
        transition.label().toList().forEach(type -> keyword(type).ifPresent(keywords::add));
      } else if (transition.label().contains(tokens.get(at).getType())) {
        return Stream.of(new Place(transition.target, at + 1));
      }
      return Stream.empty();
    }
  }
}
