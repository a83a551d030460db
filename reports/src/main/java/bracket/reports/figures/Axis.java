package bracket.reports.figures;

import bracket.compiler.numerics.Tolerance;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A linear axis with round ticks, from the pixel {@code start} to the pixel {@code end}. */
public record Axis(double low, double high, double step, double start, double end) {
  /** The round axis that covers the finite ones among some values. */
  public static Axis covering(DoubleStream values, double start, double end) {
    double[] finite = values.filter(Double::isFinite).sorted().toArray();
    double low = finite.length == 0 ? -1 : finite[0];
    double high = finite.length == 0 ? 1 : finite[finite.length - 1];
    if (high - low <= Tolerance.NEGLIGIBLE * Math.max(Math.abs(low), Math.abs(high))) {
      double pad = low == 0 ? 1 : Math.abs(low) / 10;
      low -= pad;
      high += pad;
    }
    double rough = (high - low) / 6;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    return new Axis(
        Math.floor(low / step + Tolerance.NEGLIGIBLE) * step,
        Math.ceil(high / step - Tolerance.NEGLIGIBLE) * step,
        step,
        start,
        end);
  }

  /** A value's pixel; one beyond the axis goes to its end. */
  public double at(double value) {
    return start + (end - start) * (Math.max(low, Math.min(high, value)) - low) / (high - low);
  }

  public boolean holds(double value) {
    return value >= low && value <= high;
  }

  /** Draws it under a plot that reaches up to the pixel {@code top}. */
  public void drawBelow(Svg svg, double y, double top, String title) {
    svg.line(start, y, end, y, Svg.INK, 1, 0.8);
    double[] ticks = ticks();
    double widest = Math.max(Svg.width(label(low)), Svg.width(label(high)));
    int every = (int) Math.ceil(widest * (ticks.length - 1) / (end - start));
    for (double tick : ticks) {
      svg.line(at(tick), top, at(tick), y, Svg.INK, 1, 0.1)
          .line(at(tick), y, at(tick), y + 4, Svg.INK, 1, 0.8);
      if (Math.round(tick / step) % every == 0) {
        svg.text(at(tick), y + 18, "middle", label(tick));
      }
    }
    List<String> lines = Svg.wrapped(title, end - start + 40);
    svg.lines((start + end) / 2, y + 38, "middle", lines);
    svg.reach(0, y + 26 + Svg.LINE * lines.size());
  }

  /** Draws it left of a plot that reaches to the pixel {@code right}. */
  public void drawLeft(Svg svg, double x, double right, String title) {
    svg.line(x, start, x, end, Svg.INK, 1, 0.8);
    for (double tick : ticks()) {
      svg.line(x, at(tick), right, at(tick), Svg.INK, 1, 0.1)
          .line(x - 4, at(tick), x, at(tick), Svg.INK, 1, 0.8)
          .text(x - 7, at(tick) + 4, "end", label(tick));
    }
    List<String> lines = Svg.wrapped(title, start - end + 30);
    double first = x - 52 - Svg.LINE * (lines.size() - 1);
    svg.lines(-(start + end) / 2, first, "middle", lines, "transform", "rotate(-90)");
    svg.reach(first - 14, 0);
  }

  private double[] ticks() {
    return IntStream.rangeClosed(0, (int) Math.round((high - low) / step))
        .mapToDouble(i -> low + i * step)
        .toArray();
  }

  private String label(double tick) {
    int places = Math.max(0, (int) -Math.floor(Math.log10(step) + Tolerance.NEGLIGIBLE));
    BigDecimal round = BigDecimal.valueOf(tick).setScale(places, RoundingMode.HALF_EVEN);
    // Long runs of zeros would crowd the ticks.
    boolean extreme = places > 4 || step >= 1e5;
    BigDecimal digits = round.round(new MathContext(12)).stripTrailingZeros();
    int exponent = digits.precision() - digits.scale() - 1;
    return (extreme && digits.precision() <= 3
            ? digits.signum() == 0
                ? "0"
                : digits.movePointLeft(exponent).stripTrailingZeros().toPlainString()
                    + "e"
                    + exponent
            : round.toPlainString())
        .replace('-', '\u2212');
  }
}
