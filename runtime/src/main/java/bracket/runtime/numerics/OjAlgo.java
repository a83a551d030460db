package bracket.runtime.numerics;

import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/** The library for linear algebra and linear programs. */
public final class OjAlgo {
  private static boolean isReady;

  private OjAlgo() {}

  /**
   * Comes before any use of ojAlgo, which otherwise prints a notice about hardware to standard
   * output. Its classes refer to each other as they start, so only one thread may start them.
   */
  public static synchronized void prepare() {
    if (!isReady) {
      System.setProperty("shut.up.ojAlgo", "true");
      LinearSolver.newBuilder(1).equality(1, 1).build(new Optimisation.Options()).solve();
      isReady = true;
    }
  }
}
