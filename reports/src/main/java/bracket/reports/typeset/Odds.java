package bracket.reports.typeset;

import bracket.runtime.results.Finding;
import bracket.runtime.results.Grids;
import bracket.runtime.results.OddsUsed;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.Optional;
import java.util.Set;

/** Tells which amounts of relaxation are odds factors, and not shares or entropies. */
public final class Odds {
  private static final String COLUMN = "odds ";
  private static final Set<String> RELAXING =
      Set.of("relax", "scenario", "sweep", "breakdown", "grid");

  private Odds() {}

  /** Whether a sweep's points or a breakdown's values are odds factors. */
  public static boolean measure(Result result) {
    return result.finding() instanceof Finding.Sweep sweep
        ? measure(sweep)
        : result.detail(OddsUsed.Measure.class).isPresent();
  }

  public static boolean measure(Finding.Sweep sweep) {
    return sweep.axis().startsWith("odds factor of ");
  }

  public static boolean measure(Grids.Table grid) {
    return grid.columns().stream().anyMatch(column -> factor(column).isPresent());
  }

  /** The odds factor that heads a grid's column, if one does. */
  public static Optional<String> factor(String column) {
    return column.startsWith(COLUMN)
        ? Optional.of(column.substring(COLUMN.length()))
        : Optional.empty();
  }

  /** Whether a statement of a weighting plan relaxes by odds. */
  public static boolean inStatement(String kind, String formula) {
    return RELAXING.contains(kind) && formula.matches("(?s).* by odds\\b.*");
  }

  /** Whether any statement of a weighting plan does. */
  public static boolean inPlan(Results run) {
    return run.plan().statements().stream().anyMatch(s -> inStatement(s.kind(), s.formula()));
  }
}
