package bracket.compiler.check.types;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.ConditionalMean;
import bracket.compiler.model.Graph;
import bracket.compiler.program.Cases;
import bracket.compiler.program.IdentifiedShares;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import java.util.List;

/**
 * Checks that means under different conditions are compared only where the shares are identified.
 */
record Identification(Graph graph, Diagnostics diagnostics, IdentifiedShares.Weights weights) {
  /** {@code where} names the scenario or sweep whose assumptions these are, after a comma. */
  void check(Span span, List<ConditionalMean> means, List<Assumption> assumptions, String where) {
    if (means.isEmpty()) {
      return;
    }
    for (Cases.Case settled : Cases.of(graph, assumptions, means)) {
      IdentifiedShares shares = new IdentifiedShares(graph, weights, settled.assumptions(), null);
      for (ConditionalMean mean : means) {
        if (!shares.identifies(mean.condition())) {
          diagnostics.error(
              span,
              "this is not linear: its means are under different conditions, and the share of '"
                  + mean.words()
                  + "' is only bounded"
                  + where.replace(", which", " in what"),
              "such means can be compared where the data identify each condition's share; add an"
                  + " assumption that does, such as monotonicity, or bound each mean by itself");
          return;
        }
      }
    }
  }
}
