package bracket.api;

import bracket.compiler.types.ModelTooLargeException;
import bracket.pipeline.DataFiles;
import bracket.pipeline.DeepStack;
import bracket.pipeline.Pipeline;
import bracket.pipeline.PlanFile;
import bracket.pipeline.RefusedException;
import bracket.runtime.data.DataSource;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.table.DataError;
import bracket.runtime.work.Progress;
import bracket.runtime.work.Workers;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * An analysis plan, read and checked. It is immutable, and can be run any number of times, from any
 * thread. What cannot be read or run raises a {@link BracketException}.
 */
public final class Plan {
  private final PlanFile file;

  private Plan(PlanFile file) {
    this.file = file;
  }

  /** Reads a {@code .bracket}, {@code .yaml} or {@code .yml} file. */
  public static Plan load(Path path) {
    return guarded(() -> new Plan(PlanFile.read(path)));
  }

  /** Reads text as if it were the file {@code path}, whose ending says which form it has. */
  public static Plan parse(Path path, String text) {
    return guarded(() -> new Plan(PlanFile.of(path, text)));
  }

  /** Every error and warning. A plan with an error cannot be run. */
  public List<Problem> check() {
    return file.diagnostics().stream().map(Problem::new).toList();
  }

  /** Runs on the data file that the plan names. */
  public Report run() {
    return runOn(() -> file.data(null));
  }

  /** Runs on another data file. */
  public Report run(Path data) {
    return runOn(() -> file.data(data));
  }

  /** Runs on columns of equal length. A value is a number, text, a boolean, or null if missing. */
  public Report run(Map<String, ? extends List<?>> columns) {
    return runOn(() -> source(Map.of(DataFiles.onlySample(file), DataSource.columns(columns))));
  }

  /** Runs with other files for some of the plan's named samples. */
  public Report runWithFiles(Map<String, Path> samples) {
    return runOn(() -> new DataFiles(file, Map.copyOf(samples)));
  }

  /** Runs with columns, as in {@link #run(Map)}, for some of the plan's named samples. */
  public Report runWithColumns(Map<String, ? extends Map<String, ? extends List<?>>> samples) {
    Map<String, DataSource> sources = new HashMap<>();
    samples.forEach((name, columns) -> sources.put(name, DataSource.columns(columns)));
    return runOn(() -> source(sources));
  }

  private DataSource source(Map<String, DataSource> others) {
    others.keySet().forEach(name -> DataFiles.checkName(file, name));
    return spec -> others.getOrDefault(spec.name(), file.data(null)).open(spec);
  }

  private Report runOn(Supplier<DataSource> data) {
    return guarded(
        () ->
            new Report(
                Pipeline.run(
                    file,
                    data.get(),
                    new Workers(Runtime.getRuntime().availableProcessors(), Progress.NONE))));
  }

  private static <T> T guarded(Supplier<T> work) {
    try {
      return DeepStack.call(work);
    } catch (RefusedException | DataError | ModelTooLargeException | UnsolvedException e) {
      throw new BracketException(e);
    }
  }
}
