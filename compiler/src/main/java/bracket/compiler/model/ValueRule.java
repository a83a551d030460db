package bracket.compiler.model;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The values that a setting or a method's option may have.
 *
 * @param text the rule in words, as it follows "is" in an error
 * @param numbers the numbers allowed, if any are
 * @param words the bare words allowed
 * @param texts for a value that may be written in any way, which texts are allowed
 */
public record ValueRule(
    String text, @Nullable Numbers numbers, List<String> words, @Nullable Predicate<String> texts) {
  /** A range of numbers. */
  public record Numbers(
      double low, double high, boolean excludesLow, boolean excludesHigh, boolean isWhole) {
    public boolean contains(double value) {
      return (excludesLow ? value > low : value >= low)
          && (excludesHigh ? value < high : value <= high)
          && (!isWhole || value == Math.rint(value));
    }
  }

  static ValueRule whole(long low, long high) {
    return whole(low, high, "a whole number from " + low + " to " + high);
  }

  static ValueRule whole(long low, long high, String text) {
    return numbers(new Numbers((double) low, (double) high, false, false, true), text);
  }

  static ValueRule share(String text, String... words) {
    return new ValueRule(text, new Numbers(0, 1, false, false, false), List.of(words), null);
  }

  /** Without either end. */
  static ValueRule between(double low, double high, String text) {
    return numbers(new Numbers(low, high, true, true, false), text);
  }

  static ValueRule numbers(Numbers numbers, String text) {
    return new ValueRule(text, numbers, List.of(), null);
  }

  static ValueRule words(String... words) {
    return new ValueRule(String.join(" or ", words), null, List.of(words), null);
  }

  static ValueRule texts(List<String> allowed, String text) {
    return new ValueRule(text, null, allowed, allowed::contains);
  }

  static ValueRule texts(Predicate<String> allowed, String text) {
    return new ValueRule(text, null, List.of(), allowed);
  }

  public boolean allows(double number) {
    return numbers != null && numbers.contains(number);
  }
}
