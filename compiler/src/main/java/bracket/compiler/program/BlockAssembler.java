package bracket.compiler.program;

import bracket.compiler.model.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays out the programs of a model without covariates: the cells' rows, then the others. */
record BlockAssembler(
    BlockTypes types, List<Requirement> assumed, @Nullable ObservedDistribution observed)
    implements Assembler {
  @Override
  public Program assemble(
      CellRows cells,
      List<Requirement> before,
      List<Requirement> after,
      LinearForm objective,
      int sign) {
    Scaling scaling = scaling(objective);
    double scale = sign * scaling.divisor();
    Program program =
        program(
            observed == null ? List.of() : cells.of(types.graph(), observed),
            Stream.of(before, assumed, after).flatMap(List::stream).toList(),
            objective.times(1 / scale),
            observed);
    return new Program(program.rows(), program.sources(), scale, scaling.unit());
  }

  @Override
  public Program hypothesis(List<Requirement> after) {
    return program(
        everyCell(types.graph()),
        Stream.concat(assumed.stream(), after.stream()).toList(),
        LinearForm.constant(0),
        null);
  }

  static List<Row> everyCell(Graph graph) {
    return IntStream.range(0, graph.allCells())
        .mapToObj(cell -> new Row("", true, 0, cell))
        .toList();
  }

  /** Without data, a last row makes the shares sum to one. */
  private Program program(
      List<Row> cells,
      List<Requirement> requirements,
      LinearForm cost,
      @Nullable ObservedDistribution data) {
    List<Row> rows = new ArrayList<>();
    List<LinearForm> forms = new ArrayList<>();
    for (Requirement requirement : requirements) {
      Scaling scaling = scaling(requirement.form());
      rows.add(requirement.row(scaling));
      forms.add(requirement.form().times(1 / scaling.divisor()));
    }
    if (data == null) {
      rows.add(Row.EVERYONE);
      forms.add(LinearForm.constant(1));
    }
    return types.program(cells, rows, forms, cost, data);
  }

  @Override
  public Scaling scaling(LinearForm form) {
    return types.scaling(form, observed);
  }
}
