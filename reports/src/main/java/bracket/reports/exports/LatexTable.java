package bracket.reports.exports;

import bracket.reports.NotedTable;
import bracket.reports.typeset.Latex;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table as LaTeX floats that need only booktabs and graphicx, with its notes under it. */
final class LatexTable {
  /** A float cannot break across pages, so a longer table becomes several. */
  private static final int ROWS = 36;

  /** A page holds about so many rows; a line of notes holds about so many characters. */
  private static final int PAGE = 40;

  private static final int LINE = 100;
  private static final int FEWEST_ROWS = 8;

  private LatexTable() {}

  static String of(NotedTable table) {
    StringBuilder tex = new StringBuilder("% Needs \\usepackage{booktabs,graphicx}\n");
    List<NotedTable.Row> rows = table.rows();
    int first = 0;
    do {
      List<NotedTable.Row> part = rows.subList(first, Math.min(rows.size(), first + ROWS));
      while (part.size() > FEWEST_ROWS
          && part.size()
                  + noteLines(table, part).stream().mapToInt(note -> 1 + note.length() / LINE).sum()
              > PAGE) {
        part = part.subList(0, part.size() - 1);
      }
      tex.append("\\begin{table}[htbp]\n\\centering\n\\caption{")
          .append(text(table.title()))
          .append(first > 0 ? " (continued)}\n" : "}\n\\label{tab:" + label(table.id()) + "}\n")
          .append("\\smallskip\n\\sbox0{\\begin{tabular}{")
          .append("l".repeat(table.labels()))
          .append("r".repeat(table.header().size() - table.labels()))
          .append("}\n\\toprule\n")
          .append(line(new NotedTable.Row(table.header(), ""), table.labels()))
          .append("\\midrule\n");
      part.forEach(row -> tex.append(line(row, table.labels())));
      tex.append("\\bottomrule\n\\end{tabular}}\n")
          .append(
              "\\ifdim\\wd0>\\linewidth\\resizebox{\\linewidth}{!}{\\usebox0}\\else\\usebox0\\fi\n")
          .append(notes(noteLines(table, part)))
          .append("\\end{table}\n");
      first += part.size();
    } while (first < rows.size());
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

  /** The notes that concern some rows. */
  private static List<String> noteLines(NotedTable table, List<NotedTable.Row> rows) {
    Set<String> marks =
        rows.stream().flatMap(row -> Stream.of(row.marks().split(","))).collect(Collectors.toSet());
    List<String> lines =
        new ArrayList<>(
            List.of(text((String.join(" ", table.key()) + " " + table.legend()).strip())));
    table.notes().stream()
        .filter(
            note ->
                note.mark().isEmpty()
                    || note.mark().equals(NotedTable.STAR)
                    || marks.contains(note.mark()))
        .forEach(note -> lines.add(mark(note.mark()) + text(note.text())));
    table.warnings().forEach(warning -> lines.add("Warning: " + text(warning)));
    lines.removeIf(String::isEmpty);
    return lines;
  }

  private static String notes(List<String> lines) {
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
