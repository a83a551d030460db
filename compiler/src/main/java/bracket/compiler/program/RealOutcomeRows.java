package bracket.compiler.program;

import bracket.compiler.types.Profile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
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

  private final BlockTypes admissible;
  private final RealFeatures real;
  private final ObservedDistribution observed;
  private final List<Row> rows;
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
    List<Profile> profiles = admissible.listedProfiles().stream().filter(plain::allows).toList();
    Map<Integer, Set<List<Holding>>> groups = new TreeMap<>();
    List<List<List<Holding>>> holdings = new ArrayList<>();
    for (Profile profile : profiles) {
      List<List<Holding>> byArm = new ArrayList<>();
      for (int arm = 0; arm < profile.cells().length; arm++) {
        byArm.add(holdings(profile, arm));
        groups
            .computeIfAbsent(profile.cells()[arm], cell -> new LinkedHashSet<>())
            .add(byArm.get(arm));
      }
      holdings.add(byArm);
    }
    groups.values().removeIf(inCell -> inCell.stream().allMatch(List::isEmpty));
    List<Columns> sources = new ArrayList<>();
    groups.forEach(
        (cell, inCell) ->
            sources.add(
                new Allocations(
                    cell,
                    Objects.requireNonNull(observed.exact().get(cell)),
                    admissible,
                    inCell.stream().map(group -> groupRow(cell, group, plain)).toList(),
                    "values_" + admissible.graph().cellName(cell))));
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < profiles.size(); j++) {
      int[] cells = profiles.get(j).cells();
      List<List<Holding>> byArm = holdings.get(j);
      columns.add(
          plain.column(
              profiles.get(j),
              IntStream.range(0, cells.length)
                  .filter(arm -> groups.containsKey(cells[arm]))
                  .map(arm -> row("handed", cells[arm], byArm.get(arm), 1))
                  .toArray()));
    }
    sources.add(new ListedColumns(columns));
    return sources;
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
    holdings.removeIf(holding -> !holding.matters());
    return holdings;
  }

  private Allocations.GroupRow groupRow(int cell, List<Holding> group, TypeColumns plain) {
    List<Allocations.Effect> effects = new ArrayList<>();
    List<Allocations.Effect> coefficients = new ArrayList<>();
    for (Holding holding : group) {
      int place = real.place(holding.outcome());
      double spread = admissible.magnitude(observed, place);
      boolean first = holding.cells().get(0) == cell;
      for (int other : holding.cells().subList(1, holding.cells().size())) {
        if (first || other == cell) {
          effects.add(
              new Allocations.Effect(
                  place,
                  row("same_mean", other, holding, admissible.unit(spread, place)),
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
