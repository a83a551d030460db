package bracket.compiler.words;

import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads the settings of a plan's blocks aloud. */
public final class SettingWords {
  private static final Map<String, String> SENTENCES =
      Map.ofEntries(
          Map.entry("counts", "Each row stands for as many units as the column @ says."),
          Map.entry(
              "probabilities",
              "The data are a table of the probabilities @, with no sampling error."),
          Map.entry("weights", "Units have the sampling weights @."),
          Map.entry("cluster", "Variances and resampling go by the clusters in @."),
          Map.entry("where", "Rows are kept only where @; a missing value does not match."),
          Map.entry("missing", "These codes also mark a missing value: @."),
          Map.entry("adjust for", "Assignment is taken to be random only given @."),
          Map.entry("instrumented_by", "The treatment is instrumented by @."),
          Map.entry("level", "Intervals and tests have the confidence level @."),
          Map.entry("draws", "Methods that resample or simulate take @ draws."),
          Map.entry("seed", "Random draws start from the seed @."));

  private SettingWords() {}

  static String sentence(Statement.Setting setting) {
    String key = setting.key().text();
    String values = ExpressionPrinter.list(setting.values());
    String sentence = SENTENCES.get(key);
    return sentence == null
        ? "The setting '" + key + "' is " + values + "."
        : sentence.replace("@", values);
  }

  /**
   * With two arms, an adjustment changes whom the results concern. This says to whom; else it is
   * empty.
   */
  static String adjustedPopulation(SyntaxTree tree) {
    Map<String, String> settings = new HashMap<>();
    tree.all(Statement.Data.class)
        .forEach(
            data ->
                data.members()
                    .forEach(
                        s -> settings.put(s.key().text(), ExpressionPrinter.list(s.values()))));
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

  /** What the data block says, a sentence for each setting. */
  public static List<String> data(SyntaxTree tree) {
    return tree.all(Statement.Data.class).stream()
        .flatMap(block -> block.members().stream())
        .map(SettingWords::sentence)
        .toList();
  }

  /** The made-up population, a row for each share. */
  public static List<List<String>> population(SyntaxTree tree) {
    return tree.all(Statement.Population.class).stream()
        .flatMap(block -> block.members().stream())
        .map(line -> List.of(line.share().text(), ExpressionPrinter.print(line.condition())))
        .toList();
  }

  /** The author's prose above the population and the simulation. */
  public static String designProse(SyntaxTree tree) {
    return tree.statements().stream()
        .filter(s -> s instanceof Statement.Population || s instanceof Statement.Simulation)
        .map(s -> new PlainWords(tree).of(s).prose())
        .collect(Collectors.joining("\n\n"));
  }
}
