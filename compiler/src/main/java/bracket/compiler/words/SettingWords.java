package bracket.compiler.words;

import bracket.compiler.model.Setting;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts the settings of a plan's blocks into plain words. */
final class SettingWords {
  private SettingWords() {}

  static String sentence(Statement.Setting setting) {
    return Setting.sentence(setting.key().text(), ExpressionPrinter.list(setting.values()));
  }

  /**
   * With two arms, an adjustment changes whom the results concern. This says to whom; else it is
   * empty.
   */
  static String adjustedPopulation(SyntaxTree tree) {
    Map<String, String> settings = new HashMap<>();
    tree.settings(Statement.Kind.DATA)
        .forEach(s -> settings.put(s.key().text(), ExpressionPrinter.list(s.values())));
    double arms =
        tree.all(Statement.Declaration.class).stream()
            .filter(d -> d.randomized() || d.role() == Role.INSTRUMENT)
            .mapToDouble(
                d ->
                    d.domain() instanceof Expr.Range r
                        ? r.high().value() - r.low().value() + 1
                        : d.domain().children().size())
            .reduce(1, (a, b) -> a * b);
    String covariates = settings.get("adjust for");
    String instrument = settings.get("instrumented_by");
    return (instrument == null ? "" : ", among the units whose arm " + instrument + " moves")
        + (covariates == null || arms != 2
            ? ""
            : ", with each value of "
                + covariates
                + " weighted by the variance of assignment there");
  }

  static String sample(String name, Statement.Data data) {
    return Stream.concat(
            Stream.of("'" + name + "' is a sample of the population, independent of any other."),
            data.members().stream().map(SettingWords::sentence))
        .collect(Collectors.joining(" "));
  }

  /** What the data blocks say, a sentence for each setting. */
  static List<String> data(SyntaxTree tree) {
    return tree.all(Statement.Data.class).stream()
        .flatMap(
            data ->
                data.members().stream()
                    .map(
                        setting ->
                            (data.name() == null ? "" : "In '" + data.name().text() + "': ")
                                + sentence(setting)))
        .toList();
  }
}
