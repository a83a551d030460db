package bracket.reports;

import bracket.runtime.data.DataSource;
import bracket.runtime.results.Results;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Plans with covariates, alternatives or odds, on made-up data whose answers are plain to see. */
final class CovariateRuns {
  static final String SITES =
      """
      edition 2
      data { counts n }
      covariate site in data
      randomized treatment D in {0, 1}
      outcome Y(D) in {0, 1}
      assume helps: Y(1) >= Y(0)
      bound ate: E[Y(1) - Y(0)] by site
      test none: E[Y(1) - Y(0)] == 0 by site
      family main: none
      scenario local {
        drop helps
        assume one_way: either(Y(1) >= Y(0), Y(1) <= Y(0)) by site
      }
      """;

  static final String SCHOOLS =
      """
      edition 2
      data { counts n }
      inference { intervals none }
      covariate school in data
      randomized treatment D in {0, 1}
      outcome Y(D) in {0, 1}
      assume one_way: either(Y(1) >= Y(0), Y(1) <= Y(0)) by school
      bound ate: E[Y(1) - Y(0)] by school
      """;

  static final String ODDS =
      """
      edition 2
      treatment D in {0, 1}
      outcome Y(D) in real
      covariates X from x
      assume A: ignorable D given X
      bound ate: E[Y(1) - Y(0)]
      bound ratio: E[Y(1)] / (E[Y(0)] - 10)
      scenario hidden { relax A by odds 3 }
      sweep curve: ate relaxing A by odds from 1 to 3 step 1
      breakdown robust: ate > 0 relaxing A by odds
      breakdown lost: ate > 100 relaxing A by odds
      breakdown usual: ate > 0 relaxing A
      grid table: relaxing A by odds 1.5, 2
      """;

  private static final Map<String, Results> SOLVED = new ConcurrentHashMap<>();

  private CovariateRuns() {}

  private static List<?> column(int rows, IntFunction<?> value) {
    return IntStream.range(0, rows).mapToObj(value).toList();
  }

  /** Four rows for each group, of D and Y with the last changing fastest. */
  static Results on(String plan, String covariate, List<?> groups, int... counts) {
    int rows = 4 * groups.size();
    return Runs.run(
        "plan.bracket",
        plan,
        DataSource.columns(
            Map.of(
                covariate,
                column(rows, i -> groups.get(i / 4)),
                "D",
                column(rows, i -> i / 2 % 2),
                "Y",
                column(rows, i -> i % 2),
                "n",
                column(rows, i -> counts[i % counts.length]))));
  }

  /** The effects are 0.3 in the hostile site, 0.1 in the north and -0.02 in the south. */
  static Results sites() {
    return SOLVED.computeIfAbsent(
        "sites",
        key ->
            on(
                SITES,
                "site",
                List.of(Runs.HOSTILE, "north", "south"),
                70,
                30,
                40,
                60,
                50,
                50,
                40,
                60,
                50,
                50,
                52,
                48));
  }

  /** The effect is 0.3 in the odd schools and -0.1 in the even ones. */
  static Results schools(int count) {
    return SOLVED.computeIfAbsent(
        "schools" + count,
        key -> on(SCHOOLS, "school", column(count, i -> i + 1), 7, 3, 4, 6, 5, 5, 6, 4));
  }

  static Results odds() {
    return SOLVED.computeIfAbsent(
        "odds",
        key ->
            Runs.run(
                "plan.bracket",
                ODDS,
                DataSource.columns(
                    Map.of(
                        "x", column(200, i -> i % 7),
                        "D", column(200, i -> i % 2),
                        "Y", column(200, i -> i % 5 + i % 2)))));
  }
}
