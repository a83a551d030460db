package bracket.compiler.term;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A function of a unit that is linear in its real outcomes: a plain term, plus a coefficient times
 * the exact value of each of some atoms. Without real outcomes it is just the term.
 */
public record Linear(Term plain, Map<Integer, Term> coefficients) {
  public static final Linear ZERO = of(Terms.ZERO);
  public static final Linear ONE = of(Terms.ONE);

  public Linear {
    Map<Integer, Term> sorted = new TreeMap<>(coefficients);
    sorted.values().removeIf(coefficient -> coefficient.is(0));
    coefficients = Collections.unmodifiableMap(sorted);
  }

  public static Linear of(Term term) {
    return new Linear(term, Map.of());
  }

  public boolean isDiscrete() {
    return coefficients.isEmpty();
  }

  public boolean reads(int atom) {
    for (Term coefficient : coefficients.values()) {
      if (coefficient.reads(atom)) {
        return true;
      }
    }
    return plain.reads(atom);
  }

  public Linear plus(Linear other) {
    Map<Integer, Term> sum = new TreeMap<>(coefficients);
    other.coefficients.forEach(
        (atom, term) -> sum.merge(atom, term, (a, b) -> Terms.apply(Operation.SUM, a, b)));
    return new Linear(Terms.apply(Operation.SUM, plain, other.plain), sum);
  }

  public Linear times(double factor) {
    return map(term -> Terms.apply(Operation.PRODUCT, Terms.constant(factor), term));
  }

  /** Applies a linear map to every part. */
  public Linear map(UnaryOperator<Term> linearMap) {
    Map<Integer, Term> mapped = new TreeMap<>();
    coefficients.forEach((atom, term) -> mapped.put(atom, linearMap.apply(term)));
    return new Linear(linearMap.apply(plain), mapped);
  }

  public List<Term> parts() {
    return Stream.concat(Stream.of(plain), coefficients.values().stream()).toList();
  }
}
