package bracket.reports.registration;

import bracket.compiler.CheckedPlan;
import bracket.compiler.model.Model;
import bracket.compiler.registration.Clause;
import bracket.compiler.weighting.WeightingChecker;
import bracket.grammar.tree.Role;
import bracket.reports.Citation;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The sources of the methods that a plan uses. */
final class References {
  private References() {}

  static List<String> of(CheckedPlan plan, List<Clause> clauses, boolean mixesPilot) {
    Set<Citation> found = new TreeSet<>();
    Model model = plan.model();
    if (model != null && !model.questions().isEmpty()) {
      found.addAll(List.of(Citation.STRATA, Citation.BOUNDS));
    }
    if (mixesPilot || (model != null && !model.graph().withRole(Role.MEDIATOR).isEmpty())) {
      found.add(Citation.MECHANISMS);
    }
    if (WeightingChecker.handles(plan.tree())) {
      found.add(Citation.WEIGHTING);
    }
    for (Clause clause : clauses) {
      if (clause.kind().equals("test") && clause.form().matches(".*: (same|opposite)_sign\\(.*")) {
        found.add(Citation.SIGNS);
      }
      found.addAll(Citation.ofMethods(clause.method()));
    }
    return found.stream().map(Citation::text).toList();
  }
}
