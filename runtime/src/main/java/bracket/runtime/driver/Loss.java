package bracket.runtime.driver;

import bracket.runtime.results.Detail;
import bracket.runtime.results.Status;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The least relaxation at which a conclusion is lost; infinite if it never is.
 *
 * @param message why there is none, unless the status is {@code OK}
 * @param start the smallest relaxation that fits the data, if the data can refute any
 */
public record Loss(
    Status status,
    @Nullable String message,
    double byBounds,
    @Nullable Double start,
    @Nullable Double byInterval,
    List<String> notes,
    List<Detail> details) {
  public static Loss at(double byBounds, @Nullable Double start) {
    return new Loss(Status.OK, null, byBounds, start, null, List.of(), List.of());
  }

  public static Loss none(Status status, @Nullable String message) {
    return new Loss(status, message, Double.NaN, null, null, List.of(), List.of());
  }

  public Loss withInterval(double at) {
    return new Loss(status, message, byBounds, start, at, notes, details);
  }

  public Loss noting(String note) {
    return new Loss(
        status,
        message,
        byBounds,
        start,
        byInterval,
        Stream.concat(notes.stream(), Stream.of(note)).toList(),
        details);
  }

  public Loss with(Detail detail) {
    return new Loss(
        status,
        message,
        byBounds,
        start,
        byInterval,
        notes,
        Stream.concat(details.stream(), Stream.of(detail)).toList());
  }
}
