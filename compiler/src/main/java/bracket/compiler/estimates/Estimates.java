package bracket.compiler.estimates;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Variable;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A plan's estimates, and the tests that compare their signs.
 *
 * @param variables the declared variables, outcomes last
 * @param predictors other columns that the plan needs of every unit
 * @param scenarios the baseline and the plan's scenarios, with the model's assumptions if there is
 *     one
 */
public record Estimates(
    List<Estimate> estimates,
    List<SignTest> tests,
    Arithmetic arithmetic,
    List<Variable> variables,
    List<ColumnExpression> predictors,
    List<Scenario<List<Assumption>>> scenarios) {
  /** With only some of the tests. Every estimate stays, since each may drop rows for all. */
  public Estimates keeping(Predicate<String> wanted) {
    return new Estimates(
        estimates,
        tests.stream().filter(test -> wanted.test(test.name())).toList(),
        arithmetic,
        variables,
        predictors,
        scenarios);
  }

  /** The estimates, then the tests. */
  public List<EstimateQuestion> questions() {
    return Stream.<EstimateQuestion>concat(estimates.stream(), tests.stream()).toList();
  }

  /** Every estimate from the data, whether it has a statement or a test names a bound. */
  public List<Estimate.Computed> computed() {
    return questions().stream()
        .flatMap(q -> q.match(Estimate::computed, SignTest::computed))
        .distinct()
        .toList();
  }
}
