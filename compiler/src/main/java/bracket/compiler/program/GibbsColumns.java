package bracket.compiler.program;

import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * A source's columns, each with the weight {@code exp(-reduced cost)}. One instance serves one
 * thread.
 */
public interface GibbsColumns {
  /**
   * Sets {@code mean} to the mean column followed by its cost, and returns the log of the total
   * weight.
   */
  double weigh(double costWeight, double[] prices, double[] mean);

  /** The distinct columns among some draws: {@code free} ones, and {@code each} for each cell. */
  List<Column> draw(double costWeight, double[] prices, int free, int each, DoubleSupplier uniform);
}
