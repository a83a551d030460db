package bracket.cli;

import bracket.pipeline.PlanFile;
import bracket.pipeline.RefusedException;
import bracket.reports.formulas.Formulas;
import bracket.runtime.exact.Derivations;
import bracket.runtime.results.Derivation;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "derive",
    description = "Print the bounds as formulas, and what would refute the model. Needs no data.",
    footer = {
      "%nExamples:",
      "  bracket derive specs/vitamin-a.bracket",
      "  bracket derive plan.bracket --format r > bounds.R"
    })
@SuppressWarnings("NullAway.Init")
final class DeriveCommand extends Subcommand {
  private static final double MOST_BUDGET = 1e6;

  enum Format {
    TEXT,
    LATEX,
    JSON,
    R,
    PYTHON
  }

  @Parameters(paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (the default), latex, json, r or python.")
  @Nullable Format format;

  @Option(names = "--json", description = "The same as --format json.")
  boolean json;

  @Option(
      names = "--budget",
      paramLabel = "FACTOR",
      description = "Multiply the budget of work by this (default: 1, enough for about a minute).")
  double budget = 1;

  @Mixin Threads threads = new Threads();

  @Override
  public Integer call() {
    if (json && format != null && format != Format.JSON) {
      throw new RefusedException("error: --json and --format ask for different formats");
    }
    if (!(budget > 0 && budget <= MOST_BUDGET)) {
      throw new RefusedException("error: --budget must be above 0 and at most 1000000");
    }
    PlanFile file = load(plan);
    if (file.plan().model() == null) {
      throw new RefusedException(
          plan
              + ":1:1: error: there is nothing to derive: the plan has no model of response types\n"
              + "  weighting and sign tests have no closed forms in cell probabilities");
    }
    if (file.plan().data().isTightened()) {
      err()
          .println(
              plan
                  + ":1:1: warning: these formulas are of the bounds without the baseline columns\n"
                  + "  they hold among units with the same values of those columns; 'bracket run'"
                  + " combines them");
    }
    Derivation derivation =
        threads.run(
            workers ->
                Derivations.of(file.plan(), (long) (budget * Derivations.THOROUGH), workers));
    out()
        .print(
            switch (format != null ? format : json ? Format.JSON : Format.TEXT) {
              case TEXT -> Formulas.text(derivation);
              case LATEX -> Formulas.latex(derivation);
              case JSON -> Formulas.json(derivation);
              case R -> Formulas.r(derivation);
              case PYTHON -> Formulas.python(derivation);
            });
    out().flush();
    if (derivation.anyStopped()) {
      err()
          .println(
              "error: some formulas are missing: their work passed the budget\n"
                  + "  use fewer values or more assumptions, or raise --budget; 'bracket run' needs"
                  + " no formulas");
      return Exit.FAILED;
    }
    return Exit.OK;
  }
}
