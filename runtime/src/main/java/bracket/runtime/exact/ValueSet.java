package bracket.runtime.exact;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.term.ExactValues;
import bracket.compiler.term.Operation;
import bracket.runtime.polyhedra.Direction;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * Every rational value that a quantity's {@link ExactValues} can make. A computed double is taken
 * for one of them only when it lies within rounding of that one and far from all the others, so no
 * fraction is ever guessed from digits.
 */
final class ValueSet {
  private static final int MOST_PAIRS = 20_000;
  private static final int MOST_PLACES = 400;
  private static final int MOST_BITS = 2_000;

  private final IdentityHashMap<ExactValues, Set<BigFraction>> made = new IdentityHashMap<>();
  private final BigFraction[] values;
  private final double[] rounded;
  private double magnitude;
  private int pairs;

  ValueSet(ExactValues recipe) {
    values = make(recipe).stream().sorted().toArray(BigFraction[]::new);
    rounded = Arrays.stream(values).mapToDouble(Fractions::toDouble).toArray();
    measure(recipe);
    for (int i = 1; i < rounded.length; i++) {
      if (rounded[i] - rounded[i - 1] <= Tolerance.WORKING * magnitude) {
        throw tooFine();
      }
    }
  }

  /** The largest size of a value, or of a part of a sum, which is what rounding scales with. */
  double magnitude() {
    return magnitude;
  }

  /** The least common denominator of the values. */
  BigInteger grain() {
    return Direction.commonDenominator(Arrays.asList(values));
  }

  BigFraction exact(double computed) {
    int found = Arrays.binarySearch(rounded, computed - Tolerance.CANCELLED * magnitude);
    int place = found >= 0 ? found : -found - 1;
    if (place < rounded.length && rounded[place] <= computed + Tolerance.CANCELLED * magnitude) {
      return values[place];
    }
    throw tooFine();
  }

  private static InexactException tooFine() {
    return new InexactException(
        "its arithmetic has too many or too close values to follow exactly");
  }

  private void measure(ExactValues recipe) {
    for (BigFraction value : make(recipe)) {
      magnitude = Math.max(magnitude, Math.abs(Fractions.toDouble(value)));
    }
    if (recipe instanceof ExactValues.Binary sum && sum.operation() == Operation.SUM) {
      measure(sum.left());
      measure(sum.right());
    }
  }

  private Set<BigFraction> make(ExactValues recipe) {
    Set<BigFraction> known = made.get(recipe);
    if (known != null) {
      return known;
    }
    Set<BigFraction> set = new HashSet<>();
    if (recipe instanceof ExactValues.Numerals numerals) {
      numerals.texts().forEach(text -> set.add(numeral(text)));
    } else if (recipe instanceof ExactValues.Levels levels) {
      count(levels.values().length);
      Arrays.stream(levels.values()).forEach(value -> set.add(Fractions.written(value)));
    } else if (recipe instanceof ExactValues.Either either) {
      either.parts().forEach(part -> set.addAll(make(part)));
    } else if (recipe instanceof ExactValues.Unary unary) {
      for (BigFraction value : make(unary.operand())) {
        if (unary.operation() == Operation.ABS) {
          set.add(value.abs());
        } else if (Fractions.sign(value) >= 0) {
          set.add(new BigFraction(root(value.getNumerator()), root(value.getDenominator())));
        }
      }
    } else if (recipe instanceof ExactValues.Binary binary) {
      combine(binary.operation(), make(binary.left()), make(binary.right()), set);
    }
    made.put(recipe, set);
    return set;
  }

  private void combine(
      Operation operation, Set<BigFraction> left, Set<BigFraction> right, Set<BigFraction> set) {
    count((long) left.size() * right.size());
    for (BigFraction a : left) {
      for (BigFraction b : right) {
        if (operation != Operation.DIVIDE || Fractions.sign(b) != 0) {
          BigFraction value =
              operation == Operation.SUM
                  ? a.add(b)
                  : operation == Operation.PRODUCT ? a.multiply(b) : a.divide(b);
          if (value.getNumerator().bitLength() + value.getDenominator().bitLength() > MOST_BITS) {
            throw tooFine();
          }
          set.add(value);
        }
      }
    }
  }

  private void count(long more) {
    if (pairs + more > MOST_PAIRS) {
      throw tooFine();
    }
    pairs += (int) more;
  }

  private static BigFraction numeral(String text) {
    try {
      BigDecimal decimal = new BigDecimal(text);
      if (Math.abs(decimal.scale()) <= MOST_PLACES) {
        return Fractions.of(decimal);
      }
    } catch (NumberFormatException exponentTooLong) {
      throw tooFine();
    }
    throw tooFine();
  }

  private static BigInteger root(BigInteger square) {
    BigInteger root = square.sqrt();
    if (!root.multiply(root).equals(square)) {
      throw new InexactException("a square root in it need not be rational");
    }
    return root;
  }
}
