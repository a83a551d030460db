package bracket.runtime.data;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Formula;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Words;
import bracket.runtime.table.MissingCodes;
import bracket.runtime.table.Spelling;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Warns of a code with a label such as "Refused" that counts as a number in a row that is used. */
final class NonresponseLabels {
  /** The request index for a formula that is read in every row. */
  static final int ALWAYS = -1;

  private record Use(Field field, Set<Double> codes, int request, boolean isSelection) {}

  private final BoundColumns fields;
  private final List<Use> uses = new ArrayList<>();
  private final Map<String, Set<Double>> found = new TreeMap<>();

  NonresponseLabels(BoundColumns fields) {
    this.fields = fields;
  }

  void watch(ColumnRequest request, int place) {
    Formula formula = request.measure().formula();
    // As one of several categories, such a code is not averaged.
    boolean isCategory =
        formula instanceof Formula.Column
            && (request.measure().isFactor() || request.domain() instanceof Domain.Labels);
    if (!isCategory) {
      watch(
          formula,
          place,
          request.variable() != null && request.variable().role() == Role.SELECTION);
    }
  }

  void watch(Formula formula, int place, boolean isSelection) {
    for (String column : formula.columns()) {
      Field field = fields.get(column);
      Set<Double> codes =
          field.labels().entrySet().stream()
              .filter(label -> MissingCodes.soundsMissing(label.getValue()))
              .map(Map.Entry::getKey)
              .collect(Collectors.toCollection(HashSet::new));
      if (!codes.isEmpty() && readsNumber(formula, column, codes)) {
        uses.add(new Use(field, codes, place, isSelection));
      }
    }
  }

  /**
   * Whether a formula uses a column as a number. Codes that it compares with explicitly are removed
   * from {@code codes}, since the plan handles them.
   */
  private boolean readsNumber(Formula formula, String column, Set<Double> codes) {
    if (formula instanceof Formula.Compare compare) {
      Formula other = compare.left() instanceof Formula.Column ? compare.right() : compare.left();
      boolean isEquality = !compare.relation().isOrder();
      if (isEquality && other instanceof Formula.Text) {
        return false;
      }
      if (isEquality
          && other instanceof Formula.Literal code
          && formula.columns().contains(column)) {
        codes.remove(code.value());
      }
      return formula.columns().contains(column);
    }
    if (formula instanceof Formula.Apply apply) {
      boolean reads = false;
      for (Formula operand : apply.operands()) {
        reads |= readsNumber(operand, column, codes);
      }
      return reads && apply.kind() != Formula.Kind.MISSING;
    }
    return formula.columns().contains(column);
  }

  /** Looks at the table's current row, which is used with these values. */
  void see(double[] unit) {
    for (int i = 0; i < uses.size(); i++) {
      Use use = uses.get(i);
      double value = use.request() == ALWAYS ? 1 : unit[use.request()];
      // A refusal that makes the selection variable 0 is already handled correctly.
      if (!Double.isNaN(value) && !(use.isSelection() && value == 0)) {
        double code = use.field().numberIfAny();
        if (use.codes().contains(code)) {
          found.computeIfAbsent(use.field().name(), name -> new TreeSet<>()).add(code);
        }
      }
    }
  }

  void review() {
    found.forEach(
        (column, codes) -> {
          Map<Double, String> labels = fields.get(column).labels();
          fields.warn(
              "In '"
                  + column
                  + "', "
                  + codes.stream()
                      .map(
                          code ->
                              Spelling.of(code)
                                  + " (labelled "
                                  + Spelling.shown(Objects.requireNonNull(labels.get(code)))
                                  + ")")
                      .collect(Collectors.joining(", "))
                  + (codes.size() == 1
                      ? " was used as a number. If it is"
                      : " were used as numbers. If they are")
                  + " no answer, add to the data block: missing "
                  + codes.stream()
                      .map(labels::get)
                      .distinct()
                      .map(Words::quote)
                      .collect(Collectors.joining(", "))
                  + ".");
        });
  }
}
