package bracket.compiler.check;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Measure;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Statement;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the data block. */
public final class DataSettings {
  private static final List<String> KEYS =
      List.of(
          "counts",
          "probabilities",
          "weights",
          "cluster",
          "where",
          "missing",
          "adjust for",
          "instrumented_by");

  private DataSettings() {}

  public static DataSpec check(Statement.Data data, Diagnostics diagnostics) {
    Block block =
        new Block(
            "data",
            data.members(),
            Stream.concat(KEYS.stream(), FormatSettings.KEYS.stream()).toList(),
            diagnostics);
    for (String other : List.of("counts", "weights", "cluster", "adjust for", "instrumented_by")) {
      block.exclusive("probabilities", other, "a population table has no sample to describe");
    }
    if (data.file() != null && data.file().isBlank()) {
      diagnostics.error(data.span(), "the data file's name is empty");
    }
    Formulas formulas = new Formulas(diagnostics);
    Function<String, @Nullable Measure> measure =
        key -> block.value(key).map(formulas::measure).orElse(null);
    return new DataSpec(
        data.file(),
        measure.apply("counts"),
        measure.apply("probabilities"),
        measure.apply("weights"),
        measure.apply("cluster"),
        measure.apply("where"),
        block.values("missing").stream().map(block::text).toList(),
        block.values("adjust for").stream().map(formulas::predictor).toList(),
        measure.apply("instrumented_by"),
        FormatSettings.check(block, data.file(), diagnostics));
  }
}
