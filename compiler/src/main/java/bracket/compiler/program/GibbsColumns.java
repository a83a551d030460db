package bracket.compiler.program;

import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * A source's columns, each with the weight {@code exp(-reduced cost)}. One instance serves one
 * thread.
 */
public interface GibbsColumns {
  /**
   * Sets the weights, sets {@code mean} to the mean column, and returns the log of the total
   * weight.
   */
  double weigh(double costWeight, double[] prices, double[] mean);

  /** The distinct columns among so many draws by those weights. */
  List<Column> draw(int count, DoubleSupplier uniform);
}
