package bracket.runtime.tighten;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.Program;
import bracket.compiler.program.Requirement;
import bracket.compiler.program.Row;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What ties the units together: a ratio's value, and one multiplier for each row that an assumption
 * adds, such as a relaxed share. Any multipliers give a valid bound. Good ones are the duals of the
 * whole program on a few predicted distributions, found by Dantzig and Wolfe's decomposition.
 *
 * @param slope the denominator in that program's solution
 * @param isStrained whether the predictions break the rows
 */
record Multipliers(double ratio, double[] values, double slope, boolean isStrained) {
  private static final int ROUNDS = 10;

  /** The most that a multiplier can be, when a row and the cost are of one size. */
  private static final double MOST = 16;

  /**
   * A predicted distribution that stands for a share of the population.
   *
   * @param forms the numerator, the denominator and the rows, for its units
   */
  record Representative(
      PriceSolver solver, double[] chances, double share, List<LinearForm> forms) {}

  /** The cost whose least value is zero at the least ratio. */
  LinearForm cost(List<LinearForm> forms, double at) {
    LinearForm cost = forms.get(0).plus(forms.get(1).times(-at));
    for (int i = 0; i < values.length; i++) {
      cost = cost.plus(forms.get(i + 2).times(values[i]));
    }
    return cost;
  }

  /** {@code sizes} are those of the numerator, the denominator and the rows. */
  static Multipliers search(
      List<Representative> representatives, List<Requirement> links, double[] sizes, double start) {
    int count = representatives.size();
    List<Row> rows = new ArrayList<>(Collections.nCopies(count, new Row("share", true, 0, -1)));
    rows.add(new Row("denominator", true, 1, -1));
    links.forEach(link -> rows.add(new Row(link.name(), link.isEquality(), 0, -1)));
    double[] scale = new double[rows.size()];
    IntStream.range(0, count).forEach(k -> scale[k] = -representatives.get(k).share);
    List<Column> columns = new ArrayList<>(List.of(Column.named("scale", 0, scale)));
    for (int row = count + 1; row < rows.size(); row++) {
      columns.add(Column.unit("strain", MOST, row, -1));
      columns.add(Column.unit("strain", MOST, row, 1));
    }
    Multipliers found = new Multipliers(start, new double[links.size()], 1, false);
    for (int k = 0; k < count; k++) {
      // These keep the denominator away from zero.
      column(representatives, k, representatives.get(k).forms.get(1).times(-1), sizes, start)
          .ifPresent(columns::add);
    }
    for (int round = 0; round < ROUNDS; round++) {
      for (int k = 0; k < count; k++) {
        column(
                representatives,
                k,
                found.cost(representatives.get(k).forms, found.ratio),
                sizes,
                start)
            .ifPresent(columns::add);
      }
      Solution master =
          Solver.quickly(new Program(rows, List.of(new ListedColumns(List.copyOf(columns))), 1));
      if (!master.isFeasible()) {
        break;
      }
      Multipliers next = of(master, count, sizes, start);
      boolean isSettled = next.distance(found, sizes) < 0.01;
      found = next;
      if (isSettled) {
        break;
      }
    }
    return found;
  }

  private static Multipliers of(Solution master, int count, double[] sizes, double start) {
    double[] values = new double[sizes.length - 2];
    Arrays.setAll(values, i -> -master.prices()[count + 1 + i] * sizes[0] / sizes[i + 2]);
    ToDoubleFunction<String> amount =
        name ->
            IntStream.range(0, master.amounts().length)
                .filter(j -> master.columns().get(j).name().equals(name))
                .mapToDouble(j -> master.amounts()[j])
                .sum();
    return new Multipliers(
        start + master.prices()[count] * sizes[0] / sizes[1],
        values,
        sizes[1] / amount.applyAsDouble("scale"),
        amount.applyAsDouble("strain") > Tolerance.CLEAR);
  }

  private double distance(Multipliers other, double[] sizes) {
    double distance = Math.abs(ratio - other.ratio) * sizes[1];
    for (int i = 0; i < values.length; i++) {
      distance += Math.abs(values[i] - other.values[i]) * sizes[i + 2];
    }
    return distance / sizes[0];
  }

  /**
   * The population that is cheapest for one representative. Its cost is measured from the ratio
   * {@code start}.
   */
  private static Optional<Column> column(
      List<Representative> all, int place, LinearForm cost, double[] sizes, double start) {
    Representative own = all.get(place);
    return own.solver
        .solve(cost, own.chances)
        .map(
            solved -> {
              double[] values =
                  own.forms.stream().mapToDouble(form -> form.at(solved.means())).toArray();
              double[] entries = new double[all.size() + sizes.length - 1];
              entries[place] = 1;
              for (int i = 1; i < sizes.length; i++) {
                entries[all.size() + i - 1] = Tolerance.tidy(values[i] / sizes[i], 1e3);
              }
              return Column.named(
                  "population", (values[0] - start * values[1]) / sizes[0], entries);
            });
  }
}
