package bracket.reports;

import bracket.compiler.model.Citation;
import bracket.compiler.model.Method;
import bracket.compiler.model.Model;
import bracket.compiler.model.Target;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.plan.Clause;
import bracket.compiler.words.FormulaTrees;
import bracket.compiler.words.RealComparisons;
import bracket.grammar.tree.Role;
import bracket.reports.typeset.Cells;
import bracket.reports.typeset.Odds;
import bracket.reports.typeset.TargetScale;
import bracket.runtime.Summaries;
import bracket.runtime.results.Alternatives;
import bracket.runtime.results.Finding;
import bracket.runtime.results.PlanSummary;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.StratumShare;
import bracket.runtime.results.TighteningSummary;
import bracket.runtime.results.WeightingSummary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The sources of the methods that a plan or a run uses, in the order of a list of references. */
public final class References {
  private static final Citation STRATA =
      new Citation(
          "Bai, Y., Huang, S., Moon, S., Santos, A., Shaikh, A. M. and Vytlacil, E. J. (2024)."
              + " Inference for treatment effects conditional on generalized principal strata using"
              + " instrumental variables. Working paper.",
          "bounds and tests from a model of response types");
  private static final Citation BOUNDS =
      new Citation(
          "Balke, A. and Pearl, J. (1997). Bounds on treatment effects from studies with imperfect"
              + " compliance. Journal of the American Statistical Association 92, 1171-1176.",
          "bounds by linear programming");
  private static final Citation RATIOS =
      new Citation(
          "Charnes, A. and Cooper, W. W. (1962). Programming with linear fractional functionals."
              + " Naval Research Logistics Quarterly 9, 181-186.",
          "bounds on conditional means and ratios");
  private static final Citation WEIGHTING =
      new Citation(
          "Huber, M. and Laff\u00e9rs, L. (2022). Bounds on direct and indirect effects under"
              + " treatment/mediator endogeneity and outcome attrition. Econometric Reviews 41,"
              + " 1141-1163.",
          "weighting with entropy relaxations");
  private static final Citation MECHANISMS =
      new Citation(
          "Kwon, S. and Roth, J. (2024). Testing mechanisms. Working paper.",
          "bounds and tests with mediators");
  private static final Citation SELECTION =
      new Citation(
          "Lee, D. S. (2009). Training, wages, and sample selection: estimating sharp bounds on"
              + " treatment effects. Review of Economic Studies 76, 1071-1102.",
          "bounds under sample selection");
  private static final Citation SIGNS =
      new Citation(
          "Miller, D. L., Molinari, F. and Stoye, J. (2024). Testing sign congruence between two"
              + " parameters. cemmap working paper CWP14/24.",
          "tests of sign congruence");

  private static final Citation ALTERNATIVES =
      new Citation(
          "Balas, E. (1979). Disjunctive programming. Annals of Discrete Mathematics 5, 3-51.",
          "linear programs with alternatives joined by 'or'");
  private static final Citation DIFFERENCES =
      new Citation(
          "Makarov, G. D. (1982). Estimates for the distribution function of a sum of two random"
              + " variables when the marginal distributions are fixed. Theory of Probability and"
              + " Its Applications 26, 803-806.",
          "bounds on the distribution of the units' effects");
  private static final Citation MONOTONE_RESPONSE =
      new Citation(
          "Manski, C. F. (1997). Monotone treatment response. Econometrica 65, 1311-1334.",
          "bounds when a real outcome's potential values are assumed to be in order");
  private static final Citation QUANTILES =
      new Citation(
          "Woodruff, R. S. (1952). Confidence intervals for medians and other position measures."
              + " Journal of the American Statistical Association 47, 635-646.",
          "intervals and tests for quantiles");
  private static final Citation[] BASELINE = {
    new Citation(
        "Ji, W., Lei, L. and Spector, A. (2023). Model-agnostic covariate-assisted inference on"
            + " partially identified causal effects. Working paper.",
        "bounds narrowed by baseline columns"),
    new Citation(
        "Stoye, J. (2020). A simple, short, but never-empty confidence interval for partially"
            + " identified parameters. Working paper.",
        "intervals whose ends may cross")
  };
  private static final List<Citation> ODDS =
      List.of(
          new Citation(
              "Tan, Z. (2006). A distributional approach for causal inference using propensity"
                  + " scores. Journal of the American Statistical Association 101, 1619-1637.",
              "relaxing ignorability by an odds factor"),
          new Citation(
              "Zhao, Q., Small, D. S. and Bhattacharya, B. B. (2019). Sensitivity analysis for"
                  + " inverse probability weighting estimators via the percentile bootstrap."
                  + " Journal of the Royal Statistical Society B 81, 735-761.",
              "bounds on a weighted mean under an odds factor"),
          new Citation(
              "Dorn, J. and Guo, K. (2023). Sharp sensitivity analysis for inverse propensity"
                  + " weighting via quantile balancing. Journal of the American Statistical"
                  + " Association 118, 2645-2657.",
              "why bounds under an odds factor are not sharp"));

  private final Set<Citation> cited = new TreeSet<>(Comparator.comparing(Citation::text));

  private References() {}

  private void citeIf(boolean used, Citation... sources) {
    if (used) {
      cited.addAll(List.of(sources));
    }
  }

  private void citeWeighting(boolean byOdds) {
    cited.add(byOdds ? new Citation(WEIGHTING.text(), "bounds by weighting") : WEIGHTING);
    cited.addAll(byOdds ? ODDS : List.of());
  }

  private void citeComparisons(PlanSummary plan) {
    RealComparisons comparisons =
        new RealComparisons(
            plan.edition(),
            plan.statements().stream()
                .collect(
                    Collectors.groupingBy(
                        PlanSummary.Entry::kind,
                        Collectors.mapping(PlanSummary.Entry::formula, Collectors.toList()))));
    citeIf(comparisons.areAsked(), DIFFERENCES);
    citeIf(comparisons.areAssumed(), MONOTONE_RESPONSE);
  }

  /** Whether a target or a claim has a quantile, itself or in a bound that it names. */
  private static boolean readsQuantile(PlanSummary plan, String formula) {
    List<String> bounds =
        plan.statements().stream()
            .filter(
                e ->
                    e.kind().equals("bound") && !FormulaTrees.quantileLevels(e.formula()).isEmpty())
            .map(PlanSummary.Entry::name)
            .toList();
    return !FormulaTrees.quantileLevels(formula).isEmpty()
        || FormulaTrees.mentions(formula, bounds);
  }

  private void citeMethod(String keyword) {
    Method.Kind.of(keyword)
        .ifPresent(
            kind -> {
              kind.citation().ifPresent(cited::add);
              citeIf(kind.use() == Method.Use.SIGNS, SIGNS);
            });
  }

  /** For what a run did, and nothing else. */
  public static List<Citation> of(Results run) {
    References references = new References();
    boolean weighting = run.details().stream().anyMatch(WeightingSummary.class::isInstance);
    boolean types = false;
    for (Result result : run.results()) {
      Finding finding = result.finding();
      String formula =
          run.plan().find(finding.kind(), result.name()).map(PlanSummary.Entry::formula).orElse("");
      types |=
          !weighting
              && !(finding instanceof Finding.Estimate)
              && !formula.matches("(same|opposite)_sign\\(.*");
      references.citeIf(
          !weighting
              && finding instanceof Finding.Bound
              && (result.detail(StratumShare.class).isPresent() || TargetScale.isRatio(formula)),
          RATIOS);
      references.citeIf(
          Cells.method(finding).equals(Method.Kind.ANALYTIC.keyword())
              && readsQuantile(run.plan(), formula),
          QUANTILES);
      references.citeIf(result.detail(Alternatives.class).isPresent(), ALTERNATIVES);
      (finding instanceof Finding.Sweep sweep
              ? sweep.points().stream().map(Finding.Point::finding)
              : Stream.of(finding))
          .map(Cells::method)
          .forEach(references::citeMethod);
    }
    List<String> roles = run.plan().variables().stream().map(PlanSummary.Node::role).toList();
    if (weighting) {
      references.citeWeighting(Odds.inPlan(run));
    }
    if (types) {
      references.citeComparisons(run.plan());
    }
    references.citeIf(types, STRATA, BOUNDS);
    references.citeIf(
        run.details().stream().anyMatch(TighteningSummary.class::isInstance), BASELINE);
    references.citeIf(types && roles.contains("mediator"), MECHANISMS);
    references.citeIf(types && roles.contains("selection"), SELECTION);
    return List.copyOf(references.cited);
  }

  /** For what a plan will do, by the clauses of its lock. */
  public static List<Citation> of(CheckedPlan plan, List<Clause> clauses, boolean mixesPilot) {
    References references = new References();
    Model model = plan.model();
    references.citeIf(model != null && !model.analysis().questions().isEmpty(), STRATA, BOUNDS);
    references.citeIf(plan.data().isTightened(), BASELINE);
    references.citeIf(
        mixesPilot || (model != null && !model.graph().withRole(Role.MEDIATOR).isEmpty()),
        MECHANISMS);
    references.citeIf(
        model != null
            && model.scenarios().stream()
                .flatMap(scenario -> scenario.assumptions().stream())
                .anyMatch(assumption -> !assumption.claim().choices().isEmpty()),
        ALTERNATIVES);
    if (model != null && !model.analysis().questions().isEmpty()) {
      references.citeComparisons(Summaries.of(plan));
      references.citeIf(
          model.analysis().questions().stream()
              .filter(question -> question.method().kind() == Method.Kind.ANALYTIC)
              .anyMatch(question -> question.about().filter(Target::isQuantile).isPresent()),
          QUANTILES);
    }
    if (plan.weighting() != null) {
      references.citeWeighting(
          plan.outline().entries().stream()
              .anyMatch(entry -> Odds.inStatement(entry.kind(), entry.wording().formula())));
    }
    clauses.stream()
        .flatMap(clause -> Arrays.stream(clause.method().split("[,(] ?")))
        .forEach(references::citeMethod);
    return List.copyOf(references.cited);
  }
}
