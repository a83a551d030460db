package bracket.cli;

import bracket.compiler.model.FileFormat;
import bracket.grammar.source.Source;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import bracket.pipeline.Output;
import bracket.pipeline.RefusedException;
import bracket.pipeline.starter.ColumnRoles;
import bracket.pipeline.starter.Starter;
import bracket.pipeline.starter.StudyDesign;
import bracket.runtime.data.ColumnProfile;
import bracket.runtime.data.DataSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Look at a data file, and write a commented starter plan for it.",
    footer = {
      "%nA COLUMN may also be an expression over columns, such as 'wage > 0'.",
      "%nExamples:",
      "  bracket init trial.csv --instrument offered --treatment took --outcome died",
      "  bracket init trial.dta --design attrition --treatment arm --outcome wage \\",
      "      --out plan.bracket",
      "  bracket init jobs.csv --treatment arm --selection 'wage > 0' \\",
      "      --outcome 'log(wage)' --covariate site --covariate age"
    })
@SuppressWarnings("NullAway.Init")
final class InitCommand extends Subcommand {
  private static final int COLUMNS_SHOWN = 200;

  @Parameters(paramLabel = "DATA", description = "A text, Excel, Stata, SPSS or SAS file.")
  Path data;

  @Option(
      names = "--design",
      paramLabel = "DESIGN",
      description =
          "instrument, mechanism, attrition or weighting (default: what the columns named imply).")
  @Nullable StudyDesign design;

  @Option(
      names = "--instrument",
      paramLabel = "COLUMN",
      description = "What was randomized, if not the treatment.")
  @Nullable String instrument;

  @Option(names = "--treatment", paramLabel = "COLUMN", description = "The treatment.")
  @Nullable String treatment;

  @Option(names = "--outcome", paramLabel = "COLUMN", description = "The outcome.")
  @Nullable String outcome;

  @Option(
      names = {"--mediator", "--mediators"},
      split = ",",
      paramLabel = "COLUMN",
      description = "The mediators.")
  List<String> mediators = new ArrayList<>();

  @Option(
      names = "--selection",
      paramLabel = "COLUMN",
      description = "Whether the outcome is seen (default: whether it has a value).")
  @Nullable String selection;

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "COLUMN",
      description = "What to weight or adjust for.")
  List<String> covariates = new ArrayList<>();

  @Option(
      names = "--covariate",
      split = ",",
      paramLabel = "COLUMN",
      description = "A baseline covariate, for blocks, tighter bounds and subgroups. Repeatable.")
  List<String> cells = new ArrayList<>();

  @Option(names = "--counts", paramLabel = "COLUMN", description = "The units in each row.")
  @Nullable String counts;

  @Option(names = "--weights", paramLabel = "COLUMN", description = "Sampling weights.")
  @Nullable String weights;

  @Option(names = "--cluster", paramLabel = "COLUMN", description = "The clusters.")
  @Nullable String cluster;

  @Option(
      names = "--missing",
      split = ",",
      paramLabel = "CODE",
      description = "Codes for a missing value.")
  List<String> missing = new ArrayList<>();

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
  @Nullable String sheet;

  @Option(
      names = "--read",
      paramLabel = "SETTING=VALUE",
      description =
          "How to read the file: header, delimiter, decimal, thousands, encoding or row_names.")
  Map<String, String> read = new LinkedHashMap<>();

  @Option(
      names = "--out",
      paramLabel = "PLAN",
      description = "Write a new .bracket or .yaml file (default: print the plan).")
  @Nullable Path plan;

  @Override
  public Integer call() {
    if (plan != null && Files.exists(plan)) {
      throw new RefusedException(
          plan
              + ": error: this file exists, and is not overwritten\n"
              + "  remove it, or choose another name");
    }
    boolean asYaml = plan != null && new Source(plan.toString(), "").isYaml();
    String text = Starter.write(data, dataFromPlan(), settings(), cast(), asYaml);
    if (plan == null) {
      out().print(text);
    } else {
      Output.write(Map.of(plan, text));
      err().println("Wrote " + plan + ". Read its assumptions, then: bracket run " + plan);
    }
    return Exit.OK;
  }

  private String dataFromPlan() {
    Path path = data;
    if (plan != null && !data.isAbsolute() && !data.toString().equals("-")) {
      path =
          plan.toAbsolutePath()
              .resolveSibling(".")
              .normalize()
              .relativize(data.toAbsolutePath().normalize());
    }
    return path.toString().replace(path.getFileSystem().getSeparator(), "/");
  }

  private List<String> settings() {
    List<String> lines = new ArrayList<>();
    if (sheet != null) {
      lines.add("sheet " + Words.quote(sheet));
    }
    List<String> keys = FileFormat.TEXT.settings();
    read.forEach(
        (key, value) -> {
          if (!keys.contains(key)) {
            throw new RefusedException(
                "error: --read has no setting '" + key + "'\n  " + Suggestions.hint(key, keys));
          }
          lines.add(key + " " + literal(value));
        });
    if (!missing.isEmpty()) {
      lines.add(
          missing.stream()
              .map(InitCommand::literal)
              .collect(Collectors.joining(", ", "missing ", "")));
    }
    return lines;
  }

  private static String literal(String value) {
    return value.matches("-?[0-9]+|true|false") ? value : Words.quote(value);
  }

  private ColumnRoles cast() {
    if (treatment == null || outcome == null) {
      List<String> columns = ColumnProfile.columns(DataSource.file(data), Starter.spec(settings()));
      throw new RefusedException(
          "error: name the columns with --treatment and --outcome; 'bracket init --help' says"
              + " more\n"
              + "  "
              + data
              + " has: "
              + columns.stream()
                  .limit(COLUMNS_SHOWN)
                  .collect(Collectors.joining(", "))
                  .replaceAll("\\p{Cc}", " ")
              + (columns.size() > COLUMNS_SHOWN ? ", ..." : ""));
    }
    StudyDesign chosen = design != null ? design : implied();
    boolean weighting = chosen == StudyDesign.WEIGHTING;
    check(chosen, "--instrument", instrument != null, chosen == StudyDesign.INSTRUMENT, false);
    check(chosen, "--mediator", !mediators.isEmpty(), chosen == StudyDesign.MECHANISM, weighting);
    check(
        chosen,
        "--selection",
        selection != null,
        false,
        weighting || chosen == StudyDesign.ATTRITION);
    List<String> predictors = rejoined(covariates);
    List<String> baseline = rejoined(cells).stream().distinct().toList();
    if (weighting) {
      baseline.stream().filter(column -> !predictors.contains(column)).forEach(predictors::add);
    }
    check(chosen, "--covariates", !predictors.isEmpty(), weighting, true);
    if (outcome.equals(treatment)
        || outcome.equals(instrument)
        || mediators.contains(outcome)
        || predictors.contains(outcome)) {
      throw new RefusedException(
          "error: '" + outcome + "' is the outcome, so it can play no other part");
    }
    checkBaseline(baseline);
    Map<String, String> named = new LinkedHashMap<>();
    Optional.ofNullable(counts).ifPresent(column -> named.put("counts", column));
    Optional.ofNullable(weights).ifPresent(column -> named.put("weights", column));
    Optional.ofNullable(cluster).ifPresent(column -> named.put("cluster", column));
    return new ColumnRoles(
        chosen,
        instrument,
        treatment,
        rejoined(mediators),
        selection,
        outcome,
        predictors,
        weighting ? List.of() : baseline,
        named);
  }

  private void checkBaseline(List<String> baseline) {
    for (String column : baseline) {
      if (Arrays.asList(instrument, treatment, selection, outcome).contains(column)
          || mediators.contains(column)) {
        throw new RefusedException(
            "error: '"
                + column
                + "' plays another part, so it cannot be a covariate\n"
                + "  a covariate is fixed before assignment");
      }
    }
  }

  /** Undoes the split at a comma within a set, as in {@code site in {1, 2}}. */
  private static List<String> rejoined(List<String> pieces) {
    List<String> whole = new ArrayList<>();
    for (String piece : pieces) {
      int last = whole.size() - 1;
      if (last >= 0 && whole.get(last).matches("(?s).*\\bin *\\{[^}]*")) {
        whole.set(last, whole.get(last) + "," + piece);
      } else {
        whole.add(piece);
      }
    }
    return whole;
  }

  /** Covariates alone imply nothing: they may adjust a trial, or weight an observational study. */
  private StudyDesign implied() {
    if (instrument != null) {
      return StudyDesign.INSTRUMENT;
    }
    if (covariates.isEmpty() && (!mediators.isEmpty() || selection != null)) {
      return mediators.isEmpty() ? StudyDesign.ATTRITION : StudyDesign.MECHANISM;
    }
    throw new RefusedException(
        "error: choose a design with --design: instrument, mechanism, attrition or weighting");
  }

  private static void check(
      StudyDesign design, String flag, boolean given, boolean needed, boolean allowed) {
    if (given ? !needed && !allowed : needed) {
      throw new RefusedException(
          "error: the design '"
              + design.name().toLowerCase(Locale.ROOT)
              + (given ? "' has no use for " : "' needs ")
              + flag);
    }
  }
}
