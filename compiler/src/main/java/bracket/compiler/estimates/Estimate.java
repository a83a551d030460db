package bracket.compiler.estimates;

import java.util.function.Function;
import java.util.stream.Stream;

/** A number with a standard error. */
public sealed interface Estimate extends EstimateQuestion {
  @Override
  default <R> R match(Function<Estimate, R> ifEstimate, Function<SignTest, R> ifTest) {
    return ifEstimate.apply(this);
  }

  <R> R bySource(Function<Reported, R> ifReported, Function<Computed, R> ifComputed);

  /** Itself, if it is computed from the data. */
  default Stream<Computed> computed() {
    return bySource(reported -> Stream.empty(), Stream::of);
  }

  /** One that the plan states. */
  record Reported(String name, double value, double se) implements Estimate {
    @Override
    public <R> R bySource(Function<Reported, R> ifReported, Function<Computed, R> ifComputed) {
      return ifReported.apply(this);
    }
  }

  /** One from the data: a step of the plan's {@link Arithmetic}. */
  record Computed(String name, int step) implements Estimate {
    @Override
    public <R> R bySource(Function<Reported, R> ifReported, Function<Computed, R> ifComputed) {
      return ifComputed.apply(this);
    }
  }
}
