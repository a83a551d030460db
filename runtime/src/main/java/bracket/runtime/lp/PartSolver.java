package bracket.runtime.lp;

import bracket.compiler.program.Column;
import bracket.compiler.program.Columns;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.Part;
import bracket.compiler.program.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Solves one part of a block-angular program, with its linking rows priced into the costs. */
final class PartSolver {
  private final Part part;
  private final double unit;
  private final int ownRows;
  private final List<Optional<List<Column>>> listed = new ArrayList<>();
  private Collection<int[]> known;
  private double[] lastPrices = new double[0];
  private @Nullable Solution last;

  PartSolver(Part part, double unit, Collection<int[]> known) {
    this.part = part;
    this.unit = unit;
    this.known = known;
    ownRows = part.rows().size();
    part.sources().forEach(source -> listed.add(source.listed(Solver.LISTED)));
  }

  Part part() {
    return part;
  }

  /**
   * The verified optimum at some prices of the linking rows, for a population of the part's units
   * alone. Its columns are the part's own, and its prices those of the part's own rows.
   *
   * @param firstLink the whole program's row that the first of {@code linkPrices} is for
   */
  Solution solve(double costWeight, double[] linkPrices, int firstLink) {
    int[] places = part.places();
    double[] prices = new double[places.length - ownRows + 1];
    for (int k = ownRows; k < places.length; k++) {
      prices[k - ownRows] = linkPrices[places[k] - firstLink];
    }
    prices[prices.length - 1] = costWeight;
    if (last != null && Arrays.equals(prices, lastPrices)) {
      return last;
    }
    IdentityHashMap<Column, Column> originals = new IdentityHashMap<>();
    List<Columns> sources = new ArrayList<>();
    for (int s = 0; s < listed.size(); s++) {
      Priced priced = new Priced(part.sources().get(s), prices, originals);
      sources.add(
          listed.get(s).<Columns>map(all -> new ListedColumns(priced.priced(all))).orElse(priced));
    }
    Solution own = Solver.quickly(new Program(part.rows(), sources, 1, unit), known);
    known = own.types();
    lastPrices = prices;
    last =
        new Solution(
            own.isFeasible(),
            own.columns().stream()
                .map(column -> Objects.requireNonNull(originals.get(column)))
                .toList(),
            own.amounts(),
            own.prices(),
            own.priceTails(),
            own.cost());
    return last;
  }

  /** A source's columns without their linking entries, which are paid for in the cost instead. */
  private final class Priced implements Columns {
    private final Columns source;
    private final double[] linkPrices;
    private final double weight;
    private final IdentityHashMap<Column, Column> originals;

    /** The last of the {@code prices} is the weight of the cost. */
    Priced(Columns source, double[] prices, IdentityHashMap<Column, Column> originals) {
      this.source = source;
      this.originals = originals;
      linkPrices = prices;
      weight = prices[prices.length - 1];
    }

    @Override
    public List<Column> cheapest(double costWeight, double[] prices, int most) {
      double[] all = Arrays.copyOf(prices, part.places().length);
      for (int k = ownRows; k < all.length; k++) {
        all[k] = costWeight * linkPrices[k - ownRows];
      }
      return priced(source.cheapest(costWeight * weight, all, most));
    }

    @Override
    public Optional<List<Column>> listed(int limit) {
      return limit <= Solver.LISTED ? Optional.empty() : source.listed(limit).map(this::priced);
    }

    @Override
    public List<Column> of(Collection<int[]> types) {
      return types.isEmpty() ? List.of() : priced(source.of(types));
    }

    List<Column> priced(List<Column> columns) {
      List<Column> priced = new ArrayList<>(columns.size());
      for (Column column : columns) {
        int[] rows = new int[column.rows().length];
        double[] values = new double[rows.length];
        double cost = weight * column.cost();
        int count = 0;
        for (int k = 0; k < rows.length; k++) {
          int row = column.rows()[k];
          if (row < ownRows) {
            rows[count] = row;
            values[count++] = column.values()[k];
          } else {
            cost -= linkPrices[row - ownRows] * column.values()[k];
          }
        }
        priced.add(column.with(Arrays.copyOf(rows, count), Arrays.copyOf(values, count), cost));
        originals.put(priced.get(priced.size() - 1), column);
      }
      return priced;
    }
  }
}
