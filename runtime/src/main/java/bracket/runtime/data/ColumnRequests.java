package bracket.runtime.data;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Variable;
import bracket.grammar.tree.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The columns that an analysis asks for. Their order sorts the dataset's rows, and so decides which
 * units a random draw picks.
 */
public final class ColumnRequests {
  private final DataSpec spec;
  private final List<ColumnRequest> requests = new ArrayList<>();

  /** Asks for some variables, then for the covariates, any instrument and any baseline columns. */
  public ColumnRequests(DataSpec spec, List<Variable> declared, List<ColumnExpression> covariates) {
    this.spec = spec;
    // Outcomes come last, so that a selection variable is read before what it hides.
    List<Variable> variables =
        declared.stream().sorted(Comparator.comparing(v -> v.role() == Role.OUTCOME)).toList();
    List<Integer> selections =
        variables.stream().filter(v -> v.role() == Role.SELECTION).map(variables::indexOf).toList();
    variables.forEach(
        v -> requests.add(ColumnRequest.of(v, v.role() == Role.OUTCOME ? selections : List.of())));
    covariates.forEach(measure -> requests.add(ColumnRequest.predictor(measure)));
    Optional.ofNullable(spec.instrument())
        .ifPresent(measure -> requests.add(ColumnRequest.number(measure)));
    spec.baseline()
        .predictors()
        .forEach(measure -> requests.add(ColumnRequest.of(measure, ColumnRequest.Kind.BASELINE)));
    Optional.ofNullable(spec.baseline().propensity())
        .ifPresent(measure -> requests.add(ColumnRequest.of(measure, ColumnRequest.Kind.CHANCE)));
  }

  /** Asks for one more column, and returns its place. */
  public int add(ColumnRequest request) {
    requests.add(request);
    return requests.size() - 1;
  }

  public ColumnRequest get(int place) {
    return requests.get(place);
  }

  public Dataset load(DataSource source) {
    return Loader.load(source, spec, requests);
  }
}
