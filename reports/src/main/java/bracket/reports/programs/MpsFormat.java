package bracket.reports.programs;

import bracket.runtime.results.ProgramFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Writes a program in free MPS. That format has no portable way to say "maximise", and a solver
 * that minimised instead would give the other end without a word. So a maximum is written as its
 * dual, a minimum with the same value.
 */
public final class MpsFormat {
  private record Entry(String row, double value) {}

  private MpsFormat() {}

  public static String of(ProgramFile program) {
    Identifiers identifiers = new Identifiers();
    List<String> rows = program.rows().stream().map(row -> identifiers.of(row.name())).toList();
    List<String> columns =
        program.columns().stream().map(column -> identifiers.of(column.name())).toList();
    boolean dual = program.maximise();
    Map<String, List<Entry>> entries = new LinkedHashMap<>();
    Function<String, List<Entry>> of =
        name -> entries.computeIfAbsent(name, key -> new ArrayList<>());
    StringBuilder senses = new StringBuilder();
    StringBuilder sides = new StringBuilder();
    StringBuilder free = new StringBuilder();
    for (int i = 0; i < rows.size(); i++) {
      ProgramFile.Constraint row = program.rows().get(i);
      if (dual) {
        of.apply(rows.get(i)).add(new Entry("objective", row.bound()));
        free.append(row.isEquality() ? " FR BOUND " + rows.get(i) + "\n" : "");
      } else {
        senses.append(row.isEquality() ? " E " : " L ").append(rows.get(i)).append('\n');
        sides.append(line("RHS", rows.get(i), row.bound()));
      }
    }
    for (int j = 0; j < columns.size(); j++) {
      ProgramFile.Unknown column = program.columns().get(j);
      if (dual) {
        senses.append(" G ").append(columns.get(j)).append('\n');
        sides.append(line("RHS", columns.get(j), column.cost()));
      } else {
        of.apply(columns.get(j)).add(new Entry("objective", column.cost()));
      }
      for (int k = 0; k < column.rows().length; k++) {
        String row = rows.get(column.rows()[k]);
        of.apply(dual ? row : columns.get(j))
            .add(new Entry(dual ? columns.get(j) : row, column.values()[k]));
      }
    }
    StringBuilder text = new StringBuilder(Identifiers.comments(program, "*"));
    text.append(
        dual
            ? "* MPS cannot say 'maximise', so this is the dual program: minimise it. Its variables"
                + " price the rows.\n"
            : "");
    text.append("NAME ")
        .append(new Identifiers().of(program.name()))
        .append("\nROWS\n N objective\n")
        .append(senses)
        .append("COLUMNS\n");
    entries.forEach(
        (name, list) -> list.forEach(entry -> text.append(line(name, entry.row(), entry.value()))));
    return text.append("RHS\n")
        .append(sides)
        .append(free.isEmpty() ? "" : "BOUNDS\n")
        .append(free)
        .append("ENDATA\n")
        .toString();
  }

  private static String line(String column, String row, double value) {
    return " " + column + " " + row + " " + Identifiers.number(value) + "\n";
  }
}
