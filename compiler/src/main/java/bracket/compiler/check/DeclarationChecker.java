package bracket.compiler.check;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Limits;
import bracket.compiler.model.Variable;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Checks the variables, and puts parents before their children. */
public final class DeclarationChecker {
  private final SyntaxTree tree;
  private final Diagnostics diagnostics;
  private final Map<String, Statement.Declaration> declared = new LinkedHashMap<>();

  public DeclarationChecker(SyntaxTree tree, Diagnostics diagnostics) {
    this.tree = tree;
    this.diagnostics = diagnostics;
    tree.all(Statement.Declaration.class).forEach(d -> declared.putIfAbsent(d.name().text(), d));
  }

  /** One variable by itself, without regard to its parents. */
  public Optional<Variable> variable(Statement.Declaration d) {
    String name = d.name().text();
    boolean randomized = d.randomized() || d.role() == Role.INSTRUMENT;
    if (d.randomized() && d.role() != Role.TREATMENT && d.role() != Role.INSTRUMENT) {
      diagnostics.error(
          d.name().span(),
          "only a treatment can be randomized",
          "remove 'randomized', or declare '" + name + "' as a treatment");
    }
    ColumnExpression source =
        d.from() == null
            ? ColumnExpression.column(name)
            : new ColumnFormulaChecker(diagnostics).measure(d.from());
    return new DomainChecker(diagnostics)
        .check(d)
        .map(
            domain ->
                new Variable(
                    name,
                    d.role(),
                    randomized,
                    d.parents().stream().map(Expr.Name::text).toList(),
                    domain,
                    source,
                    tree.notes(d).prose(),
                    d.unobserved(),
                    null));
  }

  /** The variables that are free of errors, parents first; uses of the others are excused. */
  public Optional<List<Variable>> variables() {
    if (declared.size() > Limits.VARIABLES) {
      diagnostics.error(
          List.copyOf(declared.values()).get(Limits.VARIABLES).name().span(),
          "a plan may have at most " + Limits.VARIABLES + " variables");
      return Optional.empty();
    }
    List<Variable> waiting = new ArrayList<>();
    for (Statement.Declaration d : declared.values()) {
      boolean sound = parentsAreSound(d);
      variable(d).filter(v -> sound).ifPresent(waiting::add);
    }
    // The order does not depend on the order of declaration, and so neither do random draws.
    waiting.sort(
        Comparator.comparing((Variable v) -> !v.isRandomized())
            .thenComparing(Variable::role)
            .thenComparing(Variable::name));
    Map<String, Variable> placed = new LinkedHashMap<>();
    for (int round = 0; round < declared.size(); round++) {
      waiting.stream()
          .filter(v -> !placed.containsKey(v.name()) && placed.keySet().containsAll(v.parents()))
          .findFirst()
          .ifPresent(v -> placed.put(v.name(), v));
    }
    reportCycles();
    declared.keySet().stream()
        .filter(name -> !placed.containsKey(name))
        .forEach(diagnostics::excuse);
    return withinLimits(placed) ? Optional.of(List.copyOf(placed.values())) : Optional.empty();
  }

  private boolean parentsAreSound(Statement.Declaration d) {
    int errors = diagnostics.errorCount();
    Set<String> seen = new HashSet<>();
    for (Expr.Name parent : d.parents()) {
      Statement.Declaration cause = declared.get(parent.text());
      if (cause == null) {
        diagnostics.unknown(parent.span(), "variable", parent.text(), declared.keySet());
      } else if (d.role() == Role.COVARIATE) {
        diagnostics.error(
            parent.span(),
            "'" + d.name().text() + "' is a covariate, so it has no parents",
            "a covariate is fixed before assignment; what responds to it is a mediator");
      } else if (cause.role() == Role.COVARIATE) {
        diagnostics.error(
            parent.span(),
            "the covariate '" + parent.text() + "' is not listed as a parent",
            "leave it out: every variable, and the chance of each arm, may already differ by it");
      } else if (d.randomized() || d.role() == Role.INSTRUMENT) {
        diagnostics.error(
            parent.span(),
            "'" + d.name().text() + "' is randomized, so it has no parents",
            "if it is random only given other columns, declare each as a 'covariate'");
      } else if (!seen.add(parent.text())) {
        diagnostics.error(parent.span(), "'" + parent.text() + "' is a parent twice");
      } else if (cause.role() == Role.OUTCOME
          && !(cause.domain() instanceof Expr.SetOf || cause.domain() instanceof Expr.Range)) {
        diagnostics.error(
            parent.span(),
            "the real outcome '" + parent.text() + "' cannot be a parent",
            "a parent needs a list of values");
      }
    }
    return errors == diagnostics.errorCount();
  }

  private void reportCycles() {
    Set<String> reported = new HashSet<>();
    declared.forEach(
        (name, d) -> {
          List<String> path = new ArrayList<>(List.of(name));
          if (!reported.contains(name) && leadsBack(d, path, new HashSet<>())) {
            reported.addAll(path);
            Collections.reverse(path);
            diagnostics.error(
                d.name().span(),
                "the variables form a cycle: " + name + " -> " + String.join(" -> ", path),
                "a variable cannot be among its own causes");
          }
        });
  }

  private boolean leadsBack(Statement.Declaration d, List<String> path, Set<String> visited) {
    for (Expr.Name parent : d.parents()) {
      Statement.Declaration next = declared.get(parent.text());
      if (parent.text().equals(path.get(0))) {
        return true;
      }
      if (next != null && visited.add(parent.text())) {
        path.add(parent.text());
        if (leadsBack(next, path, visited)) {
          return true;
        }
        path.remove(path.size() - 1);
      }
    }
    return false;
  }

  private boolean withinLimits(Map<String, Variable> placed) {
    double arms = 1;
    double cells = 1;
    double atoms = 0;
    double blocks = 1;
    for (Variable v : placed.values()) {
      arms *= v.isRandomized() ? v.size() : 1;
      cells *= v.size();
      blocks *= v.role() == Role.COVARIATE ? v.size() : 1;
      atoms +=
          v.isRandomized()
              ? 0
              : v.parents().stream()
                  .map(placed::get)
                  .mapToDouble(p -> Objects.requireNonNull(p).size())
                  .reduce(1, (a, b) -> a * b);
      String excess =
          arms > Limits.ARMS
              ? size(arms, "arms", Limits.ARMS)
              : blocks > Limits.BLOCKS
                  ? size(blocks, "combinations of covariates", Limits.BLOCKS)
                  : cells > Limits.CELLS
                      ? size(cells, "cells", Limits.CELLS)
                      : atoms > Limits.ATOMS ? size(atoms, "potential values", Limits.ATOMS) : "";
      if (!excess.isEmpty()) {
        diagnostics.error(
            Objects.requireNonNull(declared.get(v.name())).name().span(),
            "this model is beyond reach: with '" + v.name() + "' it has " + excess,
            "use fewer values, bins or parents");
        return false;
      }
    }
    return true;
  }

  private static String size(double count, String what, int limit) {
    return String.format(Locale.ROOT, "%,.0f %s, and the limit is %,d", count, what, limit);
  }
}
