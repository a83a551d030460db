package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Blocks;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.types.ModelTooLargeException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How some assumptions tie a model's blocks together. Blocks that share a choice, or a few that
 * share constraints, form a segment and are solved as one. Any other constraint, and every
 * relaxation, is a row that links segments.
 */
public final class Partition {
  /** Constraints that tie more blocks than this together link segments instead of forming one. */
  private static final int MOST_TIED = 8;

  /** The most ways to settle one segment's choices. */
  private static final int MOST_VARIANTS = 64;

  /** Some blocks, and each way to settle their choices; without choices there is one. */
  public record Segment(int[] blocks, List<List<Cases.Taken>> variants) {}

  private final List<Segment> segments = new ArrayList<>();
  private final int[] segmentOf;
  private final Map<Row.Origin, Integer> homes = new HashMap<>();

  public Partition(Graph graph, List<Assumption> assumptions) {
    Blocks blocks = graph.blocks();
    int[] chosen = IntStream.range(0, blocks.count()).toArray();
    Map<Row.Origin, BitSet> spans = new LinkedHashMap<>();
    Map<Integer, List<List<Cases.Taken>>> choices = new TreeMap<>();
    for (Assumption assumption : assumptions) {
      for (Claim.Choice choice : assumption.claim().choices()) {
        BitSet span = blocks.span(choice);
        tie(chosen, span);
        choices
            .computeIfAbsent(span.nextSetBit(0), first -> new ArrayList<>())
            .add(
                choice.alternatives().stream()
                    .map(a -> new Cases.Taken(assumption.name(), choice, a))
                    .toList());
      }
      List<Claim.Constraint> constraints = assumption.claim().constraints();
      for (int k = 0; k < constraints.size(); k++) {
        spans.put(
            new Row.Origin(assumption.name(), k), blocks.span(constraints.get(k).quantities()));
      }
    }
    int[] reach = chosen.clone();
    spans.values().forEach(span -> tie(reach, span));
    int[] sizes = new int[reach.length];
    IntStream.range(0, reach.length).forEach(block -> sizes[root(reach, block)]++);
    // Choices that share a segment multiply its variants, so they are left to be linked.
    int[] choiceCounts = new int[reach.length];
    choices.keySet().stream()
        .map(block -> root(chosen, block))
        .distinct()
        .forEach(block -> choiceCounts[root(reach, block)]++);
    IntPredicate isMerged = first -> sizes[first] <= MOST_TIED && choiceCounts[first] <= 1;
    segmentOf = new int[reach.length];
    Map<Integer, List<Integer>> members = new TreeMap<>();
    for (int block = 0; block < reach.length; block++) {
      members
          .computeIfAbsent(
              root(isMerged.test(root(reach, block)) ? reach : chosen, block),
              first -> new ArrayList<>())
          .add(block);
    }
    for (List<Integer> own : members.values()) {
      own.forEach(block -> segmentOf[block] = segments.size());
      segments.add(
          new Segment(
              own.stream().mapToInt(block -> block).toArray(),
              variants(
                  own.stream()
                      .flatMap(block -> choices.getOrDefault(block, List.of()).stream())
                      .toList())));
    }
    spans.forEach(
        (origin, span) -> {
          int[] touched =
              span.stream().map(block -> segmentOf[block]).distinct().limit(2).toArray();
          if (touched.length == 1) {
            homes.put(origin, touched[0]);
          }
        });
  }

  private static List<List<Cases.Taken>> variants(List<List<Cases.Taken>> choices) {
    List<List<Cases.Taken>> variants = List.of(List.of());
    for (List<Cases.Taken> choice : choices) {
      variants =
          variants.stream()
              .flatMap(
                  before ->
                      choice.stream()
                          .map(taken -> Stream.concat(before.stream(), Stream.of(taken)).toList()))
              .toList();
      if (variants.size() > MOST_VARIANTS) {
        throw new ModelTooLargeException(
            "this model is beyond reach: the alternatives that concern one covariate cell, and"
                + " those tied to it, have over "
                + MOST_VARIANTS
                + " combinations");
      }
    }
    return variants;
  }

  private static void tie(int[] parents, BitSet blocks) {
    blocks.stream()
        .forEach(
            block -> {
              int first = root(parents, blocks.nextSetBit(0));
              int own = root(parents, block);
              parents[Math.max(first, own)] = Math.min(first, own);
            });
  }

  private static int root(int[] parents, int block) {
    int at = block;
    while (parents[at] != at) {
      at = parents[at];
    }
    return at;
  }

  public List<Segment> segments() {
    return segments;
  }

  public int segmentOf(int block) {
    return segmentOf[block];
  }

  /** The segment that has an assumption's row to itself, or -1 if the row links several. */
  int home(Row.@Nullable Origin origin) {
    return homes.getOrDefault(origin, -1);
  }

  /** For each block, the first of all whose data can bear on it under some assumptions. */
  public static int[] tied(Graph graph, List<Assumption> assumptions) {
    Blocks blocks = graph.blocks();
    if (assumptions.stream().anyMatch(a -> a.hold() != Assumption.Hold.STRICT)) {
      return new int[blocks.count()];
    }
    int[] parents = IntStream.range(0, blocks.count()).toArray();
    for (Assumption assumption : assumptions) {
      assumption.claim().choices().forEach(choice -> tie(parents, blocks.span(choice)));
      assumption
          .claim()
          .constraints()
          .forEach(constraint -> tie(parents, blocks.span(constraint.quantities())));
    }
    return IntStream.range(0, parents.length).map(block -> root(parents, block)).toArray();
  }
}
