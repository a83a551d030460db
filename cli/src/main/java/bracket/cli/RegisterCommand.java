package bracket.cli;

import bracket.compiler.registration.Lock;
import bracket.pipeline.DesignRequest;
import bracket.pipeline.PlanFile;
import bracket.pipeline.RefusedException;
import bracket.pipeline.Registrar;
import bracket.reports.document.Document;
import bracket.runtime.results.DesignAnalysis;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "register",
    description =
        "Freeze a plan: write NAME.lock beside it, and the document for a registry. Needs no data.",
    footer = {
      "%nExamples:",
      "  bracket register trial.bracket --simulate",
      "  bracket register trial.bracket --amend \"One site withdrew before the endline.\""
    })
@SuppressWarnings("NullAway.Init")
final class RegisterCommand extends Subcommand {
  @Parameters(paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Option(
      names = "--amend",
      paramLabel = "REASON",
      description = "Append the changed plan to the lock's history.")
  @Nullable String reason;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write registration.html and .md (default: out/<plan's name>).")
  @Nullable Path folder;

  @Option(names = "--simulate", description = "Put a design analysis into the document.")
  boolean simulate;

  @Mixin DesignOptions options = new DesignOptions();
  @Mixin Threads threads = new Threads();

  @Override
  public Integer call() {
    if (!simulate && options.anyGiven()) {
      throw new RefusedException("error: the options of a design analysis need --simulate");
    }
    DesignRequest request = options.request();
    PlanFile file = load(plan);
    Registrar registrar = Registrar.of(file, reason);
    DesignAnalysis design = simulate ? threads.run(workers -> request.run(file, workers)) : null;
    Document document = registrar.document(design);
    Path to = file.outFolder(folder);
    registrar.write(
        Map.of(
            to.resolve("registration.html"),
            document.html(),
            to.resolve("registration.md"),
            document.markdown()));
    Lock lock = registrar.lock();
    out()
        .println(
            (registrar.changesLock() ? "Registered" : "Already registered")
                + " as version "
                + lock.latest().version()
                + ": "
                + lock.fingerprint());
    out().flush();
    if (registrar.textDiffers()) {
      err()
          .println(
              "warning: the plan's text differs from the registered one, though not in meaning; the"
                  + " document shows the registered text\n"
                  + "  to register the new wording, use --amend");
    }
    err()
        .println(
            "Wrote "
                + (registrar.changesLock() ? registrar.path() + ", " : "")
                + to.resolve("registration.html")
                + " and registration.md");
    if (registrar.changesLock()) {
      err().println("The lock proves no date: commit and publish it, or upload it to a registry.");
    }
    return Exit.OK;
  }
}
