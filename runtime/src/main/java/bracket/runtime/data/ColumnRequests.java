package bracket.runtime.data;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Observation;
import bracket.compiler.model.Variable;
import java.util.ArrayList;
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
    List<Variable> variables = Observation.readingOrder(declared);
    List<String> names = variables.stream().map(Variable::name).toList();
    for (Variable variable : variables) {
      requests.add(
          ColumnRequest.of(
              variable,
              Observation.gates(variable, variables).stream()
                  .map(gate -> new Gate(gate.reads().stream().map(names::indexOf).toList(), gate))
                  .toList()));
    }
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
