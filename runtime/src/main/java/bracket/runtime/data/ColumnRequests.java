package bracket.runtime.data;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Measure;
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
  private final List<Need> needs = new ArrayList<>();

  /** Asks for some variables, then for the covariates, then for any instrument. */
  public ColumnRequests(DataSpec spec, List<Variable> declared, List<Measure> covariates) {
    this.spec = spec;
    // Outcomes come last, so that a selection variable is read before what it hides.
    List<Variable> variables =
        declared.stream().sorted(Comparator.comparing(v -> v.role() == Role.OUTCOME)).toList();
    List<Integer> selections =
        variables.stream().filter(v -> v.role() == Role.SELECTION).map(variables::indexOf).toList();
    variables.forEach(
        v -> needs.add(Need.of(v, v.role() == Role.OUTCOME ? selections : List.of())));
    covariates.forEach(measure -> needs.add(Need.predictor(measure)));
    Optional.ofNullable(spec.instrument()).ifPresent(measure -> needs.add(Need.number(measure)));
  }

  /** Asks for one more column, and returns its place. */
  public int add(Need need) {
    needs.add(need);
    return needs.size() - 1;
  }

  public Need get(int place) {
    return needs.get(place);
  }

  public Dataset load(DataSource source) {
    return Loader.load(source, spec, needs);
  }
}
