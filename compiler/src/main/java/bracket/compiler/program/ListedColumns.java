package bracket.compiler.program;

import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;

/** Columns that are simply listed. */
public record ListedColumns(List<Column> columns) implements Columns {
  @Override
  public List<Column> cheapest(double costWeight, double[] prices, int most) {
    double[] costs = new double[columns.size()];
    PriorityQueue<Integer> kept = new PriorityQueue<>((a, b) -> Double.compare(costs[b], costs[a]));
    for (int j = 0; j < costs.length; j++) {
      costs[j] = columns.get(j).reducedCost(costWeight, prices);
      if (kept.isEmpty()
          || (costs[j] < 0 && kept.size() < most)
          || costs[j] < costs[kept.element()]) {
        kept.add(j);
        if (kept.size() > most) {
          kept.remove();
        }
      }
    }
    return kept.stream().sorted().map(columns::get).toList();
  }

  @Override
  public Optional<List<Column>> listed(int limit) {
    return columns.size() <= limit ? Optional.of(columns) : Optional.empty();
  }
}
