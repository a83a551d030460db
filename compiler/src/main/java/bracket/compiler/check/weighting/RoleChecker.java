package bracket.compiler.check.weighting;

import bracket.compiler.check.ColumnFormulaChecker;
import bracket.compiler.check.DeclarationChecker;
import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Variable;
import bracket.compiler.weighting.Predictor;
import bracket.compiler.weighting.Roles;
import bracket.compiler.weighting.Score;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks the variables and blocks of a weighting plan. */
final class RoleChecker {
  private final SyntaxTree tree;
  private final Diagnostics diagnostics;
  private final List<String> names = new ArrayList<>();

  RoleChecker(SyntaxTree tree, Diagnostics diagnostics) {
    this.tree = tree;
    this.diagnostics = diagnostics;
    tree.all(Statement.Declaration.class).forEach(d -> names.add(d.name().text()));
    tree.all(Statement.ColumnBlock.class).forEach(b -> names.add(b.name().text()));
  }

  /** A variable that the plan lacks is reported at {@code start}. */
  Optional<Roles> check(Span start) {
    int errors = diagnostics.errorCount();
    tree.all(Statement.Declaration.class).forEach(this::refuseOtherRoles);
    Optional<Variable> treatment = variable(Role.TREATMENT, start, "treatment D in {0, 1}");
    Optional<Variable> selection = variable(Role.SELECTION, start, "");
    Optional<Variable> outcome = variable(Role.OUTCOME, start, "outcome Y(D) in real");
    List<Statement.ColumnBlock> blocks =
        tree.all(Statement.ColumnBlock.class).stream()
            .sorted(
                Comparator.comparing(Statement.ColumnBlock::isMediators)
                    .thenComparing(block -> block.name().text()))
            .toList();
    List<Statement.ColumnBlock> mediators =
        tree.all(Statement.ColumnBlock.class).stream()
            .filter(Statement.ColumnBlock::isMediators)
            .toList();
    if (mediators.size() > 1) {
      diagnostics.error(
          mediators.get(1).name().span(),
          "a plan has only one block of mediators",
          "list these columns in '" + mediators.get(0).name().text() + "'");
    }
    List<Predictor> predictors = predictors(blocks);
    if (treatment.isEmpty() || outcome.isEmpty() || errors != diagnostics.errorCount()) {
      return Optional.empty();
    }
    Roles roles =
        new Roles(
            treatment.get(),
            mediators.isEmpty() ? null : mediators.get(0).name().text(),
            selection.orElse(null),
            outcome.get(),
            blocks.stream().filter(b -> !b.isMediators()).map(b -> b.name().text()).toList(),
            predictors);
    parents(roles);
    return errors == diagnostics.errorCount() ? Optional.of(roles) : Optional.empty();
  }

  private void refuseOtherRoles(Statement.Declaration d) {
    if (d.role() == Role.INSTRUMENT) {
      diagnostics.error(
          d.name().span(),
          "a weighting plan has no instrument",
          "use the instrument in a plan without 'ignorable' assumptions and blocks of columns");
    } else if (d.role() == Role.COVARIATE) {
      diagnostics.error(
          d.name().span(),
          "a weighting plan has its covariates in a block",
          "write: covariates "
              + d.name().text()
              + " from factor(COLUMN), ...; or declare the treatment randomized within the cells of"
              + " a 'covariate', without 'ignorable'");
    } else if (d.role() == Role.MEDIATOR) {
      diagnostics.error(
          d.name().span(),
          "a weighting plan has its mediators in a block",
          "write: mediators " + d.name().text() + "(TREATMENT) from COLUMN, ...");
    }
  }

  private Optional<Variable> variable(Role role, Span start, String example) {
    List<Statement.Declaration> found =
        tree.all(Statement.Declaration.class).stream().filter(d -> d.role() == role).toList();
    if (found.isEmpty()) {
      if (role != Role.SELECTION) {
        diagnostics.error(
            start, "this plan declares no " + role.keyword(), "for example: " + example);
      }
      return Optional.empty();
    }
    if (found.size() > 1) {
      diagnostics.error(
          found.get(1).name().span(), "a weighting plan has only one " + role.keyword());
    }
    Optional<Variable> variable = new DeclarationChecker(tree, diagnostics).variable(found.get(0));
    variable.ifPresent(v -> domain(v, found.get(0).domain().span()));
    return variable;
  }

  private void domain(Variable variable, Span span) {
    Domain domain = variable.domain();
    if (variable.role() == Role.TREATMENT && domain.size() != 2) {
      diagnostics.error(
          span,
          "weighting needs a treatment with two values",
          "keep two of them with 'where', or compare one with the rest: from COLUMN == 1");
    } else if (variable.role() == Role.SELECTION && !domain.labels().equals(List.of("0", "1"))) {
      diagnostics.error(span, "a selection variable is in {0, 1}");
    } else if (variable.role() == Role.OUTCOME
        && domain instanceof Domain.Labels
        && domain.size() != 2) {
      diagnostics.error(
          span,
          "weighting bounds means, so the outcome must be a number, or one of two labels",
          "for the share with one label, write: in {0, 1} from COLUMN == \"label\"");
    } else if (domain instanceof Domain.Real real && real.isBinned()) {
      diagnostics.error(
          span, "weighting uses the outcome's exact values", "remove 'bins' or 'cut at'");
    }
  }

  private List<Predictor> predictors(List<Statement.ColumnBlock> blocks) {
    Map<String, Predictor> predictors = new LinkedHashMap<>();
    for (Statement.ColumnBlock block : blocks) {
      for (Expr column : block.columns()) {
        ColumnExpression measure = new ColumnFormulaChecker(diagnostics).predictor(column);
        Predictor earlier =
            predictors.putIfAbsent(
                measure.text(), new Predictor(block.name().text(), block.isMediators(), measure));
        if (earlier != null && earlier.isMediator() != block.isMediators()) {
          diagnostics.error(
              column.span(),
              "'" + measure.text() + "' cannot be both a covariate and a mediator",
              "a covariate is settled before the treatment, and a mediator after it");
        } else if (earlier != null) {
          diagnostics.warn(
              column.span(),
              "'" + measure.text() + "' is already in '" + earlier.block() + "'",
              "it is used once, and as a factor if either is one");
          if (measure.isFactor()) {
            predictors.put(
                measure.text(), new Predictor(earlier.block(), earlier.isMediator(), measure));
          }
        }
      }
    }
    return List.copyOf(predictors.values());
  }

  private void parents(Roles roles) {
    List<String> treatment = List.of(roles.treatment().name());
    List<String> causes =
        Stream.concat(treatment.stream(), roles.subject(Score.MEDIATORS).stream()).toList();
    for (Statement.Declaration d : tree.all(Statement.Declaration.class)) {
      parents(
          d.name(),
          d.parents(),
          d.role() == Role.TREATMENT ? List.of() : causes,
          d.role() == Role.OUTCOME);
    }
    for (Statement.ColumnBlock block : tree.all(Statement.ColumnBlock.class)) {
      parents(block.name(), block.parents(), block.isMediators() ? treatment : List.of(), true);
    }
  }

  private void parents(
      Expr.Name child, List<Expr.Name> written, List<String> allowed, boolean needsAll) {
    String hint =
        "write " + child.text() + (allowed.isEmpty() ? "" : "(" + String.join(", ", allowed) + ")");
    int errors = diagnostics.errorCount();
    Set<String> seen = new HashSet<>();
    for (Expr.Name parent : written) {
      if (!names.contains(parent.text())) {
        diagnostics.unknown(parent.span(), "variable", parent.text(), names);
      } else if (!allowed.contains(parent.text())) {
        diagnostics.error(
            parent.span(),
            "in a weighting plan, '" + parent.text() + "' is no parent of '" + child.text() + "'",
            hint + "; covariates are named after 'given' in the assumptions");
      } else if (!seen.add(parent.text())) {
        diagnostics.error(parent.span(), "'" + parent.text() + "' is a parent twice");
      }
    }
    if (needsAll && errors == diagnostics.errorCount() && !seen.containsAll(allowed)) {
      diagnostics.error(
          child.span(),
          "leaving out a parent of '"
              + child.text()
              + "' is an exclusion restriction, which weighting cannot impose",
          hint);
    }
  }
}
