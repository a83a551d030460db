package bracket.compiler.check;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Setting;
import bracket.compiler.words.PlainWords;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.List;
import java.util.stream.Stream;

/** What every part of a plan is checked from. */
public record CheckContext(
    SyntaxTree tree,
    List<DataSpec> samples,
    Inference inference,
    PlainWords words,
    Diagnostics diagnostics) {
  /** The first sample, which is the only one unless a model of response types joins several. */
  public DataSpec data() {
    return samples.get(0);
  }

  /** The settings of the data and inference blocks that have a trait. */
  public Stream<Statement.Setting> settings(Setting.Trait trait) {
    return Stream.of(Statement.Kind.DATA, Statement.Kind.INFERENCE)
        .flatMap(block -> tree.settings(block).stream())
        .filter(
            written ->
                Setting.of(written.key().text()).filter(setting -> setting.has(trait)).isPresent());
  }
}
