package bracket.runtime;

import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.plan.Outline;
import bracket.runtime.results.PlanSummary;

/** Describes a plan for its results. */
public final class Summaries {
  private Summaries() {}

  public static PlanSummary of(CheckedPlan plan) {
    Outline outline = plan.outline();
    return new PlanSummary(
        plan.title(),
        plan.fingerprint(),
        plan.prose(),
        plan.inference().edition().number(),
        plan.inference().level(),
        outline.nodes().stream()
            .map(
                n ->
                    new PlanSummary.Node(
                        n.name(),
                        n.role(),
                        n.randomized(),
                        n.parents(),
                        n.seen(),
                        n.label(),
                        n.values().isEmpty() ? null : n.values(),
                        n.isIndicator() ? Boolean.TRUE : null))
            .toList(),
        outline.entries().stream()
            .map(
                e ->
                    new PlanSummary.Entry(
                        e.kind(),
                        e.name(),
                        e.wording().formula(),
                        e.wording().words(),
                        e.wording().prose()))
            .toList());
  }
}
