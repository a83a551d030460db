package bracket.pipeline;

import bracket.compiler.model.DataSpec;
import bracket.grammar.source.Printable;
import bracket.grammar.source.Suggestions;
import bracket.pipeline.frames.FrameSource;
import bracket.runtime.data.DataSource;
import bracket.runtime.results.Results;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Table;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Where a run finds each sample's table: the plan's own files, or others in their place. */
public final class DataFiles implements DataSource {
  private final PlanFile file;
  private final Map<String, Path> others;
  private final Map<String, FrameSource> frames = new TreeMap<>();

  /** The {@code others} go by sample; the name of a plan's only, unnamed sample is empty. */
  public DataFiles(PlanFile file, Map<String, Path> others) {
    this.file = file;
    this.others = others;
    others.forEach(
        (name, path) -> {
          checkName(file, name);
          if (FrameSource.isFrame(path)) {
            frames.put(name, new FrameSource(path, file.plan()));
          }
        });
  }

  /** With the subgroups in the order of any frame's factors. */
  Results inLevelOrder(Results results) {
    return frames.values().stream()
        .findFirst()
        .map(frame -> frame.inLevelOrder(results))
        .orElse(results);
  }

  /** With another file for a plan's only sample. */
  public static DataFiles replacing(PlanFile file, Path other) {
    return new DataFiles(file, Map.of(onlySample(file), other));
  }

  /** From the values of {@code --data}: a file, or for a named sample {@code NAME=FILE}. */
  public static DataFiles ofFlags(PlanFile file, List<String> flags) {
    Map<String, Path> others = new HashMap<>();
    List<DataSpec> samples = file.plan().samples();
    for (String flag : flags) {
      String name = flag.substring(0, Math.max(0, flag.indexOf('=')));
      // With one sample, a file's name may hold the sign too.
      boolean isNamed =
          !name.isEmpty() && (samples.size() > 1 || samples.get(0).name().equals(name));
      String sample = isNamed ? name : onlySample(file);
      String path = isNamed ? flag.substring(name.length() + 1) : flag;
      if (isNamed && path.isEmpty()) {
        throw refusal(file, "--data " + flag + " names no file", "");
      }
      if (others.put(sample, path(path)) != null) {
        throw refusal(
            file,
            "--data is given twice for "
                + (sample.isEmpty() ? "the plan's one sample" : "'" + sample + "'"),
            "");
      }
    }
    if (others.values().stream().filter(path -> path.toString().equals("-")).count() > 1) {
      throw refusal(file, "only one sample can be read from standard input", "");
    }
    return new DataFiles(file, others);
  }

  private static List<String> names(PlanFile file) {
    return file.plan().samples().stream().map(DataSpec::name).toList();
  }

  /** The name of the plan's sample; refuses if it has several. */
  public static String onlySample(PlanFile file) {
    List<String> names = names(file);
    if (names.size() > 1) {
      throw refusal(
          file,
          "the plan has the samples "
              + Suggestions.quoted(names)
              + ", so other data must name theirs",
          "for example: --data " + names.get(0) + "=FILE");
    }
    return names.get(0);
  }

  /** Refuses a name that is not one of the plan's samples. */
  public static void checkName(PlanFile file, String name) {
    List<String> names = names(file);
    if (!names.contains(name)) {
      throw refusal(
          file,
          "the plan has no sample named '" + Printable.of(name) + "'",
          names.contains("") ? "its one sample has no name" : Suggestions.hint(name, names));
    }
  }

  private static RefusedException refusal(PlanFile file, String message, String hint) {
    return new RefusedException(
        file.path() + ":1:1: error: " + message + (hint.isEmpty() ? "" : "\n  " + hint));
  }

  private static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new DataError(name, "this is not a file's name", "");
    }
  }

  private Optional<Path> find(DataSpec spec) {
    return Optional.ofNullable(others.get(spec.name()))
        .or(
            () ->
                Optional.ofNullable(spec.file()).map(own -> file.path().resolveSibling(path(own))));
  }

  /** The files of all the samples that have one. */
  public List<Path> paths() {
    return file.plan().samples().stream().flatMap(spec -> find(spec).stream()).toList();
  }

  @Override
  public Table open(DataSpec spec) {
    FrameSource frame = frames.get(spec.name());
    if (frame != null) {
      return frame.open(spec);
    }
    return DataSource.file(
            find(spec)
                .orElseThrow(
                    () ->
                        spec.name().isEmpty()
                            ? refusal(
                                file,
                                "the plan names no data file",
                                "add: data \"FILE.csv\", or pass --data FILE")
                            : refusal(
                                file,
                                "the plan names no file for the sample '" + spec.name() + "'",
                                "add one after its name, or pass --data " + spec.name() + "=FILE")))
        .open(spec);
  }
}
