package bracket.runtime.work;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed when it is first needed, once. */
public final class Lazy<T> implements Supplier<T> {
  private final Supplier<T> compute;
  private @Nullable T value;

  private Lazy(Supplier<T> compute) {
    this.compute = compute;
  }

  public static <T> Supplier<T> of(Supplier<T> compute) {
    return new Lazy<>(compute);
  }

  @Override
  public synchronized T get() {
    if (value == null) {
      value = compute.get();
    }
    return value;
  }
}
