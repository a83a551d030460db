package bracket.runtime.results;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The answer to one statement in one scenario.
 *
 * @param message why the status is not {@code OK}
 * @param notes what a reader must know beside these numbers
 */
public record Result(
    String name,
    String scenario,
    Status status,
    @Nullable String message,
    Finding finding,
    List<String> notes,
    List<Detail> details) {
  public static Result ok(String name, String scenario, Finding finding) {
    return new Result(name, scenario, Status.OK, null, finding, List.of(), List.of());
  }

  public static Result not(
      Status status, String message, String name, String scenario, Finding finding) {
    return new Result(name, scenario, status, message, finding, List.of(), List.of());
  }

  public Result because(String other) {
    return new Result(name, scenario, status, other, finding, notes, details);
  }

  public Result in(String other) {
    return new Result(name, other, status, message, finding, notes, details);
  }

  public Result with(Finding other) {
    return new Result(name, scenario, status, message, other, notes, details);
  }

  /** A bound's result with its interval. */
  public Result with(Interval interval) {
    return withBound(bound -> bound.with(interval));
  }

  /** With a change to its finding, if that is a bound. */
  public Result withBound(UnaryOperator<Finding.Bound> change) {
    return finding instanceof Finding.Bound bound ? with(change.apply(bound)) : this;
  }

  /** A bound's interval, if it has one. */
  public Optional<Interval> interval() {
    return Optional.ofNullable(finding instanceof Finding.Bound bound ? bound.interval() : null);
  }

  public Result with(Detail detail) {
    return withDetails(Stream.concat(details.stream(), Stream.of(detail)).toList());
  }

  public Result withDetails(List<Detail> others) {
    return new Result(name, scenario, status, message, finding, notes, others);
  }

  public Result noting(List<String> more) {
    return new Result(
        name,
        scenario,
        status,
        message,
        finding,
        Stream.concat(notes.stream(), more.stream()).distinct().toList(),
        details);
  }

  public <T extends Detail> Optional<T> detail(Class<T> kind) {
    return details.stream().filter(kind::isInstance).map(kind::cast).findFirst();
  }
}
