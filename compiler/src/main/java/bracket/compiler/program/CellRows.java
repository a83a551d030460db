package bracket.compiler.program;

import bracket.compiler.model.Graph;
import java.util.ArrayList;
import java.util.List;

/** What a program's rows for the cells say. */
public enum CellRows {
  /** That the types show exactly the data. An empty cell has no row: its types are barred. */
  EXACTLY,
  /** That they show part of the data. */
  AT_MOST,
  /** The same, with a row for an empty cell too. */
  ALL_AT_MOST;

  /** The rows for a distribution without covariates. */
  List<Row> of(Graph graph, ObservedDistribution observed) {
    ProgramBuilder.checkReach(graph, observed);
    double[] p = observed.probabilities();
    List<Row> rows = new ArrayList<>();
    for (int cell = 0; cell < p.length; cell++) {
      if (this == ALL_AT_MOST || p[cell] > 0) {
        rows.add(new Row(graph.cellName(cell), this == EXACTLY, p[cell], cell));
      }
    }
    return rows;
  }
}
