package bracket.runtime.exact;

import bracket.runtime.lp.Tolerance;
import bracket.runtime.results.Detail;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** How the observed distribution stands with each scenario's testable implications. */
public record Slacks(List<Map<String, Object>> cells, Notation notation, List<Case> scenarios)
    implements Detail {
  /** Each list runs from the worst violation to the most slack. */
  public record Case(String name, List<Slack> inequalities, List<Slack> equalities) {}

  /** The {@code slack} is the form's value: never below zero in the model, or always zero. */
  public record Slack(Affine form, double slack, boolean violated) {}

  static Case of(Derivation.Case scenario, Valuation at) {
    List<Slack> inequalities = new ArrayList<>();
    for (Affine form : scenario.implications().inequalities()) {
      if (!form.isOneCell()) {
        double slack = Tolerance.tidy(at.of(form));
        inequalities.add(new Slack(form, slack, slack < -Tolerance.SHARE));
      }
    }
    inequalities.sort(Comparator.comparingDouble(Slack::slack));
    List<Slack> equalities = new ArrayList<>();
    for (Affine form : scenario.implications().equalities()) {
      double slack = Tolerance.tidy(at.of(form));
      equalities.add(new Slack(form, slack, Math.abs(slack) > Tolerance.SHARE));
    }
    equalities.sort(Comparator.comparingDouble(equality -> -Math.abs(equality.slack())));
    return new Case(scenario.name(), inequalities, equalities);
  }

  @Override
  public String key() {
    return "implications";
  }
}
