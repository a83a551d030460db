package bracket.reports.exports;

import bracket.reports.NotedTable;
import bracket.reports.typeset.Latex;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A table as LaTeX floats that need only booktabs and graphicx, with its notes under it. */
final class LatexTable {
  /** A float cannot break across pages, so a longer table becomes several. */
  private static final int ROWS = 36;

  private LatexTable() {}

  static String of(NotedTable table) {
    StringBuilder tex = new StringBuilder("% Needs \\usepackage{booktabs,graphicx}\n");
    List<NotedTable.Row> rows = table.rows();
    for (int first = 0; first == 0 || first < rows.size(); first += ROWS) {
      tex.append("\\begin{table}[htbp]\n\\centering\n\\caption{")
          .append(text(table.title()))
          .append(first > 0 ? " (continued)}\n" : "}\n\\label{tab:" + label(table.id()) + "}\n")
          .append("\\smallskip\n\\sbox0{\\begin{tabular}{")
          .append("l".repeat(table.labels()))
          .append("r".repeat(table.header().size() - table.labels()))
          .append("}\n\\toprule\n")
          .append(line(new NotedTable.Row(table.header(), ""), table.labels()))
          .append("\\midrule\n");
      rows.subList(first, Math.min(rows.size(), first + ROWS))
          .forEach(row -> tex.append(line(row, table.labels())));
      tex.append("\\bottomrule\n\\end{tabular}}\n")
          .append(
              "\\ifdim\\wd0>\\linewidth\\resizebox{\\linewidth}{!}{\\usebox0}\\else\\usebox0\\fi\n")
          .append(notes(table))
          .append("\\end{table}\n");
    }
    return tex.toString();
  }

  private static String label(String id) {
    return id.codePoints()
        .mapToObj(
            c ->
                c == '-' || c == '_' || (c < 128 && Character.isLetterOrDigit(c))
                    ? Character.toString(c)
                    : "." + Integer.toHexString(c))
        .collect(Collectors.joining());
  }

  private static String line(NotedTable.Row row, int labels) {
    List<String> cells = new ArrayList<>(row.cells().stream().map(LatexTable::text).toList());
    cells.set(labels - 1, cells.get(labels - 1) + mark(row.marks()));
    String line = String.join(" & ", cells);
    // After \\ or a rule, these would be read as that command's arguments.
    return (line.matches("\\s*[\\[*(].*") ? "{}" : "") + line + " \\\\\n";
  }

  private static String mark(String letters) {
    return letters.isEmpty() ? "" : "\\textsuperscript{" + letters + "}";
  }

  private static String notes(NotedTable table) {
    List<String> lines = new ArrayList<>(List.of(text(table.legend())));
    table.notes().forEach(note -> lines.add(mark(note.mark()) + text(note.text())));
    table.warnings().forEach(warning -> lines.add("Warning: " + text(warning)));
    lines.removeIf(String::isEmpty);
    return lines.isEmpty()
        ? ""
        : "\\par\\smallskip\n\\begin{minipage}{\\linewidth}\\footnotesize\n"
            + String.join("\\par\n", lines)
            + "\n\\end{minipage}\n";
  }

  private static String text(String plain) {
    return Latex.escaped(plain);
  }
}
