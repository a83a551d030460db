package bracket.runtime.results;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Observation;
import bracket.compiler.model.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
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
                        values(graph, cell, responses),
                        List.copyOf(
                            given(
                                    graph,
                                    cell / graph.cells(),
                                    (domain, level) ->
                                        level == Graph.UNSEEN ? "*" : domain.label(level))
                                .values()
                                .stream()
                                .map(String::valueOf)
                                .toList())))
            .toList();
    if (!graph.observation().isComplete()) {
      remarks.add("A * stands for a variable that is not seen, or not set.");
    } else if (responses.stream().anyMatch(v -> graph.levelIn(0, v) == Graph.UNSEEN)) {
      remarks.add("A * stands for an outcome that is not seen.");
    }
    return new Notation(
        responses.stream().map(Variable::name).toList(),
        List.copyOf(given(graph, 0, Notation::value).keySet()),
        labels,
        IntStream.range(0, graph.arms()).mapToObj(graph::armName).toList(),
        remarks);
  }

  /** Each cell's values by variable: a number, a label or a bin, and NaN where it is unseen. */
  public static List<Map<String, Object>> cells(Graph graph) {
    List<Map<String, Object>> cells = new ArrayList<>();
    for (int cell = 0; cell < graph.allCells(); cell++) {
      Map<String, Object> values = given(graph, cell / graph.cells(), Notation::value);
      for (Variable variable : shown(graph.responses())) {
        values.put(variable.name(), value(variable.domain(), graph.levelIn(cell, variable)));
      }
      cells.add(values);
    }
    return cells;
  }

  /**
   * What tells an arm from the others: its sample, if there are several, and all that is randomized
   * in any.
   */
  private static Map<String, Object> given(
      Graph graph, int arm, BiFunction<Domain, Integer, Object> value) {
    Observation observation = graph.observation();
    Map<String, Object> given = new LinkedHashMap<>();
    if (observation.samples().size() > 1) {
      given.put(
          graph.find("sample").isEmpty() ? "sample" : "the sample",
          observation.samples().get(observation.sampleOf(arm)).name());
    }
    for (Variable variable : graph.variables()) {
      if (observation.samples().stream().anyMatch(sample -> sample.assigns(variable))) {
        given.put(
            variable.isRandomized() ? variable.name() : "set " + variable.name(),
            value.apply(
                variable.domain(),
                observation.assignment(arm).getOrDefault(variable.name(), Graph.UNSEEN)));
      }
    }
    return given;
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

  /** An unobserved variable, or a real outcome without bins, is no part of a cell. */
  private static List<Variable> shown(List<Variable> variables) {
    return variables.stream()
        .filter(v -> !v.isUnobserved() && (!v.isReal() || v.size() > 1))
        .toList();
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
