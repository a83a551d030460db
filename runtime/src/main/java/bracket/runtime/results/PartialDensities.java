package bracket.runtime.results;

import java.util.List;

/**
 * The probability of each outcome jointly with each mediator level, in two arms (Kwon and Roth
 * 2024, Figures 1 and 3).
 */
public record PartialDensities(
    String scenario, String outcome, List<String> arms, List<Panel> panels) implements Detail {
  /**
   * The overlap of the arms' partial densities must be at least the share of units with this level
   * in both arms.
   */
  public record Panel(String level, double overlap, double alwaysAtLeast, List<Bars> bars) {}

  public record Bars(String outcome, double first, double second, boolean violation) {}

  @Override
  public String key() {
    return "partial_densities";
  }
}
