package bracket.cli;

import bracket.pipeline.Output;
import bracket.pipeline.PlanFile;
import bracket.reports.programs.LpFormat;
import bracket.reports.programs.MpsFormat;
import bracket.runtime.ProgramFiles;
import bracket.runtime.driver.Run;
import bracket.runtime.results.ProgramFile;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compile",
    description = "Write the linear programs whose optima are the bounds.",
    footer = {
      "%nExample:",
      "  bracket compile specs/vitamin-a.bracket --format lp --out programs",
      "  glpsol --lp programs/ate.lower.lp"
    })
@SuppressWarnings("NullAway.Init")
final class CompileCommand extends Subcommand {
  enum Format {
    LP,
    MPS
  }

  @Parameters(paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Option(
      names = "--format",
      paramLabel = "lp|mps",
      description = "CPLEX LP (the default) or free MPS.")
  Format format = Format.LP;

  @Mixin OutFlag folder = new OutFlag();

  @Mixin DataFlag data = new DataFlag();

  @Override
  public Integer call() {
    PlanFile file = load(plan);
    Path to = file.outFolder(folder.path);
    Map<Path, String> files = new LinkedHashMap<>();
    Set<String> taken = new HashSet<>();
    for (ProgramFile program :
        new Threads()
            .run(workers -> ProgramFiles.of(new Run(file.plan(), data.of(file), workers)))) {
      if (program.rows().isEmpty()) {
        err()
            .println(
                "note: there is no program for "
                    + program.name()
                    + ": "
                    + String.join(" ", program.comments()));
        continue;
      }
      String name = Output.fileName(program.name());
      // Some file systems ignore case.
      while (!taken.add(name.toLowerCase(Locale.ROOT))) {
        name = "_" + name;
      }
      if (program.isPartial()) {
        err().println("note: " + program.name() + ": " + ProgramFile.PARTIAL);
      }
      files.put(
          to.resolve(name + (format == Format.LP ? ".lp" : ".mps")),
          format == Format.LP ? LpFormat.of(program) : MpsFormat.of(program));
    }
    Output.write(files);
    files.keySet().forEach(out()::println);
    if (files.isEmpty()) {
      err().println("note: the plan has no bound with a program to write");
    }
    return Exit.OK;
  }
}
