package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Blocks;
import bracket.compiler.model.Claim;
import bracket.compiler.model.ConditionalMean;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Limits;
import bracket.compiler.types.ModelTooLargeException;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ways to settle the choices that {@code or} makes. Each case is a model of its own, and the
 * bounds are the hull over those that fit. A choice about a few blocks is left to their {@link
 * Part}, so that many such choices cost no more than their sum.
 */
public final class Cases {
  /** A choice about more blocks than this would make a part too large. */
  private static final int MOST_BLOCKS = 16;

  private Cases() {}

  /** The alternative taken in one of an assumption's choices. */
  public record Taken(String assumption, Claim.Choice choice, Claim.Alternative alternative) {}

  /** Assumptions with some choices settled. */
  public record Case(List<Assumption> assumptions, List<Taken> taken) {}

  public static boolean hasChoices(List<Assumption> assumptions) {
    return assumptions.stream().anyMatch(a -> !a.claim().choices().isEmpty());
  }

  /**
   * The cases for a question with some conditional means. The choices that decide whether their
   * shares are identified are settled too.
   */
  public static List<Case> of(
      Graph graph, List<Assumption> assumptions, List<ConditionalMean> means) {
    if (!hasChoices(assumptions)) {
      return List.of(new Case(assumptions, List.of()));
    }
    IdentifiedShares shares =
        new IdentifiedShares(graph, new IdentifiedShares.Weights(), assumptions, null);
    Blocks blocks = graph.blocks();
    BitSet undecided =
        blocks.span(
            Stream.concat(
                    means.stream(), assumptions.stream().flatMap(a -> a.claim().means().stream()))
                .map(ConditionalMean::condition)
                .filter(condition -> !shares.identifies(condition))
                .toList());
    return settling(
        assumptions,
        choice -> {
          BitSet span = blocks.span(choice);
          return span.cardinality() > Math.min(MOST_BLOCKS, blocks.count() - 1)
              || span.isEmpty()
              || span.intersects(undecided);
        });
  }

  /** The cases in which no choice is left. */
  public static List<Case> all(List<Assumption> assumptions) {
    return settling(assumptions, choice -> true);
  }

  private static List<Case> settling(
      List<Assumption> assumptions, Predicate<Claim.Choice> isSettled) {
    List<Case> cases = List.of(new Case(assumptions, List.of()));
    for (int next = 0; next < assumptions.size(); next++) {
      int place = next;
      Assumption assumption = assumptions.get(place);
      for (Claim.Choice choice : assumption.claim().choices().stream().filter(isSettled).toList()) {
        if (cases.size() * choice.alternatives().size() > Limits.CASES) {
          throw new ModelTooLargeException(
              String.format(
                  Locale.ROOT,
                  "this model is beyond reach: its alternatives must be solved in over %,d"
                      + " combinations",
                  Limits.CASES));
        }
        cases =
            cases.stream()
                .flatMap(
                    before ->
                        choice.alternatives().stream()
                            .map(
                                alternative ->
                                    new Case(
                                        IntStream.range(0, assumptions.size())
                                            .mapToObj(
                                                i ->
                                                    i != place
                                                        ? before.assumptions.get(i)
                                                        : assumption.withClaim(
                                                            before
                                                                .assumptions
                                                                .get(i)
                                                                .claim()
                                                                .choosing(choice, alternative)))
                                            .toList(),
                                        Stream.concat(
                                                before.taken.stream(),
                                                Stream.of(
                                                    new Taken(
                                                        assumption.name(), choice, alternative)))
                                            .toList())))
                .toList();
      }
    }
    return cases;
  }
}
