package bracket.runtime.bounds;

import bracket.compiler.model.Graph;
import bracket.compiler.model.Observation;
import bracket.compiler.model.Variable;
import bracket.grammar.tree.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes a weighted sum of cell probabilities, adding up cells of one weight where that is shorter.
 */
final class CellSums {
  private static final int VARIABLES = 6;

  private record Part(double weight, String name) {}

  private CellSums() {}

  /** Shows at most {@code most} terms, the positive ones first. */
  static String text(Graph graph, double[] weights, int most) {
    List<Part> parts =
        IntStream.range(0, graph.arms())
            .boxed()
            .flatMap(arm -> parts(graph, weights, arm).stream())
            .sorted(Comparator.comparing(part -> part.weight < 0))
            .toList();
    StringBuilder text = new StringBuilder();
    for (Part part : parts.subList(0, Math.min(most, parts.size()))) {
      String size = digits(Math.abs(part.weight));
      text.append(part.weight < 0 ? (text.isEmpty() ? "-" : " - ") : text.isEmpty() ? "" : " + ")
          .append(size.equals("1") ? "" : size + " ")
          .append(part.name);
    }
    return (parts.isEmpty() ? "0" : text)
        + (parts.size() > most ? " ... (" + (parts.size() - most) + " more terms)" : "");
  }

  static String digits(double value) {
    return Words.number(new BigDecimal(value).round(new MathContext(7)).doubleValue());
  }

  /** Events on few variables are tried before those on more. */
  private static List<Part> parts(Graph graph, double[] weights, int arm) {
    List<Variable> responses = graph.responses();
    int all = (1 << responses.size()) - 1;
    List<Integer> subsets =
        responses.size() > VARIABLES
            ? List.of(all)
            : IntStream.rangeClosed(1, all)
                .boxed()
                .sorted(Comparator.comparingInt(Integer::bitCount))
                .toList();
    BitSet written = new BitSet();
    List<Part> parts = new ArrayList<>();
    for (int subset : subsets) {
      List<Variable> named =
          IntStream.range(0, responses.size())
              .filter(i -> (subset >> i & 1) == 1)
              .mapToObj(responses::get)
              .toList();
      IntStream.range(arm * graph.cells(), (arm + 1) * graph.cells())
          .filter(graph::isPossible)
          .boxed()
          .collect(
              Collectors.groupingBy(
                  cell -> named.stream().map(v -> graph.levelIn(cell, v)).toList(),
                  LinkedHashMap::new,
                  Collectors.toList()))
          .forEach(
              (levels, cells) -> {
                double weight = weights[cells.get(0)];
                // A variable is named only with what decides that it is seen.

                boolean nameable =
                    subset == all
                        || named.stream()
                            .allMatch(
                                v ->
                                    Observation.gates(v, responses).isEmpty()
                                        && !levels.contains(Graph.UNSEEN));
                if (weight != 0
                    && nameable
                    && cells.stream()
                        .allMatch(cell -> weights[cell] == weight && !written.get(cell))) {
                  cells.forEach(written::set);
                  parts.add(new Part(weight, graph.eventName(named, cells.get(0))));
                }
              });
    }
    return parts;
  }
}
