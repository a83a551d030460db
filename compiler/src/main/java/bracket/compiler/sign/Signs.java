package bracket.compiler.sign;

import bracket.compiler.model.Measure;
import bracket.compiler.model.Premise;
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
public record Signs(
    List<Estimate> estimates,
    List<SignTest> tests,
    Arithmetic arithmetic,
    List<Variable> variables,
    List<Measure> predictors,
    List<Scenario<List<Premise>>> scenarios) {
  /** With only some of the tests. Every estimate stays, since each may drop rows for all. */
  public Signs keeping(Predicate<String> wanted) {
    return new Signs(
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
