package bracket.reports.programs;

import bracket.runtime.results.ProgramFile;
import java.util.List;
import java.util.stream.Stream;

/** Writes a program in the CPLEX LP format. */
public final class LpFormat {
  private LpFormat() {}

  public static String of(ProgramFile program) {
    Identifiers identifiers = new Identifiers();
    List<String> rowNames = program.rows().stream().map(row -> identifiers.of(row.name())).toList();
    List<String> names =
        program.columns().stream().map(column -> identifiers.of(column.name())).toList();
    StringBuilder objective = new StringBuilder();
    List<StringBuilder> rows = Stream.generate(StringBuilder::new).limit(rowNames.size()).toList();
    for (int j = 0; j < names.size(); j++) {
      ProgramFile.Unknown column = program.columns().get(j);
      term(objective, column.cost(), names.get(j));
      for (int k = 0; k < column.rows().length; k++) {
        term(rows.get(column.rows()[k]), column.values()[k], names.get(j));
      }
    }
    String nothing = "\n   0 " + (names.isEmpty() ? "nobody" : names.get(0));
    StringBuilder text = new StringBuilder(Identifiers.comments(program, "\\"));
    text.append(program.maximise() ? "Maximize" : "Minimize")
        .append("\n objective:")
        .append(objective.isEmpty() ? nothing : objective)
        .append("\nSubject To\n");
    for (int i = 0; i < rows.size(); i++) {
      ProgramFile.Constraint row = program.rows().get(i);
      text.append(' ')
          .append(rowNames.get(i))
          .append(':')
          .append(rows.get(i).isEmpty() ? nothing : rows.get(i))
          .append(row.isEquality() ? "\n   = " : "\n   <= ")
          .append(Identifiers.number(row.bound()))
          .append('\n');
    }
    return text.append("End\n").toString();
  }

  private static void term(StringBuilder sum, double coefficient, String name) {
    if (coefficient != 0) {
      sum.append(coefficient < 0 ? "\n   - " : "\n   + ")
          .append(Math.abs(coefficient) == 1 ? "" : Identifiers.number(Math.abs(coefficient)) + " ")
          .append(name);
    }
  }
}
