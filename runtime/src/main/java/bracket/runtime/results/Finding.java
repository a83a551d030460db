package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The numbers of a result. What could not be found is null; an infinite end is infinite. */
public sealed interface Finding {
  String kind();

  /** Bounds that are not {@code sharp} are valid, but may be wider than the model implies. */
  record Bound(
      @Nullable Double lower,
      @Nullable Double upper,
      @Nullable Boolean sharp,
      @Nullable Interval interval)
      implements Finding {
    public static final Bound NONE = new Bound(null, null, null, null);

    @Override
    public String kind() {
      return "bound";
    }

    public Bound with(@Nullable Interval other) {
      return new Bound(lower, upper, sharp, other);
    }
  }

  record Test(
      String method,
      @Nullable Double statistic,
      @Nullable Integer df,
      @Nullable Double criticalValue,
      @Nullable Double pValue,
      @Nullable Boolean reject)
      implements Finding {
    public static Test none(String method) {
      return new Test(method, null, null, null, null, null);
    }

    @Override
    public String kind() {
      return "test";
    }
  }

  /** A curve; {@code axis} says what is moved, and {@code marks} are points on it for scale. */
  record Sweep(String of, List<String> relaxing, String axis, List<Point> points, List<Mark> marks)
      implements Finding {
    @Override
    public String kind() {
      return "sweep";
    }
  }

  record Point(double at, Status status, @Nullable String message, Finding finding) {}

  record Mark(String label, double at) {}

  /**
   * Where a conclusion is first lost; infinite if it never is.
   *
   * @param start the smallest relaxation that fits the data
   * @param intervalValue where the confidence interval first loses it
   */
  record Breakdown(
      String of,
      List<String> relaxing,
      @Nullable Double value,
      @Nullable Double start,
      @Nullable Double intervalValue)
      implements Finding {
    @Override
    public String kind() {
      return "breakdown";
    }
  }

  record Estimate(@Nullable Double value, @Nullable Double se) implements Finding {
    @Override
    public String kind() {
      return "estimate";
    }
  }
}
