package bracket.reports.registration;

import bracket.compiler.CheckedPlan;
import bracket.compiler.model.Model;
import bracket.compiler.registration.Clause;
import bracket.compiler.weighting.WeightingChecker;
import bracket.grammar.tree.Role;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The sources of the methods that a plan uses. */
final class References {
  private static final String TYPES =
      "Bai, Y., Huang, S., Moon, S., Santos, A., Shaikh, A. M. and Vytlacil, E. J. (2024)."
          + " Inference for treatment effects conditional on generalized principal strata using"
          + " instrumental variables. Working paper.";
  private static final String BOUNDS =
      "Balke, A. and Pearl, J. (1997). Bounds on treatment effects from studies with imperfect"
          + " compliance. Journal of the American Statistical Association 92, 1171-1176.";
  private static final String MECHANISMS =
      "Kwon, S. and Roth, J. (2024). Testing mechanisms. Working paper.";
  private static final String WEIGHTING =
      "Huber, M. and Laff\u00e9rs, L. (2022). Bounds on direct and indirect effects under"
          + " treatment/mediator endogeneity and outcome attrition. Econometric Reviews 41,"
          + " 1141-1163.";
  private static final String SIGNS =
      "Miller, D. L., Molinari, F. and Stoye, J. (2024). Testing sign congruence between two"
          + " parameters. cemmap working paper CWP14/24.";
  private static final Map<String, String> METHODS =
      Map.of(
          "cox_shi",
          "Cox, G. and Shi, X. (2022). Simple adaptive size-exact testing for full-vector and"
              + " subvector inference in moment inequality models. Review of Economic Studies.",
          "fsst",
          "Fang, Z., Santos, A., Shaikh, A. M. and Torgovitsky, A. (2023). Inference for"
              + " large-scale linear systems with known coefficients. Econometrica 91, 299-327.",
          "arp",
          "Andrews, I., Roth, J. and Pakes, A. (2023). Inference for linear conditional moment"
              + " inequalities. Review of Economic Studies.",
          "kitagawa",
          "Kitagawa, T. (2015). A test for instrument validity. Econometrica 83, 2043-2063.",
          "subsampling",
          "Politis, D. N., Romano, J. P. and Wolf, M. (1999). Subsampling. Springer.");

  private References() {}

  static List<String> of(CheckedPlan plan, List<Clause> clauses, boolean mixesPilot) {
    Set<String> found = new TreeSet<>();
    Model model = plan.model();
    if (model != null && !model.questions().isEmpty()) {
      found.addAll(List.of(TYPES, BOUNDS));
    }
    if (mixesPilot || (model != null && !model.graph().withRole(Role.MEDIATOR).isEmpty())) {
      found.add(MECHANISMS);
    }
    if (WeightingChecker.handles(plan.tree())) {
      found.add(WEIGHTING);
    }
    for (Clause clause : clauses) {
      if (clause.kind().equals("test") && clause.form().matches(".*: (same|opposite)_sign\\(.*")) {
        found.add(SIGNS);
      }
      METHODS.forEach(
          (keyword, source) -> {
            if (clause.method().contains(keyword)) {
              found.add(source);
            }
          });
    }
    return List.copyOf(found);
  }
}
