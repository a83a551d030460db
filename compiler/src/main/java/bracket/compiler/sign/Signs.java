package bracket.compiler.sign;

import bracket.compiler.Part;
import bracket.compiler.model.Measure;
import bracket.compiler.model.Variable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A plan's estimates, and the tests that compare their signs.
 *
 * @param variables the declared variables, outcomes last
 * @param predictors other columns that the plan needs of every unit
 * @param scenarios the names of the baseline and of the plan's scenarios
 */
public record Signs(
    List<Estimate> estimates,
    List<SignTest> tests,
    Arithmetic arithmetic,
    List<Variable> variables,
    List<Measure> predictors,
    List<String> scenarios)
    implements Part {
  /** Every estimate from the data, whether it has a statement or a test names a bound. */
  public List<Estimate.Computed> computed() {
    return Stream.concat(
            estimates.stream(), tests.stream().flatMap(t -> Stream.of(t.first(), t.second())))
        .filter(Estimate.Computed.class::isInstance)
        .map(Estimate.Computed.class::cast)
        .distinct()
        .toList();
  }
}
