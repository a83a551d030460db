package bracket.compiler.check.types;

import bracket.compiler.check.CheckContext;
import bracket.compiler.estimates.Estimates;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Model;
import bracket.compiler.model.Observation;
import bracket.compiler.model.Setting;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Refuses the statements and settings that need more complete data than a plan has. */
public final class CompleteDataNeeds {
  private static final Set<Setting> OF_ONE_TABLE =
      Set.of(
          Setting.ADJUST_FOR,
          Setting.INSTRUMENTED_BY,
          Setting.TIGHTEN_BY,
          Setting.PROPENSITY,
          Setting.PREDICTIONS);

  private final SyntaxTree tree;
  private final Diagnostics diagnostics;
  private final boolean hasSeveralSamples;

  private CompleteDataNeeds(CheckContext context) {
    tree = context.tree();
    diagnostics = context.diagnostics();
    hasSeveralSamples = context.samples().size() > 1;
  }

  /** Reports what needs one sample of complete records, in a plan that has not got one. */
  public static void check(
      CheckContext context,
      @Nullable Model model,
      @Nullable Estimates estimates,
      boolean isWeighting) {
    CompleteDataNeeds needs = new CompleteDataNeeds(context);
    if (isWeighting) {
      needs.checkWeighting();
    }
    if (model == null) {
      needs.checkWithoutModel(isWeighting);
      return;
    }
    if (estimates != null) {
      needs.checkEstimates(model.graph(), estimates);
    }
    needs.checkSettings(model.graph());
  }

  /** A realised value is averaged over the arms, so some sample must show their shares. */
  static void checkArmShares(SyntaxTree tree, Model model, Diagnostics diagnostics) {
    Graph graph = model.graph();
    long showing =
        IntStream.range(0, graph.arms()).filter(graph.observation()::showsArmShare).count();
    if (showing < (graph.hasCovariates() ? graph.arms() : 1) && model.needsArmShares()) {
      diagnostics.error(
          tree.all(Statement.Data.class).get(0).span(),
          "the plan uses realised values, whose means need "
              + (graph.hasCovariates() ? "every" : "some")
              + " sample to observe all the randomized variables",
          "write potential values, such as Y(1)");
    }
  }

  private void checkWeighting() {
    for (Statement.Declaration d : tree.all(Statement.Declaration.class)) {
      if (d.unobserved() || d.seenIf() != null) {
        diagnostics.error(
            d.name().span(),
            "a weighting plan needs '" + d.name().text() + "' seen for every unit");
      }
    }
  }

  /** An earlier error may be why there is no model, and then these would mislead. */
  private void checkWithoutModel(boolean isWeighting) {
    if (hasSeveralSamples && (isWeighting || !diagnostics.hasErrors())) {
      diagnostics.error(
          tree.all(Statement.Data.class).get(1).span(),
          "only a model of response types can join several samples");
    }
    for (Statement.Setting setting : tree.settings(Statement.Kind.DATA)) {
      String key = setting.key().text();
      if (!isWeighting && !diagnostics.hasErrors() && Words.VARIABLE_SETTINGS.contains(key)) {
        diagnostics.error(
            setting.key().span(), "'" + key + "' needs a plan that declares variables");
      }
    }
  }

  private void checkEstimates(Graph graph, Estimates estimates) {
    if (!graph.observation().isComplete() && !estimates.computed().isEmpty()) {
      tree.all(Statement.Estimate.class).stream()
          .filter(s -> s.standardError() == null)
          .findFirst()
          .ifPresent(
              s ->
                  diagnostics.error(
                      s.name().span(),
                      "an estimate needs one sample in which every variable is seen",
                      "write it as a bound, which has a standard error where it is a point"));
    }
  }

  private void checkSettings(Graph graph) {
    Observation observation = graph.observation();
    String hint =
        observation.secondRandomization().isPresent()
            ? ""
            : "a column with few values can be declared as a 'covariate'";
    if (hasSeveralSamples) {
      refuseSettings("several samples", hint);
    } else if (observation.secondRandomization().isPresent()) {
      refuseSettings("a second randomization", hint);
    } else if (graph.variables().stream().anyMatch(observation.samples().get(0)::sets)) {
      refuseSettings("'randomizes'", hint);
    }
  }

  private void refuseSettings(String design, String hint) {
    for (Statement.Setting setting : tree.settings(Statement.Kind.DATA)) {
      String key = setting.key().text();
      if (Setting.of(key).filter(OF_ONE_TABLE::contains).isPresent()) {
        diagnostics.error(setting.key().span(), "'" + key + "' cannot go with " + design, hint);
      }
    }
  }
}
