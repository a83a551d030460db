package bracket.reports;

import bracket.runtime.results.Finding;
import bracket.runtime.results.PlanSummary;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.StratumShare;
import bracket.runtime.weighting.WeightingSummary;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The sources of Bracket's methods, in the order of a list of references. */
public enum Citation {
  ARP(
      "Andrews, I., Roth, J. and Pakes, A. (2023). Inference for linear conditional moment"
          + " inequalities. Review of Economic Studies.",
      "the ARP hybrid test"),
  STRATA(
      "Bai, Y., Huang, S., Moon, S., Santos, A., Shaikh, A. M. and Vytlacil, E. J. (2024)."
          + " Inference for treatment effects conditional on generalized principal strata using"
          + " instrumental variables. Working paper.",
      "bounds and tests from a model of response types"),
  BOUNDS(
      "Balke, A. and Pearl, J. (1997). Bounds on treatment effects from studies with imperfect"
          + " compliance. Journal of the American Statistical Association 92, 1171-1176.",
      "bounds by linear programming"),
  RATIOS(
      "Charnes, A. and Cooper, W. W. (1962). Programming with linear fractional functionals. Naval"
          + " Research Logistics Quarterly 9, 181-186.",
      "bounds on conditional means and ratios"),
  COX_SHI(
      "Cox, G. and Shi, X. (2022). Simple adaptive size-exact testing for full-vector and"
          + " subvector inference in moment inequality models. Review of Economic Studies.",
      "the Cox\u2013Shi test"),
  FSST(
      "Fang, Z., Santos, A., Shaikh, A. M. and Torgovitsky, A. (2023). Inference for"
          + " large-scale linear systems with known coefficients. Econometrica 91, 299-327.",
      "the FSST test"),
  WEIGHTING(
      "Huber, M. and Laff\u00e9rs, L. (2022). Bounds on direct and indirect effects under"
          + " treatment/mediator endogeneity and outcome attrition. Econometric Reviews 41,"
          + " 1141-1163.",
      "weighting with entropy relaxations"),
  KITAGAWA(
      "Kitagawa, T. (2015). A test for instrument validity. Econometrica 83, 2043-2063.",
      "Kitagawa's test"),
  MECHANISMS(
      "Kwon, S. and Roth, J. (2024). Testing mechanisms. Working paper.",
      "bounds and tests with mediators"),
  SELECTION(
      "Lee, D. S. (2009). Training, wages, and sample selection: estimating sharp bounds on"
          + " treatment effects. Review of Economic Studies 76, 1071-1102.",
      "bounds under sample selection"),
  SIGNS(
      "Miller, D. L., Molinari, F. and Stoye, J. (2024). Testing sign congruence between two"
          + " parameters. cemmap working paper CWP14/24.",
      "tests of sign congruence"),
  SUBSAMPLING(
      "Politis, D. N., Romano, J. P. and Wolf, M. (1999). Subsampling. Springer.", "subsampling");

  private final String text;
  private final String subject;

  Citation(String text, String subject) {
    this.text = text;
    this.subject = subject;
  }

  public String text() {
    return text;
  }

  /** What Bracket takes from it. */
  public String subject() {
    return subject;
  }

  /** The sources of the test and interval methods that some text names by their keywords. */
  public static List<Citation> ofMethods(String keywords) {
    return Stream.of(ARP, COX_SHI, FSST, KITAGAWA, SUBSAMPLING)
        .filter(method -> keywords.contains(method.name().toLowerCase(Locale.ROOT)))
        .toList();
  }

  /** The sources of what a run did, and no others. */
  static Set<Citation> of(Results run) {
    Set<Citation> used = new TreeSet<>();
    boolean weighting = run.details().stream().anyMatch(WeightingSummary.class::isInstance);
    boolean types = false;
    for (Result result : run.results()) {
      String formula =
          run.plan()
              .find(result.finding().kind(), result.name())
              .map(PlanSummary.Entry::formula)
              .orElse("");
      if (formula.matches("(same|opposite)_sign\\(.*")) {
        used.add(SIGNS);
      } else if (!weighting && !(result.finding() instanceof Finding.Estimate)) {
        types = true;
        if (result.finding() instanceof Finding.Bound
            && (result.detail(StratumShare.class).isPresent() || Targets.isRatio(formula))) {
          used.add(RATIOS);
        }
      }
      used.addAll(ofMethods(methods(result.finding())));
    }
    List<String> roles = run.plan().variables().stream().map(PlanSummary.Node::role).toList();
    if (weighting) {
      used.add(WEIGHTING);
    } else if (types) {
      used.addAll(List.of(STRATA, BOUNDS));
      if (roles.contains("mediator")) {
        used.add(MECHANISMS);
      }
      if (roles.contains("selection")) {
        used.add(SELECTION);
      }
    }
    return used;
  }

  private static String methods(Finding finding) {
    return finding instanceof Finding.Sweep sweep
        ? sweep.points().stream()
            .map(point -> Cells.method(point.finding()))
            .collect(Collectors.joining(" "))
        : Cells.method(finding);
  }
}
