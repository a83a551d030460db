package bracket.pipeline;

import bracket.compiler.PlanChecker;
import bracket.compiler.model.DataSpec;
import bracket.compiler.plan.CheckedPlan;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.source.TextLimits;
import bracket.grammar.tree.SyntaxTree;
import bracket.pipeline.frames.FrameSource;
import bracket.runtime.data.DataSource;
import bracket.runtime.lp.Solver;
import bracket.runtime.table.DataError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A plan, parsed and checked.
 *
 * @param path where its data file is found from
 * @param checked absent if there was an error
 */
public record PlanFile(
    Path path, SyntaxTree tree, List<Diagnostic> diagnostics, Optional<CheckedPlan> checked) {
  private static final int SHOWN = 50;

  public static PlanFile read(Path path) {
    Diagnostics diagnostics = new Diagnostics();
    return check(path, parse(path, diagnostics), diagnostics);
  }

  /** The path's ending says which form the text has. */
  public static PlanFile of(Path path, String text) {
    Diagnostics diagnostics = new Diagnostics();
    return check(
        path, parse(path, text.getBytes(StandardCharsets.UTF_8), diagnostics), diagnostics);
  }

  public static SyntaxTree parse(Path path, Diagnostics diagnostics) {
    if (path.toString().endsWith(".lock")) {
      throw new RefusedException(
          path
              + ":1:1: error: this is a registration lock, not a plan\n"
              + "  name the .bracket or .yaml file beside it");
    }
    try (InputStream in = Files.newInputStream(path)) {
      return parse(path, in.readNBytes(TextLimits.BYTES + 1), diagnostics);
    } catch (IOException e) {
      throw RefusedException.of(path, "read the plan", e);
    }
  }

  private static SyntaxTree parse(Path path, byte[] bytes, Diagnostics diagnostics) {
    Source source = Source.decode(path.toString(), bytes, diagnostics);
    return diagnostics.hasErrors()
        ? new SyntaxTree(source, List.of(), List.of())
        : Syntax.parse(source, diagnostics);
  }

  private static PlanFile check(Path path, SyntaxTree tree, Diagnostics diagnostics) {
    Optional<CheckedPlan> checked = PlanChecker.check(tree, Solver::isFeasible, diagnostics);
    return new PlanFile(path, tree, diagnostics.all(), checked);
  }

  /** The checked plan; refuses, with every message, if there is none. */
  public CheckedPlan plan() {
    return checked.orElseThrow(() -> new RefusedException(render(diagnostics).stripTrailing()));
  }

  /** Errors first, so that the first line is always one if there is any. */
  public static String render(List<Diagnostic> diagnostics) {
    return diagnostics.stream()
            .sorted(Comparator.comparing(d -> !d.isError()))
            .limit(SHOWN)
            .map(Diagnostic::render)
            .collect(Collectors.joining())
        + (diagnostics.size() > SHOWN ? "and " + (diagnostics.size() - SHOWN) + " more\n" : "");
  }

  /** The file's name without its ending. */
  public String name() {
    return String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** Where this plan's output goes, unless another folder is chosen. */
  public Path outFolder(@Nullable Path chosen) {
    return chosen != null ? chosen : Path.of("out", name());
  }

  /** The plan's own data file, or another in its place. */
  public DataSource data(@Nullable Path override) {
    if (override != null && FrameSource.isFrame(override)) {
      return new FrameSource(override, plan());
    }
    return spec -> DataSource.file(override != null ? override : ownData(spec)).open(spec);
  }

  private Path ownData(DataSpec spec) {
    if (spec.file() == null) {
      throw new RefusedException(
          path
              + ":1:1: error: the plan names no data file\n"
              + "  add: data \"FILE.csv\", or pass --data FILE");
    }
    try {
      return path.resolveSibling(spec.file());
    } catch (InvalidPathException e) {
      throw new DataError(spec.file(), "this is not a file's name", "");
    }
  }
}
