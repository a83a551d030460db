package bracket.runtime.numerics;

import java.util.function.DoublePredicate;

/** Two points between which a condition stops holding. */
public record Bisection(double holds, double fails) {
  /** Halves the range so many times, or until its width is {@code precision} times its far end. */
  public Bisection narrowed(int halvings, double precision, DoublePredicate condition) {
    double low = holds;
    double high = fails;
    for (int i = 0; i < halvings && high - low > precision * high; i++) {
      double middle = (low + high) / 2;
      if (condition.test(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return new Bisection(low, high);
  }
}
