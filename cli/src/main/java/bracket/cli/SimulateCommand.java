package bracket.cli;

import bracket.pipeline.DesignRequest;
import bracket.pipeline.Output;
import bracket.pipeline.PlanFile;
import bracket.pipeline.RefusedException;
import bracket.reports.document.Document;
import bracket.reports.registration.DesignReport;
import bracket.reports.typeset.JsonReport;
import bracket.runtime.results.DesignAnalysis;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    description = "Size a study: simulate the plan's bounds, coverage and power.",
    footer = {
      "%nExamples:",
      "  bracket simulate trial.bracket",
      "  bracket simulate trial.bracket --pilot pilot.csv --sizes 300,600 --mixing 0,1",
      "  bracket simulate trial.bracket --sizes 600 --fake-data fake.csv"
    })
@SuppressWarnings("NullAway.Init")
final class SimulateCommand extends Subcommand {
  @Parameters(paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write design.html and design.json (default: out/<plan's name>).")
  @Nullable Path folder;

  @Option(names = "--json", description = "Print the JSON in place of the tables.")
  boolean json;

  @Option(
      names = "--fake-data",
      paramLabel = "FILE",
      description = "Only write one study of the largest size, as a new CSV file.")
  @Nullable Path fake;

  @Mixin DesignOptions options = new DesignOptions();
  @Mixin Threads threads = new Threads();

  @Override
  public Integer call() {
    DesignRequest request = options.request();
    if (fake != null) {
      return writeFake(request, fake);
    }
    Thread templates = new Thread(Document::prepare);
    templates.setDaemon(true);
    templates.start();
    PlanFile file = load(plan);
    DesignAnalysis design = threads.run(workers -> request.run(file, workers));
    String asJson = JsonReport.of(design);
    out().print(json ? asJson : DesignReport.terminal(file.plan(), design));
    out().flush();
    Path to = file.outFolder(folder);
    Output.write(
        Map.of(
            to.resolve("design.json"),
            asJson,
            to.resolve("design.html"),
            DesignReport.page(file.plan(), design).html()));
    err().println("Wrote " + to.resolve("design.html") + " and design.json");
    if (design.anyFailed()) {
      err().println("error: an analysis failed in every study of some size");
    }
    return design.anyFailed() ? Exit.FAILED : Exit.OK;
  }

  private int writeFake(DesignRequest request, Path to) {
    if (json || folder != null || options.replications != null || options.power != null) {
      throw new RefusedException(
          "error: --json, --out, --replications and --power do not apply with --fake-data");
    }
    if (Files.exists(to, LinkOption.NOFOLLOW_LINKS)) {
      throw new RefusedException(
          to
              + ": error: this file exists, and fake data never replace one\n"
              + "  remove it, or choose another name");
    }
    Output.write(Map.of(to, request.fakeData(load(plan))));
    err()
        .println(
            "Wrote simulated data to "
                + to
                + "; rehearse with: bracket run "
                + plan
                + " --data "
                + to);
    return Exit.OK;
  }
}
