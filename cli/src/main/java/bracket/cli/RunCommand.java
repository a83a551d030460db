package bracket.cli;

import bracket.pipeline.Output;
import bracket.pipeline.Pipeline;
import bracket.pipeline.PlanFile;
import bracket.pipeline.Registration;
import bracket.reports.HtmlReport;
import bracket.reports.JsonReport;
import bracket.reports.TerminalReport;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = "Solve a plan on its data; write report.html and results.json.",
    footer = {
      "%nExamples:",
      "  bracket run specs/vitamin-a.bracket",
      "  bracket run plan.bracket --data wave2.csv --out out/wave2 --json"
    })
@SuppressWarnings("NullAway.Init")
final class RunCommand extends Subcommand {
  @Parameters(paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write (default: out/<plan's name>).")
  @Nullable Path folder;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "Use this data file in place of the plan's.")
  @Nullable Path data;

  @Option(names = "--json", description = "Print the JSON in place of the table.")
  boolean json;

  @Option(
      names = "--require-registered",
      description = "Exit with 4 if the plan deviates from its registration.")
  boolean requireRegistered;

  @Mixin Threads threads = new Threads();

  @Override
  public Integer call() {
    Thread templates = new Thread(HtmlReport::prepare);
    templates.setDaemon(true);
    templates.start();
    PlanFile file = load(plan);
    Results results = threads.run(workers -> Pipeline.run(file, file.data(data), workers));
    String asJson = JsonReport.of(results);
    out().print(json ? asJson : TerminalReport.of(results));
    out().flush();
    results
        .warnings()
        .forEach(warning -> err().println("warning: " + warning.replaceAll("\\p{Cc}", " ")));
    Path to = folder != null ? folder : Path.of("out", file.name());
    Output.write(
        Map.of(
            to.resolve("results.json"), asJson, to.resolve("report.html"), HtmlReport.of(results)));
    err().println("Wrote " + to.resolve("report.html") + " and results.json");
    results.results().stream()
        .filter(result -> result.status() == Status.FAILED)
        .forEach(
            result -> err().println("error: '" + result.name() + "' failed: " + result.message()));
    Optional<String> deviation =
        requireRegistered ? Registration.deviation(results) : Optional.empty();
    deviation.ifPresent(why -> err().println("error: " + why));
    return deviation.isPresent() ? Exit.DEVIATION : results.anyFailed() ? Exit.FAILED : Exit.OK;
  }
}
