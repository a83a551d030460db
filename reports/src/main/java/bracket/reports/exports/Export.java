package bracket.reports.exports;

import bracket.reports.NotedTables;
import bracket.reports.figures.Figures;
import bracket.runtime.results.Results;
import java.util.List;
import java.util.Locale;

/** The forms in which results can be exported. */
public enum Export {
  CSV,
  TEX,
  SVG;

  /** A file's text, and its name without an ending. The name may hold a user's text. */
  public record Item(String name, String text) {}

  public String ending() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The folder for this form's files, within the run's own. */
  public String folder() {
    return switch (this) {
      case CSV -> "";
      case TEX -> "tables";
      case SVG -> "figures";
    };
  }

  public List<Item> of(Results run) {
    return switch (this) {
      case CSV -> List.of(new Item("results", TidyCsv.of(run)));
      case TEX ->
          NotedTables.of(run).stream().map(t -> new Item(t.id(), LatexTable.of(t))).toList();
      case SVG -> Figures.of(run).stream().map(f -> new Item(f.id(), f.svg())).toList();
    };
  }
}
