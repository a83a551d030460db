package bracket.pipeline.starter;

import bracket.compiler.check.ColumnFormulaChecker;
import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Formula;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.source.Suggestions;
import bracket.grammar.text.Fragment;
import bracket.grammar.text.SyntaxError;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Words;
import bracket.runtime.data.ColumnProfile;
import bracket.runtime.data.ColumnRequest;
import bracket.runtime.data.DataSource;
import bracket.runtime.data.Dataset;
import bracket.runtime.data.Gate;
import bracket.runtime.data.Loader;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a user's columns and column expressions hold. Text that names a column is that column,
 * even if it could also be read as an expression.
 */
final class ColumnReader {
  private final String file;
  private final DataSource source;
  private final DataSpec spec;
  private final ColumnRoles roles;

  ColumnReader(Path data, DataSpec spec, ColumnRoles roles) {
    file = data.toString();
    source = DataSource.file(data);
    this.spec = spec;
    this.roles = roles;
  }

  /** By the text that the user wrote. */
  Map<String, InferredColumn> read() {
    List<String> header =
        roles.columns().stream().allMatch(Words::isIdentifier)
            ? List.of()
            : ColumnProfile.columns(source, spec);
    Map<String, ColumnExpression> meant = new LinkedHashMap<>();
    roles.columns().forEach(text -> meant.put(text, resolve(text, header)));
    Map<String, ColumnProfile> profiles =
        ColumnProfile.of(
            source,
            spec,
            meant.values().stream().flatMap(each -> each.formula().columns().stream()).toList());
    Map<String, InferredColumn> inferred = new HashMap<>();
    // The selection comes before the outcome, which may have no value where it is not seen.
    meant.forEach(
        (text, each) -> {
          if (each.formula() instanceof Formula.Column column) {
            ColumnProfile profile = Objects.requireNonNull(profiles.get(column.name()));
            inferred.put(text, new InferredColumn(file, profile, false, each.isFactor()));
          } else {
            InferredColumn seen =
                text.equals(roles.outcome()) ? inferred.get(roles.selection()) : null;
            inferred.put(
                text, new InferredColumn(file, computed(each, seen), true, each.isFactor()));
          }
        });
    return inferred;
  }

  private ColumnExpression resolve(String text, List<String> header) {
    if (Words.isIdentifier(text)
        || header.stream().map(Spelling::columnKey).anyMatch(Spelling.columnKey(text)::equals)) {
      return ColumnExpression.column(text);
    }
    Diagnostics diagnostics = new Diagnostics();
    Optional<ColumnExpression> parsed = parse(text, roles.isPredictor(text), diagnostics);
    if (parsed.isPresent() || text.matches("[\\p{L}\\p{N}_. ]*")) {
      return parsed
          .filter(each -> !each.formula().columns().isEmpty())
          .orElse(ColumnExpression.column(text));
    }
    Diagnostic fault = diagnostics.all().get(0);
    throw new DataError(
        file,
        "there is no column named '"
            + text
            + "', and as an expression it has an error: "
            + fault.message(),
        (fault.hint().isEmpty() ? "" : fault.hint() + "; ")
            + Suggestions.nearest(text, header)
                .map(near -> "did you mean '" + near + "'? ")
                .orElse("")
            + "the columns are "
            + Suggestions.list(header.stream().map(Spelling::shown).toList()));
  }

  /** Its text is in the standard layout, and without any {@code factor} around it. */
  private static Optional<ColumnExpression> parse(
      String text, boolean isPredictor, Diagnostics diagnostics) {
    int[] offsets =
        IntStream.rangeClosed(0, text.codePointCount(0, text.length()))
            .map(i -> text.offsetByCodePoints(0, i))
            .toArray();
    try {
      Expr expr = new Fragment(new Source("the expression", text), text, offsets).expression();
      ColumnFormulaChecker checker = new ColumnFormulaChecker(diagnostics);
      ColumnExpression checked = isPredictor ? checker.predictor(expr) : checker.measure(expr);
      if (diagnostics.hasErrors()) {
        return Optional.empty();
      }
      Expr bare =
          checked.isFactor() && expr instanceof Expr.Call call ? call.arguments().get(0) : expr;
      return Optional.of(
          new ColumnExpression(
              checked.formula(), ExpressionPrinter.print(bare), checked.isFactor()));
    } catch (SyntaxError error) {
      error.reportTo(diagnostics);
      return Optional.empty();
    }
  }

  /**
   * An expression's values, in the rows that a selection column, if there is one, marks as seen.
   */
  private ColumnProfile computed(ColumnExpression measure, @Nullable InferredColumn selection) {
    List<ColumnRequest> requests = new ArrayList<>();
    if (selection != null) {
      requests.add(
          ColumnRequest.number(
              parse(selection.indicator(), false, new Diagnostics()).orElseThrow()));
    }
    requests.add(
        new ColumnRequest(
            measure.text(),
            measure,
            ColumnRequest.Kind.NUMBER,
            null,
            selection == null ? List.of() : List.of(Gate.of(0))));
    Dataset data = Loader.load(source, spec, requests);
    double[] column = data.columns()[data.requests().indexOf(requests.get(requests.size() - 1))];
    TreeSet<Double> values = new TreeSet<>();
    long present = 0;
    for (int row = 0; row < column.length; row++) {
      if (!Double.isNaN(column[row])) {
        values.add(column[row]);
        present += Math.round(data.counts()[row]);
      }
    }
    long rows = data.summary().rowsRead();
    return new ColumnProfile(
        measure.text(),
        rows,
        rows - present,
        values.stream()
            .limit(ColumnProfile.LISTED + 1)
            .map(value -> new ColumnProfile.Value(value, null))
            .toList(),
        values.isEmpty() ? Double.POSITIVE_INFINITY : values.first(),
        values.isEmpty() ? Double.NEGATIVE_INFINITY : values.last());
  }
}
