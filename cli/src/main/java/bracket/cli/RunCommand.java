package bracket.cli;

import bracket.grammar.source.Printable;
import bracket.pipeline.ExportFiles;
import bracket.pipeline.Output;
import bracket.pipeline.Pipeline;
import bracket.pipeline.PlanFile;
import bracket.pipeline.Registration;
import bracket.reports.HtmlReport;
import bracket.reports.TerminalReport;
import bracket.reports.exports.Export;
import bracket.reports.typeset.JsonReport;
import bracket.runtime.numerics.OjAlgo;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

@Command(
    name = "run",
    description = "Solve a plan on its data; write report.html and results.json.",
    footer = {
      "%nExamples:",
      "  bracket run specs/vitamin-a.bracket",
      "  bracket run plan.bracket --data wave2.csv --out out/wave2 --json",
      "  bracket run specs/vitamin-a.bracket --export csv,tex,svg"
    })
@SuppressWarnings("NullAway.Init")
final class RunCommand extends Subcommand {
  @Parameters(paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Mixin OutFlag folder = new OutFlag();

  @Mixin DataFlag data = new DataFlag();

  @Option(names = "--json", description = "Print the JSON in place of the table.")
  boolean json;

  @Option(
      names = "--export",
      paramLabel = "FORMAT",
      split = ",",
      converter = Format.class,
      completionCandidates = Format.class,
      description = "Also write csv (results.csv), tex (tables/) or svg (figures/).")
  Set<Export> exports = EnumSet.noneOf(Export.class);

  @Option(
      names = "--require-registered",
      description = "Exit with 4 if the plan deviates from its registration.")
  boolean requireRegistered;

  @Mixin Threads threads = new Threads();

  /** Starts the libraries that a run needs on another core, while its plan is being read. */
  static void prepare() {
    Thread libraries =
        new Thread(
            () -> {
              OjAlgo.prepare();
              HtmlReport.prepare();
            });
    libraries.setDaemon(true);
    libraries.start();
  }

  @Override
  public Integer call() {
    PlanFile file = load(plan);
    Results results = threads.run(workers -> Pipeline.run(file, data.of(file), workers));
    String asJson = JsonReport.of(results);
    out().print(json ? asJson : TerminalReport.of(results));
    out().flush();
    results.warnings().forEach(warning -> err().println("warning: " + Printable.of(warning)));
    if (json && results.data() != null) {
      // The table shows these, but in the JSON a person would miss them.
      results.data().guesses().forEach(guess -> err().println("note: " + guess));
    }
    Path to = file.outFolder(folder.path);
    write(file, results, asJson, to);
    results.results().stream()
        .filter(result -> result.status() == Status.FAILED)
        .forEach(
            result -> err().println("error: '" + result.name() + "' failed: " + result.message()));
    Optional<String> deviation =
        requireRegistered ? Registration.deviation(results) : Optional.empty();
    deviation.ifPresent(why -> err().println("error: " + why));
    return deviation.isPresent() ? Exit.DEVIATION : results.anyFailed() ? Exit.FAILED : Exit.OK;
  }

  private void write(PlanFile file, Results results, String asJson, Path to) {
    Map<Path, String> files = ExportFiles.of(results, exports, to);
    int exported = files.size();
    files.put(to.resolve("results.json"), asJson);
    files.put(to.resolve("report.html"), HtmlReport.of(results));
    Set<Path> known = new HashSet<>(files.keySet());
    for (Path source :
        results.data() == null && data.files.isEmpty() ? List.<Path>of() : data.of(file).paths()) {
      ExportFiles.spare(source, files.keySet());
      known.add(source);
    }
    Output.write(files);
    err()
        .println(
            "Wrote "
                + to.resolve("report.html")
                + " and results.json"
                + (exported == 0
                    ? ""
                    : ", and exported " + exported + (exported == 1 ? " file" : " files")));
    List<Path> left = ExportFiles.leftOver(to, known);
    if (!left.isEmpty()) {
      err()
          .println(
              "note: this run did not write "
                  + left.get(0)
                  + (left.size() == 1 ? "" : " or " + (left.size() - 1) + " more")
                  + "; exports of an earlier run may be out of date");
    }
  }

  /** The formats of {@code --export}, by their files' endings. */
  static final class Format implements ITypeConverter<Export>, Iterable<String> {
    @Override
    public Export convert(String word) {
      return Arrays.stream(Export.values())
          .filter(form -> form.ending().equalsIgnoreCase(word.strip()))
          .findFirst()
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "'" + word + "' is not one of " + String.join(", ", this)));
    }

    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Export.values()).map(Export::ending).iterator();
    }
  }
}
