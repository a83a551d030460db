package bracket.runtime.design;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Formula;
import bracket.compiler.model.Limits;
import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.data.DataSource;
import bracket.runtime.table.Spelling;
import bracket.runtime.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** The fields of a pilot that a plan reads, to be drawn by row or by cluster. */
final class PilotRows {
  private static final Comparator<List<String>> ROW_ORDER =
      (a, b) -> Arrays.compare(a.toArray(String[]::new), b.toArray(String[]::new));

  private final List<String> columns;
  private final int clusterColumn;

  /** The rows of each unit or cluster, sorted so that the file's order does not matter. */
  private final List<List<List<String>>> members;

  PilotRows(CheckedPlan plan, DataSource source) {
    DataSpec data = plan.data();
    List<List<String>> rows = new ArrayList<>();
    try (Table table = source.open(data)) {
      List<String> words = plan.columns();
      table.expect(words);
      columns = words.stream().filter(word -> find(table, word) >= 0).toList();
      int[] places = columns.stream().mapToInt(column -> find(table, column)).toArray();
      // A column of labelled codes is kept as labels if the plan mentions one of them, and
      // otherwise as codes.
      String planText = Spelling.fold(plan.source().text().replaceAll("#.*", ""));
      List<Map<Double, String>> labels =
          Arrays.stream(places)
              .mapToObj(table::labels)
              .map(
                  all ->
                      all.values().stream().anyMatch(label -> names(planText, label))
                          ? all
                          : Map.<Double, String>of())
              .toList();
      while (table.next()) {
        rows.add(
            IntStream.range(0, places.length)
                .mapToObj(c -> field(table, places[c], labels.get(c)))
                .toList());
      }
    }
    clusterColumn = place(data.cluster(), "cluster");
    int counts = place(data.counts(), "counts");
    List<List<String>> units = counts < 0 ? rows : expanded(rows, counts);
    units.sort(ROW_ORDER);
    members =
        clusterColumn < 0
            ? units.stream().map(List::of).toList()
            : List.copyOf(
                units.stream()
                    .filter(row -> isPresent(row.get(clusterColumn), data))
                    .collect(
                        Collectors.groupingBy(
                            row -> row.get(clusterColumn), TreeMap::new, Collectors.toList()))
                    .values());
  }

  /** As in a run, the closest spelling wins. */
  private static int find(Table table, String name) {
    return Stream.<UnaryOperator<String>>of(Spelling::clean, Spelling::fold, Spelling::columnKey)
        .mapToInt(key -> table.columns().stream().map(key).toList().indexOf(key.apply(name)))
        .filter(place -> place >= 0)
        .findFirst()
        .orElse(-1);
  }

  private static boolean names(String planText, String label) {
    return Pattern.compile("[\"'{,] ?" + Pattern.quote(Spelling.fold(label)) + " ?[\"'},]")
        .matcher(planText)
        .find();
  }

  /**
   * In a spelling that needs none of the file's format. Dates stay, and so do whole numbers, which
   * may be codes.
   */
  private static String field(Table table, int column, Map<Double, String> labels) {
    String text = table.text(column);
    double number = table.number(column);
    return labels.getOrDefault(
        number,
        Double.isFinite(number) && !text.matches("[0-9]+|\\p{L}+|[0-9]{4}-[0-9]{2}-[0-9]{2}.*")
            ? Spelling.of(number)
            : text);
  }

  private int place(@Nullable ColumnExpression measure, String setting) {
    if (measure != null && !(measure.formula() instanceof Formula.Column)) {
      throw new InvalidDesignException(
          "to resample a pilot's rows, '" + setting + "' must name one column", "");
    }
    return measure == null ? -1 : columns.indexOf(measure.formula().columns().get(0));
  }

  private static boolean isPresent(String field, DataSpec data) {
    return !Spelling.isMissing(field) && !data.missing().contains(field);
  }

  private static List<List<String>> expanded(List<List<String>> rows, int counts) {
    List<List<String>> units = new ArrayList<>();
    for (List<String> row : rows) {
      double count =
          row.get(counts).matches("[0-9]+(\\.0*)?") ? Double.parseDouble(row.get(counts)) : 0;
      if (units.size() + count > Limits.STUDY_SIZE) {
        throw new InvalidDesignException("the pilot has over " + Limits.STUDY_SIZE + " units", "");
      }
      List<String> unit = new ArrayList<>(row);
      unit.set(counts, "1");
      units.addAll(Collections.nCopies((int) count, unit));
    }
    return units;
  }

  int size() {
    return members.size();
  }

  void check(int size) {
    if (size * members.stream().mapToInt(List::size).average().orElse(1) > Limits.STUDY_SIZE) {
      throw new InvalidDesignException(
          "a study of " + size + " clusters would have over " + Limits.STUDY_SIZE + " units", "");
    }
  }

  /** A cluster that is drawn twice becomes two clusters. */
  Map<String, List<String>> draw(int size, UniformRandomProvider random) {
    List<List<String>> fields = columns.stream().<List<String>>map(c -> new ArrayList<>()).toList();
    for (int drawn = 1; drawn <= size; drawn++) {
      for (List<String> row : members.get(random.nextInt(members.size()))) {
        for (int c = 0; c < row.size(); c++) {
          fields.get(c).add(c == clusterColumn ? "cluster " + drawn : row.get(c));
        }
      }
    }
    Map<String, List<String>> table = new LinkedHashMap<>();
    IntStream.range(0, columns.size()).forEach(c -> table.put(columns.get(c), fields.get(c)));
    return table;
  }
}
