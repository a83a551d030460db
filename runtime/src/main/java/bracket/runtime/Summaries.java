package bracket.runtime;

import bracket.compiler.CheckedPlan;
import bracket.compiler.registration.Fingerprints;
import bracket.compiler.words.Outline;
import bracket.runtime.results.PlanSummary;

/** Describes a plan for its results. */
public final class Summaries {
  private Summaries() {}

  public static PlanSummary of(CheckedPlan plan) {
    Outline outline = Outline.of(plan.tree());
    return new PlanSummary(
        plan.title(),
        Fingerprints.of(plan),
        plan.prose(),
        plan.inference().level(),
        outline.nodes().stream()
            .map(n -> new PlanSummary.Node(n.name(), n.role(), n.randomized(), n.parents()))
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
