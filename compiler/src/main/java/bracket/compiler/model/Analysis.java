package bracket.compiler.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * All that a plan asks about its targets.
 *
 * @param <T> what a target is
 * @param <A> what a set of assumptions is
 * @param scenarios the baseline, then the plan's scenarios
 * @param questions the bounds, then the tests
 */
public record Analysis<T, A>(
    List<Scenario<A>> scenarios,
    List<Question<T>> questions,
    List<Sweep<T>> sweeps,
    List<Breakdown<T>> breakdowns,
    List<Grid<A>> grids) {
  /**
   * A question at each of some relaxations of the baseline.
   *
   * @param isNested whether each interval is widened to hold those before it
   */
  public record Sweep<T>(
      String name,
      Question<T> subject,
      List<String> relaxing,
      boolean byOdds,
      List<Double> points,
      boolean isNested) {}

  /** The relaxation of the baseline at which a bound no longer lies above, or below, a number. */
  public record Breakdown<T>(
      String name,
      Question.Bound<T> bound,
      boolean isAbove,
      double value,
      List<String> relaxing,
      boolean byOdds) {
    /** How far some ends are from losing the conclusion, which holds while this is positive. */
    public double margin(double lower, double upper) {
      return isAbove ? lower - value : value - upper;
    }
  }

  /** Every bound, in a table whose rows relax some assumptions by the amounts of its columns. */
  public record Grid<A>(String name, List<String> columns, List<Cell<A>> cells) {}

  /** One cell of a grid. */
  public record Cell<A>(List<String> relaxing, String column, A assumptions) {}

  public A baseline() {
    return scenarios.get(0).assumptions();
  }

  public List<Question.Bound<T>> bounds() {
    return questions.stream().flatMap(q -> q.match(Stream::of, test -> Stream.empty())).toList();
  }

  public List<Question.Test<T>> tests() {
    return questions.stream().flatMap(q -> q.match(bound -> Stream.empty(), Stream::of)).toList();
  }

  public Optional<Question.Bound<T>> bound(String name) {
    return bounds().stream().filter(bound -> bound.name().equals(name)).findFirst();
  }

  public Optional<Scenario<A>> scenario(String name) {
    return scenarios.stream().filter(scenario -> scenario.name().equals(name)).findFirst();
  }

  /** With only some of its questions, and no sensitivity analysis. */
  public Analysis<T, A> keeping(Predicate<Question<T>> wanted) {
    return new Analysis<>(
        scenarios, questions.stream().filter(wanted).toList(), List.of(), List.of(), List.of());
  }

  /** With every target, claim and set of assumptions changed. */
  Analysis<T, A> map(
      UnaryOperator<T> target, UnaryOperator<Claim> claim, UnaryOperator<A> assumptions) {
    UnaryOperator<Question.Bound<T>> bound = b -> b.with(target.apply(b.target()));
    UnaryOperator<Question<T>> question = q -> q.match(bound::apply, t -> t.map(claim, target));
    UnaryOperator<Cell<A>> cell =
        c -> new Cell<>(c.relaxing, c.column, assumptions.apply(c.assumptions));
    return new Analysis<>(
        scenarios.stream()
            .map(s -> new Scenario<>(s.name(), assumptions.apply(s.assumptions())))
            .toList(),
        questions.stream().map(question).toList(),
        sweeps.stream()
            .map(
                s ->
                    new Sweep<>(
                        s.name,
                        question.apply(s.subject),
                        s.relaxing,
                        s.byOdds,
                        s.points,
                        s.isNested))
            .toList(),
        breakdowns.stream()
            .map(
                b ->
                    new Breakdown<>(
                        b.name, bound.apply(b.bound), b.isAbove, b.value, b.relaxing, b.byOdds))
            .toList(),
        grids.stream()
            .map(g -> new Grid<>(g.name, g.columns, g.cells.stream().map(cell).toList()))
            .toList());
  }
}
