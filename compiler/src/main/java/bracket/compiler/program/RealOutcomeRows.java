package bracket.compiler.program;

import bracket.compiler.types.Profile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Adds the exact values of real outcomes to a program (Kwon and Roth 2024, Lemma A.3).
 *
 * <p>The types that show a cell fall into groups with the same coefficients on its value. A row for
 * each group equates the mass allocated to it with its types' total share, and {@link Allocations}
 * generates the allocations. Where one potential value is seen in several arms, further rows give
 * it the same mean in each. Independence implies equal distributions, but samples of real values
 * cannot meet that, so those bounds are valid but need not be sharp.
 */
final class RealOutcomeRows {
  /**
   * One potential value of a real outcome: the cells in which a type shows it, and each quantity's
   * coefficient on it.
   */
  private record Holding(int outcome, List<Integer> cells, List<Double> weights) {
    boolean matters() {
      return cells.size() > 1 || weights.stream().anyMatch(weight -> weight != 0);
    }
  }

  /**
   * The types that treat a cell's values alike.
   *
   * @param pairing if their values are ordered against another cell's, what they do in every cell
   */
  private record Group(
      List<Holding> holdings, List<OrderedTypes.Span> spans, List<Object> pairing) {
    boolean isOrdered() {
      return !spans.isEmpty() || !pairing.isEmpty();
    }
  }

  private final BlockTypes admissible;
  private final RealFeatures real;
  private final ObservedDistribution observed;
  private final List<Row> rows;
  private final Map<Integer, Double> magnitudes = new HashMap<>();
  private final Map<List<Object>, Integer> rowNumbers = new HashMap<>();

  private RealOutcomeRows(BlockTypes admissible, ObservedDistribution observed, List<Row> rows) {
    this.admissible = admissible;
    real = admissible.real();
    this.observed = observed;
    this.rows = rows;
  }

  /** Appends to {@code rows}, and returns the sources that take the place of {@code plain}. */
  static List<Columns> sources(
      BlockTypes admissible, ObservedDistribution observed, TypeColumns plain, List<Row> rows) {
    return new RealOutcomeRows(admissible, observed, rows).sources(plain);
  }

  private List<Columns> sources(TypeColumns plain) {
    List<OrderedTypes.Vertex> vertices =
        admissible.vertices().stream().filter(vertex -> plain.allows(vertex.profile())).toList();
    Map<Integer, Map<Group, Integer>> groups = new TreeMap<>();
    List<List<Group>> ofVertex = new ArrayList<>();
    OrderRows orders = new OrderRows();
    Set<List<Object>> paired = new HashSet<>();
    for (OrderedTypes.Vertex vertex : vertices) {
      List<Group> byArm = groups(vertex);
      int[] numbers = new int[byArm.size()];
      for (int arm = 0; arm < numbers.length; arm++) {
        Map<Group, Integer> inCell =
            groups.computeIfAbsent(vertex.profile().cells()[arm], cell -> new LinkedHashMap<>());
        inCell.putIfAbsent(byArm.get(arm), inCell.size());
        numbers[arm] = Objects.requireNonNull(inCell.get(byArm.get(arm)));
      }
      ofVertex.add(byArm);
      for (Dominance order : vertex.orders()) {
        int low = numbers[order.lowCell() / admissible.graph().cells()];
        int high = numbers[order.highCell() / admissible.graph().cells()];
        if (paired.add(List.of(order, low, high))) {
          orders.add(order, low, high, values(order.highCell()), rows);
          if (isAveraged(byArm, order)) {
            double magnitude = magnitude(order.outcome());
            orders.addMeans(
                order, low, high, magnitude, admissible.unit(magnitude, order.outcome()), rows);
          }
        }
      }
    }
    groups
        .values()
        .removeIf(
            inCell ->
                inCell.keySet().stream()
                    .allMatch(group -> group.holdings.isEmpty() && !group.isOrdered()));
    List<Columns> sources = new ArrayList<>();
    groups.forEach(
        (cell, inCell) -> sources.add(source(cell, List.copyOf(inCell.keySet()), plain, orders)));
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < vertices.size(); j++) {
      int[] cells = vertices.get(j).profile().cells();
      List<Group> byArm = ofVertex.get(j);
      columns.add(
          plain.column(
              vertices.get(j).profile(),
              IntStream.range(0, cells.length)
                  .filter(arm -> groups.containsKey(cells[arm]))
                  .map(arm -> row("handed", cells[arm], byArm.get(arm), 1))
                  .toArray()));
    }
    sources.add(new ListedColumns(columns));
    return sources;
  }

  private static boolean isAveraged(List<Group> byArm, Dominance order) {
    return byArm.stream()
        .flatMap(group -> group.holdings.stream())
        .anyMatch(
            holding ->
                (holding.cells.contains(order.lowCell())
                        || holding.cells.contains(order.highCell()))
                    && holding.weights.stream().anyMatch(weight -> weight != 0));
  }

  private double magnitude(int place) {
    return magnitudes.computeIfAbsent(place, absent -> admissible.magnitude(observed, place));
  }

  private ObservedDistribution.Values values(int cell) {
    return Objects.requireNonNull(observed.exact().get(cell));
  }

  private Columns source(int cell, List<Group> groups, TypeColumns plain, OrderRows orders) {
    Allocations whole =
        new Allocations(
            cell,
            values(cell),
            admissible,
            IntStream.range(0, groups.size())
                .mapToObj(g -> groupRow(cell, groups.get(g), plain, orders.effects(cell, g)))
                .toList(),
            "values_" + admissible.graph().cellName(cell));
    if (groups.stream().noneMatch(Group::isOrdered) && values(cell).grid().pieces() == 1) {
      return whole;
    }
    OrderedCell ordered =
        new OrderedCell(
            orders,
            whole,
            IntStream.range(0, groups.size())
                .mapToObj(
                    g ->
                        new OrderedCell.Group(
                            whole.groupRows().get(g), groups.get(g).spans, orders.steps(cell, g)))
                .toList(),
            observed.probabilities()[cell],
            rows);
    orders.add(ordered);
    return ordered;
  }

  /** A vertex's group in each arm. */
  private List<Group> groups(OrderedTypes.Vertex vertex) {
    int[] cells = vertex.profile().cells();
    List<List<Holding>> holdings =
        IntStream.range(0, cells.length).mapToObj(arm -> holdings(vertex.profile(), arm)).toList();
    List<Object> pairing = List.of(holdings, vertex.spans(), vertex.orders());
    return IntStream.range(0, cells.length)
        .mapToObj(
            arm ->
                new Group(
                    holdings.get(arm),
                    vertex.spans().get(arm),
                    vertex.orders().stream()
                            .anyMatch(
                                order ->
                                    order.lowCell() == cells[arm] || order.highCell() == cells[arm])
                        ? pairing
                        : List.of()))
        .toList();
  }

  private List<Holding> holdings(Profile profile, int arm) {
    List<Holding> holdings = new ArrayList<>();
    double[] features = profile.features();
    for (int v = 0; v < real.outcomes(); v++) {
      double first = features[real.firstArmFeature(v, arm)];
      List<Integer> cells = new ArrayList<>();
      for (int other = 0; first >= 0 && other < profile.cells().length; other++) {
        if (features[real.firstArmFeature(v, other)] == first) {
          cells.add(profile.cells()[other]);
        }
      }
      List<Double> weights = new ArrayList<>();
      for (int k = 0; k < admissible.quantities().size(); k++) {
        weights.add(features[real.coefficientFeature(v, arm, k)] + 0.0);
      }
      holdings.add(new Holding(v, cells, weights));
    }
    holdings.removeIf(holding -> !holding.matters() || !real.hasMean(holding.outcome));
    return holdings;
  }

  private Allocations.GroupRow groupRow(
      int cell, Group group, TypeColumns plain, List<Allocations.Effect> ofOrders) {
    List<Allocations.Effect> effects = new ArrayList<>(ofOrders);
    List<Allocations.Effect> coefficients = new ArrayList<>();
    for (Holding holding : group.holdings) {
      int place = real.place(holding.outcome());
      double spread = magnitude(place);
      boolean first = holding.cells().get(0) == cell;
      for (int other : holding.cells().subList(1, holding.cells().size())) {
        if (first || other == cell) {
          effects.add(
              new Allocations.Effect(
                  place,
                  row(
                      "same_mean",
                      other,
                      List.of(
                          holding,
                          group.spans.stream().filter(span -> span.outcome() == place).toList()),
                      admissible.unit(spread, place)),
                  (first ? 1 : -1) / spread));
        }
      }
      if (first) {
        double[] weights = holding.weights().stream().mapToDouble(Double::doubleValue).toArray();
        for (int k = 0; k < weights.length; k++) {
          coefficients.add(new Allocations.Effect(place, k, weights[k]));
        }
        for (Combination row :
            Stream.concat(Stream.of(plain.cost()), plain.rows().stream()).toList()) {
          effects.add(
              new Allocations.Effect(
                  place, row.row(), new Combination(0, 0, row.weights()).of(weights)));
        }
      }
    }
    return new Allocations.GroupRow(row("handed", cell, group, 1), effects, coefficients);
  }

  private int row(String purpose, int cell, Object owner, double unit) {
    return rowNumbers.computeIfAbsent(
        List.of(cell, owner),
        key -> {
          rows.add(
              new Row(
                  purpose + "_" + admissible.graph().cellName(cell), true, 0, -1, unit, 1, null));
          return rows.size() - 1;
        });
  }
}
