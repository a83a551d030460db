package bracket.runtime.results;

import java.util.List;
import java.util.Map;

/** The slack of each scenario's testable implications at the observed distribution. */
public record Slacks(List<Map<String, Object>> cells, Notation notation, List<Case> scenarios)
    implements Detail {
  /** Each list runs from the worst violation to the most slack. */
  public record Case(String name, List<Slack> inequalities, List<Slack> equalities) {}

  /** The {@code slack} is the form's value: never below zero in the model, or always zero. */
  public record Slack(Affine form, double slack, boolean violated) {}

  @Override
  public String key() {
    return "implications";
  }
}
