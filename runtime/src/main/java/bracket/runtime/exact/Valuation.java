package bracket.runtime.exact;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.Scaling;
import bracket.runtime.results.ActiveTerms;
import bracket.runtime.results.Affine;
import bracket.runtime.results.Derivation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One scenario's formulas at an observed distribution, in floating point. */
final class Valuation {

  private final ObservedDistribution observed;
  private final double relaxation;

  Valuation(ObservedDistribution observed, Derivation.Implications implications) {
    this.observed = observed;
    relaxation = implications.minimum().stream().mapToDouble(this::inCells).max().orElse(0);
  }

  double relaxation() {
    return relaxation;
  }

  /** A form's value, leaving out any term in a two-step bound's denominator. */
  double of(Affine form) {
    return inCells(form) + number(form.relaxation()) * relaxation;
  }

  private double inCells(Affine form) {
    double sum = number(form.constant());
    for (int cell = 0; cell < form.coefficients().size(); cell++) {
      sum += number(form.coefficients().get(cell)) * observed.probabilities()[cell];
    }
    return sum;
  }

  private static double number(@Nullable String fraction) {
    if (fraction == null || fraction.equals("0")) {
      return 0;
    }
    return fraction.length() <= 2
        ? Integer.parseInt(fraction)
        : Fractions.toDouble(Fractions.parse(fraction));
  }

  private double overArms(List<Affine> forms) {
    double sum = 0;
    for (int arm = 0; arm < forms.size(); arm++) {
      sum += of(forms.get(arm)) * (forms.size() == 1 ? 1 : observed.armShares()[arm]);
    }
    return sum;
  }

  /** The least and the greatest denominator, if the formula has one. */
  Optional<double[]> denominator(Derivation.Bound bound) {
    Derivation.Terms share = bound.share();
    if (share != null) {
      return Optional.of(
          new double[] {
            share.lower().stream().mapToDouble(this::of).max().orElseThrow(),
            share.upper().stream().mapToDouble(this::of).min().orElseThrow()
          });
    }
    double known = overArms(bound.denominator());
    return bound.denominator().isEmpty()
        ? Optional.empty()
        : Optional.of(new double[] {known, known});
  }

  /** Empty if the denominator is surely zero. */
  Optional<ActiveTerms> terms(Derivation.Bound bound) {
    Optional<double[]> range = denominator(bound);
    if (range.isPresent() && range.get()[1] <= Tolerance.LAST_DIGIT) {
      return Optional.empty();
    }
    double offset = overArms(bound.offset());
    return Optional.of(
        new ActiveTerms(
            end(bound.terms().lower(), 1, offset, range),
            end(bound.terms().upper(), -1, offset, range),
            bound.offset().isEmpty() ? null : Tolerance.tidy(offset),
            bound.share() != null));
  }

  /**
   * With u = 1 / s for the denominator s, each term divided by s is a line a u + b. A sign of -1
   * turns the upper end into a lower one.
   */
  private ActiveTerms.End end(
      List<Affine> forms, int sign, double offset, Optional<double[]> range) {
    double[] a = forms.stream().mapToDouble(form -> sign * (offset + of(form))).toArray();
    double[] b = forms.stream().mapToDouble(form -> sign * number(form.share())).toArray();
    // Each term has its own rounding scale, so that one huge coefficient does not blur the others.
    double[] sizes = forms.stream().mapToDouble(this::size).toArray();
    double finest =
        Arrays.stream(sizes)
            .filter(size -> size > Tolerance.LAST_DIGIT * Tolerance.LAST_DIGIT)
            .min()
            .orElse(0);
    double largest = Arrays.stream(sizes).max().orElseThrow();
    Arrays.setAll(sizes, i -> Math.min(largest, Scaling.WIDE * Math.max(finest, sizes[i])));
    Arrays.setAll(
        a,
        i ->
            Math.abs(a[i]) <= Tolerance.LAST_DIGIT / 100 * (sizes[i] + Math.abs(offset))
                ? 0
                : a[i]);
    double u = range.map(s -> lowestPoint(a, b, s[0], s[1], sizes)).orElse(1.0);
    double[] values = new double[a.length];
    Arrays.setAll(values, i -> a[i] == 0 ? b[i] : a[i] * u + b[i]);
    double best = Arrays.stream(values).max().orElseThrow();
    IntPredicate active =
        i -> values[i] >= best - Tolerance.SHARE * finest - Tolerance.LAST_DIGIT * sizes[i];
    return new ActiveTerms.End(
        range.isPresent() ? Tolerance.tidy(1 / u) : null,
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> active.test(i) ? -best : -values[i]))
            .map(
                i ->
                    new ActiveTerms.Term(
                        forms.get(i), Tolerance.tidy(sign * values[i], sizes[i]), active.test(i)))
            .toList());
  }

  /** The largest coefficient that counts at the observed distribution. */
  private double size(Affine form) {
    double size = Math.max(Math.abs(number(form.constant())), Math.abs(number(form.share())));
    for (int cell = 0; cell < form.coefficients().size(); cell++) {
      size =
          observed.probabilities()[cell] == 0
              ? size
              : Math.max(size, Math.abs(number(form.coefficients().get(cell))));
    }
    return Math.max(size, Tolerance.UNDERFLOW);
  }

  /**
   * The u that minimises the lines' convex upper envelope, found by following it from the greatest
   * denominator.
   */
  private static double lowestPoint(
      double[] a, double[] b, double least, double greatest, double[] sizes) {
    double u = 1 / greatest;
    double last = least > Tolerance.LAST_DIGIT ? 1 / least : Double.POSITIVE_INFINITY;
    int line = 0;
    for (int i = 1; i < a.length; i++) {
      line = a[i] * u + b[i] > a[line] * u + b[line] ? i : line;
    }
    while (a[line] < 0) {
      int next = -1;
      double first = last;
      for (int i = 0; i < a.length; i++) {
        if (a[i] > a[line] + Tolerance.LAST_DIGIT * Math.max(sizes[i], sizes[line])
            && (b[line] - b[i]) / (a[i] - a[line]) < first) {
          first = (b[line] - b[i]) / (a[i] - a[line]);
          next = i;
        }
      }
      if (next < 0) {
        return last;
      }
      u = Math.max(u, first);
      line = next;
    }
    return u;
  }
}
