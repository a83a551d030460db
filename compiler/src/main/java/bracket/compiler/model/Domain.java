package bracket.compiler.model;

import bracket.compiler.term.Operation;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The values that a variable may take, as levels counted from zero. */
public sealed interface Domain {
  int size();

  String label(int level);

  default List<String> labels() {
    return IntStream.range(0, size()).mapToObj(this::label).toList();
  }

  /** The level that stands for a number, or -1. */
  default int levelOf(double value) {
    return -1;
  }

  default String describe() {
    return "{" + Suggestions.list(labels()) + "}";
  }

  /** Numbers in rising order. */
  record Numbers(double[] values) implements Domain {
    @Override
    public int size() {
      return values.length;
    }

    @Override
    public String label(int level) {
      return Words.number(values[level]);
    }

    @Override
    public int levelOf(double value) {
      for (int level = 0; level < values.length; level++) {
        if (Operation.same(values[level], value)) {
          return level;
        }
      }
      return -1;
    }
  }

  /** Labels in the plan's order. */
  record Labels(List<String> names) implements Domain {
    @Override
    public int size() {
      return names.size();
    }

    @Override
    public String label(int level) {
      return names.get(level);
    }

    @Override
    public int levelOf(double value) {
      return names.indexOf(Words.number(value));
    }
  }

  /** A covariate's values before the data have listed them. Two stand in: any one, and another. */
  record Unlisted() implements Domain {
    @Override
    public int size() {
      return 2;
    }

    @Override
    public String label(int level) {
      return level == 0 ? "any value" : "any other";
    }

    @Override
    public String describe() {
      return "data";
    }
  }

  /**
   * A real outcome or covariate, whose levels are its bins, closed on the right.
   *
   * @param quantiles how many quantile bins the plan asks for, or zero
   * @param cuts the cut points; quantiles have none until the data are read
   */
  record Real(double low, double high, int quantiles, double[] cuts) implements Domain {
    @Override
    public int size() {
      return awaitsCuts() ? quantiles : cuts.length + 1;
    }

    Real withCuts(double[] found) {
      return new Real(low, high, quantiles, found);
    }

    public boolean awaitsCuts() {
      return quantiles > 0 && cuts.length == 0;
    }

    public boolean isBinned() {
      return size() > 1;
    }

    public boolean isBounded() {
      return Double.isFinite(low) && Double.isFinite(high);
    }

    public double lowEnd(int bin) {
      return bin == 0 || awaitsCuts() ? low : cuts[bin - 1];
    }

    public double highEnd(int bin) {
      return bin >= cuts.length ? high : cuts[bin];
    }

    @Override
    public int levelOf(double value) {
      int found = Arrays.binarySearch(cuts, value + 0.0);
      return value < low || value > high ? -1 : found >= 0 ? found : -found - 1;
    }

    @Override
    public String label(int bin) {
      if (!isBinned()) {
        return "any";
      }
      if (awaitsCuts()) {
        return "bin " + (bin + 1);
      }
      return (bin == 0 && Double.isFinite(low) ? "[" : "(")
          + end(lowEnd(bin))
          + ", "
          + end(highEnd(bin))
          + (Double.isFinite(highEnd(bin)) ? "]" : ")");
    }

    private String end(double value) {
      if (Double.isInfinite(value)) {
        return value < 0 ? "-inf" : "inf";
      }
      // Six digits, and more where fewer would show two cuts alike.
      double gap =
          Arrays.stream(cuts)
              .map(cut -> Math.abs(cut - value))
              .filter(d -> d > 0)
              .min()
              .orElse(Double.POSITIVE_INFINITY);
      int digits = (int) Math.max(6, 2 + Math.log10(Math.abs(value) / gap));
      return Words.number(
          quantiles == 0
              ? value
              : new BigDecimal(value).round(new MathContext(digits)).doubleValue());
    }

    @Override
    public String describe() {
      return isBounded() ? "[" + Words.number(low) + ", " + Words.number(high) + "]" : "real";
    }
  }
}
