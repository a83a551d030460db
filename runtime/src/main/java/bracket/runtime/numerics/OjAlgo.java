package bracket.runtime.numerics;

/** The library for linear algebra and linear programs. */
public final class OjAlgo {
  private OjAlgo() {}

  /**
   * Before any use of ojAlgo, which otherwise prints a notice about hardware to standard output.
   */
  public static void quieten() {
    System.setProperty("shut.up.ojAlgo", "true");
  }
}
