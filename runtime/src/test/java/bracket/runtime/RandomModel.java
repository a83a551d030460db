package bracket.runtime;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A random graph with random expressions, each both as a plan's text and as a Java function of a
 * listed response type. It shares no code with the compiler.
 */
public final class RandomModel {
  public record Node(String name, int size, boolean randomized, List<Node> parents) {}

  /** A value of a type, which maps names such as {@code B[0, 1]} to levels, in an arm. */
  public interface Meaning {
    double of(Map<String, Integer> type, Map<String, Integer> arm);
  }

  public record Expression(String text, Meaning meaning) {}

  public final List<Node> nodes = new ArrayList<>();
  public final List<Map<String, Integer>> arms;
  public final List<Map<String, Integer>> types;
  private final Random random;

  public RandomModel(Random random, int mostTypes) {
    this.random = random;
    Map<String, Integer> atoms = new LinkedHashMap<>();
    do {
      nodes.clear();
      atoms.clear();
      int randomized = List.of(0, 1, 1, 1, 1, 2).get(random.nextInt(6));
      for (int i = 0, count = randomized + 2 + random.nextInt(2); i < count; i++) {
        List<Node> parents =
            new ArrayList<>(
                i < randomized
                    ? List.of()
                    : nodes.stream().filter(node -> random.nextInt(3) > 0).toList());
        Collections.shuffle(parents, random);
        nodes.add(
            new Node(
                String.valueOf("ABCFG".charAt(i)),
                2 + random.nextInt(5) / 3,
                i < randomized,
                parents));
      }
      responses()
          .forEach(
              node ->
                  settings(node.parents)
                      .forEach(
                          setting ->
                              atoms.put(
                                  node.name
                                      + node.parents.stream()
                                          .map(p -> setting.get(p.name))
                                          .toList(),
                                  node.size)));
    } while (atoms.values().stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b)
        > mostTypes);
    arms = settings(nodes.stream().filter(Node::randomized).toList());
    types = product(atoms);
  }

  public List<Node> responses() {
    return nodes.stream().filter(node -> !node.randomized).toList();
  }

  private static List<Map<String, Integer>> settings(List<Node> nodes) {
    Map<String, Integer> sizes = new LinkedHashMap<>();
    nodes.forEach(node -> sizes.put(node.name, node.size));
    return product(sizes);
  }

  private static List<Map<String, Integer>> product(Map<String, Integer> sizes) {
    List<Map<String, Integer>> all = List.of(Map.of());
    for (Map.Entry<String, Integer> entry : sizes.entrySet()) {
      all =
          all.stream()
              .flatMap(
                  start ->
                      IntStream.range(0, entry.getValue())
                          .mapToObj(
                              level -> {
                                Map<String, Integer> longer = new HashMap<>(start);
                                longer.put(entry.getKey(), level);
                                return longer;
                              }))
              .toList();
    }
    return all;
  }

  public String declarations() {
    return nodes.stream()
        .map(
            node ->
                (node.randomized
                        ? "instrument "
                        : node.equals(nodes.get(nodes.size() - 1)) ? "outcome " : "mediator ")
                    + node.name
                    + (node.parents.isEmpty()
                        ? ""
                        : node.parents.stream()
                            .map(Node::name)
                            .collect(Collectors.joining(", ", "(", ")")))
                    + " in 0.."
                    + (node.size - 1)
                    + "\n")
        .collect(Collectors.joining());
  }

  public String header() {
    return nodes.stream().map(Node::name).collect(Collectors.joining(" "));
  }

  public int realised(Node node, Map<String, Integer> type, Map<String, Integer> arm) {
    return node.randomized
        ? arm.get(node.name)
        : type.get(
            node.name + node.parents.stream().map(parent -> realised(parent, type, arm)).toList());
  }

  /** The values of all variables, the arm's included. */
  public List<Integer> cell(Map<String, Integer> type, Map<String, Integer> arm) {
    return nodes.stream().map(node -> realised(node, type, arm)).toList();
  }

  private Expression value(Node node) {
    if (node.parents.isEmpty() || random.nextInt(8) == 0) {
      return new Expression(node.name, (type, arm) -> realised(node, type, arm));
    }
    List<Expression> arguments =
        node.parents.stream()
            .map(
                parent ->
                    !parent.randomized && random.nextInt(3) == 0
                        ? value(parent)
                        : constant(parent.size))
            .toList();
    return new Expression(
        node.name
            + arguments.stream().map(Expression::text).collect(Collectors.joining(", ", "(", ")")),
        (type, arm) ->
            type.get(
                node.name
                    + arguments.stream()
                        .map(argument -> (int) argument.meaning.of(type, arm))
                        .toList()));
  }

  private Expression constant(int below) {
    int value = random.nextInt(below);
    return new Expression(String.valueOf(value), (type, arm) -> value);
  }

  public Expression number(int depth) {
    if (depth == 0) {
      return value(responses().get(random.nextInt(responses().size())));
    }
    Expression a = random.nextInt(5) == 0 ? condition(depth - 1) : number(depth - 1);
    Expression b = number(random.nextInt(depth));
    return switch (random.nextInt(6)) {
      case 0 -> join("(%s) + 0.5 * (%s)", a, b, (x, y) -> x + 0.5 * y);
      case 1 -> join("(%s) * (%s)", a, b, (x, y) -> x * y);
      case 2 -> join("max(%s, %s)", a, b, Math::max);
      case 3 -> join("abs((%s) - (%s))", a, b, (x, y) -> Math.abs(x - y));
      default -> join("(%s) - (%s)", a, b, (x, y) -> x - y);
    };
  }

  public Expression condition(int depth) {
    Expression a = depth == 0 ? number(random.nextInt(4) / 3) : condition(depth - 1);
    Expression b =
        depth == 0
            ? (random.nextInt(3) == 0 ? constant(2) : number(0))
            : condition(random.nextInt(depth));
    return switch (random.nextInt(4) + (depth == 0 ? 0 : 4)) {
      case 0 -> join("(%s) == (%s)", a, b, (x, y) -> x == y ? 1 : 0);
      case 1 -> join("(%s) != (%s)", a, b, (x, y) -> x != y ? 1 : 0);
      case 2 -> join("(%s) >= (%s)", a, b, (x, y) -> x >= y ? 1 : 0);
      case 3 -> join("(%s) < (%s)", a, b, (x, y) -> x < y ? 1 : 0);
      case 4 -> join("(%s) and (%s)", a, b, Math::min);
      case 5 -> join("(%s) or (%s)", a, b, Math::max);
      case 6 -> join("(%s) implies (%s)", a, b, (x, y) -> Math.max(1 - x, y));
      default -> join("not (%s) or (%s)", a, b, (x, y) -> Math.max(1 - x, y));
    };
  }

  private static Expression join(
      String pattern, Expression a, Expression b, DoubleBinaryOperator meaning) {
    return new Expression(
        pattern.formatted(a.text, b.text),
        (type, arm) -> meaning.applyAsDouble(a.meaning.of(type, arm), b.meaning.of(type, arm)));
  }
}
