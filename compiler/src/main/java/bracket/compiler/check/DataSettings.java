package bracket.compiler.check;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.FileFormat;
import bracket.compiler.model.Setting;
import bracket.compiler.model.Settings;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks the data block. */
public final class DataSettings {
  private DataSettings() {}

  public static DataSpec check(SyntaxTree tree, Diagnostics diagnostics) {
    Optional<Statement.Data> data = tree.all(Statement.Data.class).stream().findFirst();
    Optional<String> file = data.map(Statement.Data::file);
    if (file.filter(String::isBlank).isPresent()) {
      diagnostics.error(data.orElseThrow().span(), "the data file's name is empty");
    }
    SettingsBlock block = SettingsBlock.of(tree, Setting.Block.DATA, diagnostics);
    for (Setting setting : Setting.Block.DATA.settings()) {
      if (setting.has(Setting.Trait.OF_A_SAMPLE) && block.find(Setting.PROBABILITIES).isPresent()) {
        block.refuse(
            setting,
            "cannot apply together with 'probabilities'",
            "a population table has no sample to describe");
      }
      file.flatMap(FileFormat::byName)
          .filter(format -> !setting.formats().isEmpty() && !setting.formats().contains(format))
          .ifPresent(
              format -> block.refuse(setting, "does not apply to " + format.description(), ""));
    }
    ColumnFormulaChecker formulas = new ColumnFormulaChecker(diagnostics);
    Function<Setting, @Nullable ColumnExpression> measure =
        setting -> block.value(setting.key()).map(formulas::measure).orElse(null);
    return new DataSpec(
        file.orElse(null),
        measure.apply(Setting.COUNTS),
        measure.apply(Setting.PROBABILITIES),
        measure.apply(Setting.WEIGHTS),
        measure.apply(Setting.CLUSTER),
        measure.apply(Setting.WHERE),
        block.values(Setting.MISSING.key()).stream().map(block::text).toList(),
        block.values(Setting.ADJUST_FOR.key()).stream().map(formulas::predictor).toList(),
        measure.apply(Setting.INSTRUMENTED_BY),
        BaselineChecker.columns(block, formulas, diagnostics),
        format(block, diagnostics));
  }

  private static Map<String, String> format(SettingsBlock block, Diagnostics diagnostics) {
    Settings settings = block.checked();
    List<String> thousands = settings.texts(Setting.THOUSANDS);
    if (!thousands.isEmpty() && thousands.equals(settings.texts(Setting.DECIMAL))) {
      diagnostics.error(
          block.values("thousands").get(0).span(),
          "'thousands' is " + Setting.THOUSANDS.rule().orElseThrow().text());
    }
    Map<String, String> format = new TreeMap<>();
    settings.written().forEach((setting, values) -> format.put(setting.key(), values.get(0)));
    return Collections.unmodifiableMap(format);
  }
}
