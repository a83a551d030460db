package bracket.runtime.driver;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.types.ModelTooLargeException;
import bracket.grammar.source.Suggestions;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Grids;
import bracket.runtime.results.Interval;
import bracket.runtime.results.MissingInterval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sampling.TooFewDrawsException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Sweeps, breakdown points and grids. Each method adds its tasks to the driver's batch. */
record Sensitivity<T, A>(Driver<Question<T>, A> driver, RelaxableEngine<T, A> engine) {
  private static final int MARKS = 6;

  /** A smaller widening than this is within the precision of the search for an end. */
  private static final double VISIBLE = 1e-3;

  /** The share of a sweep's length that keeps two marks' labels apart. */
  private static final double MARKS_APART = 0.035;

  Supplier<Result> sweep(Analysis.Sweep<T> sweep) {
    return Driver.attempt(
        () -> {
          List<Supplier<Result>> points =
              sweep.points().stream()
                  .map(
                      at ->
                          driver.ask(
                              sweep.subject(),
                              Scenario.BASELINE,
                              engine.relaxed(
                                  sweep.subject(), sweep.relaxing(), at, sweep.byOdds())))
                  .toList();
          return () -> curve(sweep, nested(sweep, driver.all(sweep.name(), points)));
        },
        (status, why) ->
            () ->
                Result.not(
                    status,
                    why,
                    sweep.name(),
                    Scenario.BASELINE,
                    finding(sweep, List.of(), List.of())));
  }

  /**
   * A value that is accepted under an assumption is possible under any weaker one, so each interval
   * may take in those before it. That only raises its coverage.
   */
  private static List<Result> nested(Analysis.Sweep<?> sweep, List<Result> answers) {
    List<Result> nested = new ArrayList<>();
    Interval hull = null;
    for (Result answer : answers) {
      Interval own =
          answer.interval().filter(interval -> sweep.isNested() && !interval.empty()).orElse(null);
      hull = own == null ? hull : hull == null ? own : own.holding(hull);
      nested.add(
          own == null || hull == null
              ? answer
              : answer
                  .with(hull)
                  .noting(
                      hull.width() > own.width() * (1 + VISIBLE)
                          ? List.of("The interval is widened to hold those at smaller relaxations.")
                          : List.of()));
    }
    return nested;
  }

  private Result curve(Analysis.Sweep<T> sweep, List<Result> answers) {
    boolean locates = engine.layout().locatesRemarks();
    List<Finding.Point> points = new ArrayList<>();
    Map<String, List<Double>> noted = new LinkedHashMap<>();
    for (Result answer : answers) {
      double at = sweep.points().get(points.size());
      points.add(new Finding.Point(at, answer.status(), answer.message(), answer.finding()));
      (locates ? remarks(answer) : answer.notes())
          .forEach(note -> noted.computeIfAbsent(note, first -> new ArrayList<>()).add(at));
    }
    List<String> notes = new ArrayList<>();
    noted.forEach(
        (note, at) ->
            notes.add(
                (at.size() == points.size()
                        ? ""
                        : locates
                            ? "First at " + Numbers.brief(at.get(0)) + ": "
                            : "At some points: ")
                    + note));
    return Result.ok(sweep.name(), Scenario.BASELINE, finding(sweep, points, marks(sweep)))
        .noting(notes);
  }

  private Finding finding(
      Analysis.Sweep<T> sweep, List<Finding.Point> points, List<Finding.Mark> marks) {
    return new Finding.Sweep(
        sweep.subject().name(),
        sweep.relaxing(),
        (sweep.byOdds() ? "odds factor of" : engine.layout().axis())
            + " "
            + String.join(", ", sweep.relaxing()),
        points,
        marks);
  }

  /** The greatest mark, and the greatest within the sweep that are far enough apart to read. */
  private List<Finding.Mark> marks(Analysis.Sweep<T> sweep) {
    double from = sweep.points().get(0);
    double to = sweep.points().get(sweep.points().size() - 1);
    List<Finding.Mark> shown = new ArrayList<>();
    for (Finding.Mark mark :
        sweep.byOdds()
            ? List.<Finding.Mark>of()
            : engine.marks(sweep.subject(), sweep.relaxing())) {
      if (shown.isEmpty()
          || (shown.size() < MARKS
              && mark.at() >= from
              && mark.at() <= to
              && shown.get(shown.size() - 1).at() - mark.at() > MARKS_APART * (to - from))) {
        shown.add(mark);
      }
    }
    return shown;
  }

  /** All that a result has to say, for a curve or a table that shows only its numbers. */
  private static List<String> remarks(Result result) {

    return Stream.concat(
            result.notes().stream(),
            Stream.of(result.message(), result.interval().map(Interval::note).orElse(null)))
        .filter(Objects::nonNull)
        .toList();
  }

  Supplier<Result> breakdown(Analysis.Breakdown<T> breakdown) {
    Question<T> bound = breakdown.bound();
    return () ->
        Driver.attempt(
            () ->
                result(breakdown, loss(breakdown))
                    .noting(
                        engine.meaning(
                            bound,
                            engine.relaxed(bound, breakdown.relaxing(), 1, breakdown.byOdds()))),
            (status, why) -> result(breakdown, Loss.none(status, why)));
  }

  private Loss loss(Analysis.Breakdown<T> breakdown) {
    Loss found = engine.boundsLoss(breakdown);
    Loss loss =
        Double.isInfinite(found.byBounds())
            ? found.noting("The conclusion holds however far the assumptions are relaxed.")
            : found;
    if (loss.status() != Status.OK || breakdown.bound().method().is(Method.Use.NOTHING)) {
      return loss;
    }
    try {
      return engine.intervalLoss(breakdown, loss);
    } catch (UnsolvedException | ModelTooLargeException e) {
      return (e instanceof TooFewDrawsException
              ? loss
              : loss.with(new MissingInterval(String.valueOf(e.getMessage()))))
          .noting(
              "Where the interval loses the conclusion is not known, because "
                  + e.getMessage()
                  + ".");
    }
  }

  private Result result(Analysis.Breakdown<T> breakdown, Loss loss) {
    return new Result(
        breakdown.name(),
        Scenario.BASELINE,
        loss.status(),
        loss.message(),
        new Finding.Breakdown(
            breakdown.bound().name(),
            breakdown.relaxing(),
            loss.status() == Status.OK ? loss.byBounds() : null,
            loss.start(),
            loss.byInterval()),
        loss.notes(),
        loss.details());
  }

  Supplier<Grids.Table> table(Analysis.Grid<A> grid, Question.Bound<T> bound) {
    List<Supplier<Result>> answers =
        grid.cells().stream()
            .map(cell -> driver.ask(bound, Scenario.BASELINE, cell.assumptions()))
            .toList();
    return () -> table(grid, bound.name(), driver.all("", answers));
  }

  private Grids.Table table(Analysis.Grid<A> grid, String bound, List<Result> answers) {
    List<Grids.Cell> cells = new ArrayList<>();
    Map<String, List<String>> noted = new LinkedHashMap<>();
    for (Analysis.Cell<A> cell : grid.cells()) {
      Result result = answers.get(cells.size());
      String row = String.join(" + ", cell.relaxing());
      cells.add(
          new Grids.Cell(
              row,
              cell.column(),
              cell.relaxing(),
              result.status(),
              result.message(),
              result.finding(),
              result.details()));
      remarks(result)
          .forEach(
              note ->
                  noted
                      .computeIfAbsent(note, first -> new ArrayList<>())
                      .add(row + " by " + cell.column()));
    }
    List<String> notes = new ArrayList<>();
    noted.forEach(
        (note, owners) ->
            notes.add(
                engine
                        .layout()
                        .legends()
                        .getOrDefault(
                            note,
                            owners.size() == cells.size() ? "" : Suggestions.list(owners) + ": ")
                    + note));
    return new Grids.Table(
        grid.name(),
        bound,
        cells.stream().map(Grids.Cell::row).distinct().toList(),
        grid.columns(),
        cells,
        notes);
  }
}
