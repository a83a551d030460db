package bracket.compiler.check;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.FileFormat;
import bracket.compiler.model.Limits;
import bracket.compiler.model.SampleFrame;
import bracket.compiler.model.Setting;
import bracket.compiler.model.Settings;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks the data blocks. */
public final class DataSettings {
  private DataSettings() {}

  /** The samples by name, so that no number depends on their order in the plan. */
  public static List<DataSpec> check(SyntaxTree tree, Diagnostics diagnostics) {
    Map<String, DataSpec> samples = new TreeMap<>();
    for (Statement.Data data : tree.all(Statement.Data.class)) {
      DataSpec sample = sample(data, diagnostics);
      if (samples.containsKey(sample.name())) {
        continue;
      }
      if (samples.size() == Limits.SAMPLES) {
        diagnostics.error(data.span(), "a plan may have at most " + Limits.SAMPLES + " samples");
        break;
      }
      samples.values().stream()
          .findFirst()
          .ifPresent(other -> checkAlike(data, sample, other, diagnostics));
      samples.put(sample.name(), sample);
    }
    return samples.isEmpty() ? List.of(DataSpec.NONE) : List.copyOf(samples.values());
  }

  private static void checkAlike(
      Statement.Data data, DataSpec sample, DataSpec other, Diagnostics diagnostics) {
    if (sample.name().isEmpty() || other.name().isEmpty()) {
      diagnostics.error(
          data.span(),
          "with several samples, each needs a name",
          "for example: data survey \"survey.csv\"");
    } else if (sample.isPopulation() != other.isPopulation()) {
      diagnostics.error(
          data.span(),
          "of the samples '"
              + other.name()
              + "' and '"
              + sample.name()
              + "', only one is a table of probabilities",
          "give both as units or counts, or both as probabilities; for a census, give its counts");
    }
  }

  private static List<String> variables(
      SettingsBlock block, Setting setting, Diagnostics diagnostics) {
    Set<String> names = new TreeSet<>();
    for (Expr value : block.values(setting.key())) {
      if (!(value instanceof Expr.Name name)) {
        diagnostics.error(
            value.span(), "'" + setting.key() + "' takes the names of the plan's variables");
      } else if (!names.add(name.text())) {
        diagnostics.error(name.span(), "'" + name.text() + "' is listed twice");
      }
    }
    return List.copyOf(names);
  }

  private static DataSpec sample(Statement.Data data, Diagnostics diagnostics) {
    Optional<String> file = Optional.ofNullable(data.file());
    if (file.filter(String::isBlank).isPresent()) {
      diagnostics.error(data.span(), "the data file's name is empty");
    }
    if (data.name() != null && !Words.isIdentifier(data.name().text())) {
      diagnostics.error(
          data.name().span(),
          "a sample's name is one plain word",
          "it is also written in --data NAME=FILE");
    }
    SettingsBlock block = SettingsBlock.of(data.members(), Setting.Block.DATA, diagnostics);
    for (Setting setting : Setting.Block.DATA.settings()) {
      if (setting.has(Setting.Trait.OF_A_SAMPLE) && block.find(Setting.PROBABILITIES).isPresent()) {
        block.refuse(
            setting,
            "cannot apply together with 'probabilities'",
            "a population table has no sample to describe");
      }
      file.flatMap(FileFormat::byName)
          .filter(FileFormat::nameBinds)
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
        format(block, diagnostics),
        new SampleFrame(
            data.name() == null ? "" : data.name().text(),
            variables(block, Setting.OBSERVES, diagnostics),
            variables(block, Setting.RANDOMIZES, diagnostics)));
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
