package bracket.runtime.results;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How formulas name a model's cells.
 *
 * @param arms each arm in words, such as {@code Z = 1}
 * @param remarks what the less obvious labels stand for
 */
public record Notation(
    List<String> responses,
    List<String> randomized,
    List<Label> labels,
    List<String> arms,
    List<String> remarks) {
  /** A cell, by short values of the responses and of the randomized variables. */
  public record Label(List<String> seen, List<String> given) {}

  public static Notation of(Graph graph) {
    List<Variable> responses = shown(graph.responses());
    List<String> remarks = new ArrayList<>();
    for (Variable variable : responses) {
      if (variable.domain() instanceof Domain.Real real) {
        remarks.add(
            variable.name()
                + " stands for the number of its bin"
                + (real.awaitsCuts()
                    ? ", from 1 to " + real.size() + "; ties in the data can leave fewer bins."
                    : IntStream.range(0, real.size())
                        .mapToObj(bin -> (bin + 1) + " is " + real.label(bin))
                        .collect(Collectors.joining(", ", ": ", "."))));
      }
    }
    List<Label> labels =
        IntStream.range(0, graph.allCells())
            .mapToObj(
                cell ->
                    new Label(
                        values(graph, cell, responses), values(graph, cell, graph.randomized())))
            .toList();
    if (responses.stream().anyMatch(v -> graph.levelIn(0, v) == Graph.UNSEEN)) {
      remarks.add("A * stands for an outcome that is not seen.");
    }
    return new Notation(
        responses.stream().map(Variable::name).toList(),
        graph.randomized().stream().map(Variable::name).toList(),
        labels,
        IntStream.range(0, graph.arms()).mapToObj(graph::armName).toList(),
        remarks);
  }

  /** Each cell's values by variable: a number, a label or a bin, and NaN where it is unseen. */
  public static List<Map<String, Object>> cells(Graph graph) {
    List<Map<String, Object>> cells = new ArrayList<>();
    List<Variable> variables = new ArrayList<>(graph.randomized());
    variables.addAll(shown(graph.responses()));
    for (int cell = 0; cell < graph.allCells(); cell++) {
      Map<String, Object> values = new LinkedHashMap<>();
      for (Variable variable : variables) {
        values.put(variable.name(), value(variable.domain(), graph.levelIn(cell, variable)));
      }
      cells.add(values);
    }
    return cells;
  }

  /** A level as the JSON has it. */
  public static Object value(Domain domain, int level) {
    if (level == Graph.UNSEEN) {
      return Double.NaN;
    } else if (domain instanceof Domain.Numbers numbers) {
      double value = numbers.values()[level];
      return value == (int) value ? (Object) (int) value : (Object) value;
    }
    return domain.label(level);
  }

  /** A real outcome without bins is no part of a cell. */
  private static List<Variable> shown(List<Variable> variables) {
    return variables.stream().filter(v -> !v.isReal() || v.size() > 1).toList();
  }

  private static List<String> values(Graph graph, int cell, List<Variable> variables) {
    List<String> values = new ArrayList<>();
    for (Variable variable : variables) {
      int level = graph.levelIn(cell, variable);
      values.add(
          level == Graph.UNSEEN
              ? "*"
              : variable.isReal() ? String.valueOf(level + 1) : variable.domain().label(level));
    }
    return values;
  }
}
