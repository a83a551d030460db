package bracket.compiler.check.types;

import bracket.compiler.check.CheckContext;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Limits;
import bracket.compiler.model.Observation;
import bracket.compiler.model.SampleFrame;
import bracket.compiler.model.Setting;
import bracket.compiler.model.Variable;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Checks how the variables are observed: by which samples, and under which conditions. */
final class IncompleteDataChecker {
  private final SyntaxTree tree;
  private final Diagnostics diagnostics;
  private final List<SampleFrame> samples;
  private final List<Variable> declared;

  IncompleteDataChecker(CheckContext context, List<Variable> declared) {
    tree = context.tree();
    diagnostics = context.diagnostics();
    samples = context.samples().stream().map(DataSpec::frame).toList();
    this.declared = declared;
  }

  /**
   * After an error, the graph of complete data, on which the rest of the plan can still be checked.
   */
  Graph graph() {
    int errors = diagnostics.errorCount();
    List<Variable> variables = declared.stream().map(this::withCondition).toList();
    checkNames(variables);
    if (errors == diagnostics.errorCount() && areReadable(variables) && isWithinLimits(variables)) {
      Graph graph = new Graph(variables, samples);
      checkSecondRandomization(graph);
      checkRecords(graph);
      if (errors == diagnostics.errorCount()) {
        return graph;
      }
    }
    return new Graph(
        declared.stream()
            .map(
                v ->
                    new Variable(
                        v.name(),
                        v.role(),
                        v.isRandomized(),
                        v.parents(),
                        v.domain(),
                        v.source(),
                        v.prose(),
                        false,
                        null))
            .toList(),
        List.of(SampleFrame.WHOLE));
  }

  private Statement.Declaration declaration(Variable variable) {
    return tree.all(Statement.Declaration.class).stream()
        .filter(d -> d.name().text().equals(variable.name()))
        .findFirst()
        .orElseThrow();
  }

  private Span place(Variable variable) {
    return declaration(variable).name().span();
  }

  private Span place(SampleFrame sample) {
    return tree.all(Statement.Data.class).stream()
        .filter(d -> sample.name().equals(d.name() == null ? "" : d.name().text()))
        .findFirst()
        .map(d -> d.name() == null ? d.span() : d.name().span())
        .orElseThrow();
  }

  private Variable withCondition(Variable variable) {
    Statement.Declaration d = declaration(variable);
    String name = "'" + variable.name() + "'";
    if (variable.role() == Role.COVARIATE && (d.unobserved() || d.seenIf() != null)) {
      diagnostics.error(
          d.name().span(),
          "the covariate " + name + " must be seen for every unit",
          "unseen causes need no declaring: the model already allows for them");
    } else if (d.unobserved() && variable.isRandomized()) {
      diagnostics.error(
          d.name().span(),
          name + " is randomized, so it cannot be unobserved",
          "the arms are told apart by it");
    } else if (d.unobserved() && variable.role() == Role.SELECTION) {
      diagnostics.error(
          d.name().span(),
          "the selection variable "
              + name
              + " says where outcomes are seen, so it cannot be unobserved",
          "");
    } else if (d.unobserved() && (d.from() != null || d.bins() != null)) {
      diagnostics.error(
          d.name().span(),
          name
              + " is unobserved, so it has no column to "
              + (d.from() != null ? "read" : "find quantiles in"),
          d.from() != null
              ? "for a column that may misreport it, declare another variable with "
                  + name
                  + " as its parent"
              : "give its cuts with 'cut at'");
    } else if (d.seenIf() != null) {
      return new SeenIfLowering(tree, declared, diagnostics)
          .lower(variable, d.seenIf())
          .map(variable::onlySeenIf)
          .orElse(variable);
    }
    return variable;
  }

  private void checkNames(List<Variable> variables) {
    for (Statement.Setting setting : tree.settings(Statement.Kind.DATA)) {
      boolean sets = setting.key().text().equals(Setting.RANDOMIZES.key());
      for (Expr value :
          Words.VARIABLE_SETTINGS.contains(setting.key().text())
              ? setting.values()
              : List.<Expr>of()) {
        if (value instanceof Expr.Name name) {
          variables.stream()
              .filter(v -> v.name().equals(name.text()))
              .findFirst()
              .ifPresentOrElse(
                  v -> checkListed(v, sets, name.span()),
                  () ->
                      diagnostics.unknown(
                          name.span(),
                          "variable",
                          name.text(),
                          variables.stream().map(Variable::name).toList()));
        }
      }
    }
  }

  private void checkListed(Variable variable, boolean sets, Span span) {
    if (variable.isUnobserved()) {
      diagnostics.error(
          span,
          "'" + variable.name() + "' is declared unobserved, so no sample has a column for it",
          "remove 'unobserved', and list what each sample 'observes'");
    } else if (sets
        && (variable.isReal()
            || variable.role() == Role.COVARIATE
            || variable.role() == Role.SELECTION)) {
      diagnostics.error(
          span,
          "a sample cannot randomize '" + variable.name() + "'",
          "it can set a treatment, a mediator or an outcome with a list of values");
    }
  }

  private boolean areReadable(List<Variable> variables) {
    List<Variable> readable = Observation.readingOrder(variables);
    List<Variable> stuck = variables.stream().filter(v -> !readable.contains(v)).toList();
    stuck.stream()
        .filter(v -> v.seenIf() != null)
        .findFirst()
        .ifPresent(
            v ->
                diagnostics.error(
                    place(v),
                    "the conditions for seeing "
                        + Suggestions.quoted(stuck.stream().map(Variable::name).toList())
                        + " form a cycle",
                    "some variable must be read first; outcomes wait for every selection"
                        + " variable"));
    return stuck.isEmpty();
  }

  private boolean isWithinLimits(List<Variable> variables) {
    double arms = 0;
    double cells =
        variables.stream()
            .filter(v -> !v.isRandomized())
            .mapToDouble(Variable::size)
            .reduce(1, (a, b) -> a * b);
    for (SampleFrame sample : samples) {
      arms +=
          variables.stream()
              .filter(sample::assigns)
              .mapToDouble(Variable::size)
              .reduce(1, (a, b) -> a * b);
      if (arms > Limits.ARMS || arms * cells > Limits.CELLS) {
        diagnostics.error(
            place(sample),
            String.format(
                Locale.ROOT,
                "this model is beyond reach: its samples have over %,d arms or %,d cells",
                Limits.ARMS,
                Limits.CELLS),
            "use fewer values, bins or samples");
        return false;
      }
    }
    return true;
  }

  private void checkSecondRandomization(Graph graph) {
    List<Variable> second = graph.randomized().stream().filter(v -> v.seenIf() != null).toList();
    if (second.size() > 1) {
      diagnostics.error(
          place(second.get(1)),
          "only one randomized variable can be 'seen if', and '"
              + second.get(0).name()
              + "' is already",
          "if both are drawn for the same units, make their combinations one variable");
    } else if (!second.isEmpty() && graph.hasCovariates()) {
      diagnostics.error(
          place(second.get(0)),
          "a second randomization cannot go with covariates",
          "leave them out, or take one subgroup at a time with 'where'");
    } else if (!second.isEmpty()) {
      Variable later = second.get(0);
      for (Variable read : graph.named(Objects.requireNonNull(later.seenIf()).reads())) {
        if (graph.observation().causes(SampleFrame.WHOLE, read).contains(later.name())) {
          diagnostics.error(
              place(later),
              "'"
                  + read.name()
                  + "' responds to '"
                  + later.name()
                  + "', so it cannot decide who is randomized to it",
              "declare what was seen before the second randomization as a variable of its own");
        }
      }
    }
  }

  private void checkRecords(Graph graph) {
    for (Variable variable : graph.variables()) {
      if (!variable.isUnobserved()
          && samples.stream().noneMatch(sample -> sample.records(variable))) {
        diagnostics.error(
            place(variable),
            "no sample observes '" + variable.name() + "'",
            "list it under 'observes', or declare it 'unobserved'");
        return;
      }
    }
    if (!graph.responses().isEmpty()
        && graph.responses().stream().allMatch(Variable::isUnobserved)) {
      diagnostics.error(
          place(graph.responses().get(0)),
          "every variable that responds is unobserved, so the data say nothing",
          "declare what is recorded of '"
              + graph.responses().get(0).name()
              + "' as a variable that has it as a parent");
    }
    samples.stream()
        .filter(sample -> !sample.observes().isEmpty())
        .forEach(sample -> checkRecords(graph, sample));
  }

  /** A sample's cells are linear in the types only if it has all that shaped them. */
  private void checkRecords(Graph graph, SampleFrame sample) {
    for (Variable lacking : graph.variables().stream().filter(v -> !sample.records(v)).toList()) {
      String name = lacking.name();
      Stream<String> reasons =
          lacking.role() == Role.COVARIATE
              ? Stream.of("the samples are compared within each value of a covariate")
              : graph.variables().stream()
                  .filter(v -> sample.records(v) && !sample.sets(v))
                  .flatMap(
                      v ->
                          Observation.gates(v, graph.variables()).stream()
                                  .anyMatch(gate -> gate.reads().contains(name))
                              ? Stream.of("it says where '" + v.name() + "' is seen")
                              : lacking.isRandomized()
                                      && graph.observation().causes(sample, v).contains(name)
                                  ? Stream.of(
                                      "'"
                                          + v.name()
                                          + "' responds to it, and a mixture of its arms in unknown"
                                          + " shares is not linear")
                                  : Stream.empty());
      reasons
          .findFirst()
          .ifPresent(
              why ->
                  diagnostics.error(
                      place(sample), "this sample must also observe '" + name + "'", why));
    }
  }
}
