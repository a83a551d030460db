package bracket.compiler.check.types;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.SampleFrame;
import bracket.compiler.model.SeenIf;
import bracket.compiler.model.Variable;
import bracket.compiler.term.Term;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.SyntaxTree;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Turns the condition after {@code seen if} into a table over the variables that it reads. */
record SeenIfLowering(SyntaxTree tree, List<Variable> variables, Diagnostics diagnostics) {

  Optional<SeenIf> lower(Variable owner, Expr condition) {
    int errors = diagnostics.errorCount();
    Set<Variable> found = new HashSet<>();
    collect(owner, condition, found);
    if (errors != diagnostics.errorCount()) {
      return Optional.empty();
    }
    List<Variable> reads = variables.stream().filter(found::contains).toList();
    // With no parents, each variable is one atom, and the condition a term in those atoms.
    Graph plain =
        new Graph(
            reads.stream()
                .map(
                    v ->
                        new Variable(
                            v.name(),
                            Role.MEDIATOR,
                            false,
                            List.of(),
                            v.domain(),
                            v.source(),
                            "",
                            false,
                            null))
                .toList(),
            List.of(SampleFrame.WHOLE));
    Scope scope = new Scope(plain, tree, diagnostics);
    Optional<Term> term =
        scope.statement(condition.span(), () -> scope.condition(condition, Map.of()).in(0).plain());
    if (term.isEmpty()) {
      return Optional.empty();
    }
    BitSet table = new BitSet();
    for (int code = 0; code < Graph.combinations(reads); code++) {
      table.set(code, term.get().evaluate(Graph.levels(reads, code)) == 1);
    }
    if (table.isEmpty()) {
      diagnostics.error(
          condition.span(),
          "this condition never holds",
          "a variable that is never seen is 'unobserved'");
      return Optional.empty();
    }
    return Optional.of(
        new SeenIf(
            reads.stream().map(Variable::name).toList(),
            reads.stream().map(Variable::size).toList(),
            table));
  }

  private Optional<Variable> variable(Expr.Name name) {
    return variables.stream().filter(v -> v.name().equals(name.text())).findFirst();
  }

  private void collect(Variable owner, Expr expr, Set<Variable> found) {
    if (expr instanceof Expr.Call call && variable(call.callee()).isPresent()) {
      diagnostics.error(
          call.span(),
          "'seen if' reads what the records hold, not potential values",
          "write '" + call.callee().text() + "' without arguments");
    } else if (expr instanceof Expr.Name name) {
      variable(name)
          .ifPresentOrElse(
              read -> {
                checkReadable(owner, read, name.span());
                found.add(read);
              },
              () -> checkIsLabel(name));
    } else {
      expr.children().forEach(child -> collect(owner, child, found));
    }
  }

  private void checkIsLabel(Expr.Name name) {
    if (variables.stream()
        .noneMatch(
            v ->
                v.domain() instanceof Domain.Labels labels
                    && labels.names().contains(name.text()))) {
      List<String> names = variables.stream().map(Variable::name).toList();
      diagnostics.unknown(
          name.span(),
          "variable",
          name.text(),
          Suggestions.nearest(name.text(), names)
              .map(near -> "did you mean '" + near + "'?")
              .orElse(
                  "'seen if' reads the plan's variables, not columns or strata; declare it as"
                      + " one"));
    }
  }

  private void checkReadable(Variable owner, Variable read, Span span) {
    String name = "'" + read.name() + "'";
    if (read.equals(owner)) {
      diagnostics.error(
          span,
          "whether " + name + " is seen cannot be read from " + name + " itself",
          "declare a variable that says whether it is recorded, with " + name + " as a parent");
    } else if (read.isUnobserved()) {
      diagnostics.error(
          span,
          name + " is unobserved, so the data cannot say where '" + owner.name() + "' is seen");
    } else if (read.isReal()) {
      diagnostics.error(
          span,
          "'seen if' reads only variables with a list of values, and " + name + " is real",
          "declare the comparison as a variable in {0, 1}");
    } else if (read.role() == Role.COVARIATE) {
      diagnostics.error(
          span,
          "'seen if' cannot read the covariate " + name,
          "declare it as a mediator without parents");
    }
  }
}
