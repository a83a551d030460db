package bracket.pipeline.frames;

import bracket.pipeline.frames.ColumnUses.Use;
import bracket.pipeline.frames.FrameFile.Column;
import bracket.pipeline.frames.FrameFile.Kind;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import bracket.runtime.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A data frame as a table. A factor is read by its labels, never by its codes, so that one with the
 * levels 0 and 1 holds those numbers. Two uses need more. Where a plan adjusts for a factor or for
 * text, the values are categories even if they look like numbers, as in a regression in R. Where it
 * compares an ordered factor with a label by order, the values have ranks.
 */
final class FrameTable implements Table {
  private final FrameFile frame;
  private final Set<Double> missingCodes;
  private final List<Reading> readings = new ArrayList<>();
  private final List<String> guesses = new ArrayList<>();
  private int row = -1;

  /** The text and the number of each of a column's levels, and the labels of numbers. */
  private record Reading(List<String> texts, double[] numbers, Map<Double, String> labels) {}

  FrameTable(FrameFile frame, Map<String, Set<Use>> uses, List<String> missing) {
    this.frame = frame;
    missingCodes =
        missing.stream()
            .map(Spelling::number)
            .filter(code -> !code.isNaN())
            .collect(Collectors.toSet());
    frame.columns().forEach(c -> readings.add(reading(c, uses.getOrDefault(c.name(), Set.of()))));
  }

  private Reading reading(Column column, Set<Use> uses) {
    double[] numbers = column.levels().stream().mapToDouble(Spelling::number).toArray();
    long numeric = Arrays.stream(numbers).filter(number -> !Double.isNaN(number)).count();
    boolean allNumeric = numeric == numbers.length;
    if (column.kind() == Kind.ORDERED_FACTOR && uses.contains(Use.ORDER) && !allNumeric) {
      if (uses.size() > 1) {
        throw new DataError(
            name(),
            "the plan compares '"
                + column.name()
                + "' with a label by order, and also takes it as categories or as numbers",
            "in the comparison, list the labels with 'in {...}'");
      }
      return ranks(column);
    }
    // Two numbers give the same regression as two categories.
    if (uses.contains(Use.PREDICTOR) && numeric > 0 && !(allNumeric && numeric <= 2)) {
      return categories(column, uses);
    }
    return new Reading(column.levels(), numbers, column.labels());
  }

  private Reading categories(Column column, Set<Use> uses) {
    String what =
        "'" + column.name() + (column.kind() == Kind.TEXT ? "' is text" : "' is a factor");
    if (uses.contains(Use.NUMBER)) {
      throw new DataError(
          name(),
          what + ", and the plan takes it both as categories and as numbers",
          "where it is a covariate, write factor(...) around it; or make the column numeric");
    }
    guesses.add(what + ", so as a covariate its values are categories, not numbers.");
    double[] none = new double[column.levels().size()];
    Arrays.fill(none, Double.NaN);
    return new Reading(withoutMissing(column), none, Map.of());
  }

  private Reading ranks(Column column) {
    List<String> texts = withoutMissing(column);
    double[] ranks = new double[texts.size()];
    Map<Double, String> labels = new HashMap<>();
    double rank = 0;
    for (int level = 0; level < ranks.length; level++) {
      ranks[level] = Double.NaN;
      if (!Spelling.isMissing(texts.get(level))) {
        // Under 'missing 3', the third level must not vanish.
        do {
          rank++;
        } while (missingCodes.contains(rank));
        ranks[level] = rank;
        labels.put(rank, texts.get(level));
      }
    }
    return new Reading(texts, ranks, labels);
  }

  /** The loader finds codes such as 99 by their numbers, which these readings do not give it. */
  private List<String> withoutMissing(Column column) {
    return column.levels().stream()
        .map(level -> missingCodes.contains(Spelling.number(level)) ? "" : level)
        .toList();
  }

  @Override
  public String name() {
    return frame.name();
  }

  @Override
  public List<String> columns() {
    return frame.columns().stream().map(Column::name).toList();
  }

  @Override
  public boolean next() {
    return ++row < frame.rows();
  }

  @Override
  public String text(int place) {
    Column column = frame.columns().get(place);
    if (column.kind() == Kind.NUMBERS) {
      double number = column.number(row);
      return Double.isNaN(number) ? "" : Spelling.of(number);
    }
    int level = column.level(row);
    return level < 0 ? "" : readings.get(place).texts().get(level);
  }

  @Override
  public double number(int place) {
    Column column = frame.columns().get(place);
    if (column.kind() == Kind.NUMBERS) {
      return column.number(row);
    }
    int level = column.level(row);
    return level < 0 ? Double.NaN : readings.get(place).numbers()[level];
  }

  @Override
  public Map<Double, String> labels(int place) {
    return readings.get(place).labels();
  }

  @Override
  public String place() {
    return name() + ", row " + (row + 1);
  }

  @Override
  public List<String> guesses() {
    return List.copyOf(guesses);
  }

  @Override
  public String sha256() {
    return frame.sha256();
  }

  @Override
  public void close() {}
}
