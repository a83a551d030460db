package bracket.compiler.plan;

import bracket.compiler.design.Design;
import bracket.compiler.estimates.Estimates;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Family;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Model;
import bracket.compiler.weighting.Weighting;
import bracket.grammar.source.Source;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A plan that is free of errors. Nothing after the checker needs its syntax tree.
 *
 * @param source its text, which a lock keeps
 * @param samples its data blocks, by name; one without settings if it has none
 * @param model its model of response types, if it has one
 * @param design its {@code simulation} and {@code population} blocks, if it has either
 * @param outline its statements in words
 * @param canonical its statements as they are fingerprinted
 * @param columns every name in it that could be a column of its data, in order
 */
public record CheckedPlan(
    String title,
    String prose,
    Source source,
    List<DataSpec> samples,
    Inference inference,
    @Nullable Model model,
    @Nullable Weighting weighting,
    @Nullable Estimates estimates,
    List<Family> families,
    @Nullable Design design,
    Outline outline,
    CanonicalPlan canonical,
    List<String> columns) {
  /**
   * Its first sample. Only a plan with one adjusts, tightens, weights or estimates from columns,
   * and all samples are population tables or none is.
   */
  public DataSpec data() {
    return samples.get(0);
  }

  /** The same for any layout, comments, title, order of statements, form and data path. */
  public String fingerprint() {
    return Fingerprints.of(canonical.clauses());
  }

  /** The model, unless it only declares the variables of some estimates. */
  public Optional<Model> modelToRun() {
    return Optional.ofNullable(model)
        .filter(m -> estimates == null || !m.analysis().questions().isEmpty());
  }

  /**
   * What one simulated study runs: some of the analyses, under a seed of its own. A model keeps all
   * its bounds, since an estimate may name any of them.
   */
  public CheckedPlan replicating(Set<String> names, long seed) {
    return new CheckedPlan(
        title,
        prose,
        source,
        samples,
        inference.withSeed(seed),
        model == null
            ? null
            : model.keeping(q -> q.match(bound -> true, test -> names.contains(test.name()))),
        weighting == null
            ? null
            : new Weighting(
                weighting.roles(),
                weighting.assumptions(),
                weighting.analysis().keeping(q -> names.contains(q.name()))),
        estimates == null ? null : estimates.keeping(names::contains),
        families,
        design,
        outline,
        canonical,
        columns);
  }
}
