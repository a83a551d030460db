package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The numbers of a result. What could not be found is null; an infinite end is infinite. */
public sealed interface Finding {
  String kind();

  <R> R accept(Visitor<R> visitor);

  /** Handles every kind of finding, so that a new kind cannot be forgotten. */
  interface Visitor<R> {
    R visit(Bound bound);

    R visit(Test test);

    R visit(Sweep sweep);

    R visit(Breakdown breakdown);

    R visit(Estimate estimate);
  }

  /** Bounds that are not {@code sharp} are valid, but may be wider than the model implies. */
  record Bound(
      @Nullable Double lower,
      @Nullable Double upper,
      @Nullable Boolean sharp,
      @Nullable Double se,
      @Nullable Nearest nearest,
      @Nullable Interval interval)
      implements Finding {
    public static final Bound NONE = new Bound(null, null, null, null);

    public Bound(
        @Nullable Double lower,
        @Nullable Double upper,
        @Nullable Boolean sharp,
        @Nullable Interval interval) {
      this(lower, upper, sharp, null, null, interval);
    }

    /** The lower end, at the nearest allowed distribution if the sample is refuted. */
    public @Nullable Double lowerOrNearest() {
      return nearest == null ? lower : nearest.lower();
    }

    public @Nullable Double upperOrNearest() {
      return nearest == null ? upper : nearest.upper();
    }

    public Bound withEnds(double from, double to) {
      return new Bound(from, to, sharp, se, nearest, interval);
    }

    public Bound withSe(double error) {
      return new Bound(lower, upper, sharp, error, nearest, interval);
    }

    public Bound with(Nearest other) {
      return new Bound(lower, upper, sharp, se, other, interval);
    }

    @Override
    public String kind() {
      return "bound";
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    public Bound with(@Nullable Interval other) {
      return new Bound(lower, upper, sharp, se, nearest, other);
    }
  }

  /**
   * For a sample that refutes the model, the bounds at the closest distribution that it allows.
   * There are none if the target has no value there, and no test without sampling error to weigh
   * the misfit.
   */
  record Nearest(@Nullable Double lower, @Nullable Double upper, @Nullable ModelTest modelTest) {}

  /** The test that the assumptions hold. */
  record ModelTest(double statistic, @Nullable Integer df, double pValue, boolean reject) {}

  /** {@code corrected} is set if a published test was corrected for small samples. */
  record Test(
      String method,
      @Nullable Boolean corrected,
      @Nullable Double statistic,
      @Nullable Integer df,
      @Nullable Double criticalValue,
      @Nullable Double pValue,
      @Nullable Boolean reject)
      implements Finding {
    public Test(
        String method,
        @Nullable Double statistic,
        @Nullable Integer df,
        @Nullable Double criticalValue,
        @Nullable Double pValue,
        @Nullable Boolean reject) {
      this(method, null, statistic, df, criticalValue, pValue, reject);
    }

    public static Test none(String method) {
      return new Test(method, null, null, null, null, null);
    }

    @Override
    public String kind() {
      return "test";
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A curve; {@code axis} says what is moved, and {@code marks} are points on it for scale. */
  record Sweep(String of, List<String> relaxing, String axis, List<Point> points, List<Mark> marks)
      implements Finding {
    @Override
    public String kind() {
      return "sweep";
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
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

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** {@code denominatorDf} are the standard error's degrees of freedom, if tests allow for them. */
  record Estimate(@Nullable Double value, @Nullable Double se, @Nullable Double denominatorDf)
      implements Finding {
    public Estimate(@Nullable Double value, @Nullable Double se) {
      this(value, se, null);
    }

    @Override
    public String kind() {
      return "estimate";
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }
}
