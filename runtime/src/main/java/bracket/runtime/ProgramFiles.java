package bracket.runtime;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.program.Cases;
import bracket.compiler.program.Column;
import bracket.compiler.program.Program;
import bracket.compiler.weighting.Weighting;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.driver.Run;
import bracket.runtime.lp.Solver;
import bracket.runtime.results.ProgramFile;
import bracket.runtime.results.Status;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.weighting.WeightingEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Gathers the programs whose optima are a plan's bounds. */
public final class ProgramFiles {
  private static final int LISTED = 20_000;

  private ProgramFiles() {}

  public static List<ProgramFile> of(Run run) {
    Weighting weighting = run.plan().weighting();
    List<ProgramFile> files =
        new ArrayList<>(
            weighting == null ? List.of() : new WeightingEngine(weighting, run).programs());
    if (run.plan().model() == null || run.plan().model().analysis().bounds().isEmpty()) {
      return files;
    }
    if (run.plan().data().isTightened()) {
      return run.plan().model().analysis().bounds().stream()
          .map(
              bound ->
                  ProgramFile.none(
                      bound.name(),
                      "a bound from baseline columns is a mean over many programs; remove 'tighten"
                          + " by', 'propensity' and 'predictions' to see the program without them"))
          .toList();
    }
    LoadedModel loaded = LoadedModel.of(run.plan(), run.source());
    Study study = new Study(loaded.model(), loaded.sample(), run.workers());
    for (Scenario<List<Assumption>> scenario : study.model().scenarios()) {
      for (Question.Bound<Target> bound : study.model().analysis().bounds()) {
        List<Cases.Case> cases =
            Cases.of(
                study.model().graph(),
                study.resolved(scenario.assumptions(), bound).assumptions(),
                bound.target().means());
        for (int k = 0; k < cases.size(); k++) {
          String name =
              bound.name()
                  + (scenario.isBaseline() ? "" : "." + scenario.name())
                  + (cases.size() == 1 ? "" : ".case" + (k + 1));
          files.add(file(study, name + ".lower", scenario.name(), cases.get(k), bound, false));
          files.add(file(study, name + ".upper", scenario.name(), cases.get(k), bound, true));
        }
      }
    }
    return files;
  }

  private static ProgramFile file(
      Study study,
      String name,
      String scenario,
      Cases.Case settled,
      Question.Bound<Target> bound,
      boolean upper) {
    if (bound.target().isQuantile()) {
      return ProgramFile.none(
          name,
          "a quantile is found by many programs; bound a share, such as P[Y(1) <= 10], to see one");
    }
    Ends ends = study.ends(settled.assumptions(), bound.target());
    if (ends.status() == Status.UNDEFINED && !bound.target().means().isEmpty()) {
      return ProgramFile.none(name, ends.message());
    } else if (ends.exist() && Double.isInfinite((upper ? ends.upper() : ends.lower()).value())) {
      return ProgramFile.none(name, "this end is infinite");
    }
    Program program =
        new BoundSolver(study.programs(), settled.assumptions(), bound.target())
            .program(study.observed(), upper);
    Optional<List<Column>> listed = program.listed(LISTED);
    List<String> comments =
        new ArrayList<>(
            List.of(
                "The "
                    + (upper ? "upper" : "lower")
                    + " bound on "
                    + bound.wording().formula()
                    + ", in the scenario "
                    + scenario
                    + ".",
                "A variable is the share of a response type, or of all that look alike here; types"
                    + " that show an empty cell are left out."));
    if (bound.target().shape() != Target.Shape.MEAN) {
      comments.add(
          "The shares are multiplied by 'scale', which makes the denominator one (Charnes and"
              + " Cooper).");
    }
    comments.addAll(layout(study.model().graph(), settled));
    if (program.rows().stream().anyMatch(row -> row.name().startsWith("piece_"))) {
      comments.add(
          "A 'piece' row limits what is taken of a stretch of a cell's values, and an 'order' row"
              + " holds an order between values at one threshold.");
    }
    if (listed.isEmpty()) {
      comments.add(ProgramFile.PARTIAL);
    }
    if (!ends.exist()) {
      comments.add("This program has no solution: " + ends.message() + ".");
    }
    Graph graph = study.model().graph();
    return ProgramFile.of(
        name,
        comments,
        listed.isEmpty(),
        program,
        listed.orElseGet(() -> Solver.generatedColumns(program)),
        column -> name(graph, column));
  }

  private static List<String> layout(Graph graph, Cases.Case settled) {
    List<String> comments = new ArrayList<>();
    if (graph.hasCovariates()) {
      comments.add(
          "A cell's right-hand side is its probability times its covariate cell's share of the"
              + " population.");
    }
    if (!settled.taken().isEmpty()) {
      comments.add(
          "The bound is the extreme over the cases that have a solution. In this one: "
              + settled.taken().stream()
                  .map(
                      taken ->
                          taken.alternative().words()
                              + (taken.choice().where().isEmpty()
                                  ? ""
                                  : " (" + taken.choice().where() + ")"))
                  .collect(Collectors.joining("; "))
              + ".");
    }
    if (Cases.hasChoices(settled.assumptions())) {
      comments.add(
          "Each 'alternative' variable is the share of a covariate cell under one alternative. The"
              + " bound allows only one of them in a cell to be positive; where other rows tie the"
              + " cells, this program can reach further.");
    }
    return comments;
  }

  private static String name(Graph graph, Column column) {
    int[] type = column.type();
    return type == null
        ? column.name()
        : IntStream.range(0, graph.atoms())
            .filter(atom -> graph.owner(atom).size() > 1)
            .mapToObj(
                atom ->
                    graph.atomName(atom).replaceAll("[ ()]", "").replace(',', '.')
                        + "_"
                        + (graph.owner(atom).isReal()
                            ? "bin" + (type[atom] + 1)
                            : graph.owner(atom).domain().label(type[atom])))
            .collect(Collectors.joining(".", "q.", ""));
  }
}
