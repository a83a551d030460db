package bracket.lsp;

import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Ties each use of a name to its definition. It needs only the syntax, so errors do not stop it.
 */
final class Links {
  private static final List<Kind> VALUES = List.of(Kind.VALUE);
  private static final List<Kind> ASSUMPTIONS = List.of(Kind.ASSUMPTION);
  private static final List<Kind> RESULTS_FIRST = List.of(Kind.RESULT, Kind.VALUE);

  private final List<Link> links = new ArrayList<>();

  /** {@code statement} is the one that gives the name; a quantifier's variable has none. */
  record Link(Span use, Span definition, @Nullable Statement statement) {}

  private record Key(Kind kind, String name) {}

  private record Definition(Expr.Name name, @Nullable Statement statement) {}

  private Links() {}

  /** The name that holds an offset, or else the one that ends there. */
  static Optional<Link> at(SyntaxTree tree, int offset) {
    Links all = new Links();
    all.block(tree.statements(), Map.of());
    return all.links.stream()
        .filter(link -> link.use().start() <= offset && offset <= link.use().end())
        .max(Comparator.comparingInt(link -> link.use().start()));
  }

  private void block(List<? extends Statement> statements, Map<Key, Definition> outer) {
    Map<Key, Definition> scope = new HashMap<>(outer);
    for (Statement statement : statements) {
      if (statement instanceof Statement.Named named) {
        Expr.Name name = named.name();
        scope.putIfAbsent(new Key(Kind.of(named), name.text()), new Definition(name, named));
        links.add(new Link(name.span(), name.span(), named));
      }
    }
    statements.forEach(statement -> statement(statement, scope));
  }

  // What follows 'from', and the data block, name the data's columns and so lead nowhere.
  private void statement(Statement statement, Map<Key, Definition> scope) {
    if (statement instanceof Statement.Declaration s) {
      uses(s.parents(), VALUES, scope);
    } else if (statement instanceof Statement.ColumnBlock s) {
      uses(s.parents(), VALUES, scope);
    } else if (statement instanceof Statement.Stratum s) {
      use(s.condition(), VALUES, scope);
    } else if (statement instanceof Statement.Share s) {
      use(s.condition(), VALUES, scope);
    } else if (statement instanceof Statement.Assume s) {
      use(s.claim(), VALUES, scope);
    } else if (statement instanceof Statement.Relax s) {
      uses(s.assumptions(), ASSUMPTIONS, scope);
      use(s.amount(), VALUES, scope);
    } else if (statement instanceof Statement.Drop s) {
      uses(s.assumptions(), ASSUMPTIONS, scope);
    } else if (statement instanceof Statement.Bound s) {
      use(s.target(), VALUES, scope);
    } else if (statement instanceof Statement.Test s) {
      use(s.claim(), RESULTS_FIRST, scope);
    } else if (statement instanceof Statement.Estimate s) {
      use(s.value(), RESULTS_FIRST, scope);
    } else if (statement instanceof Statement.Sweep s) {
      use(s.subject(), RESULTS_FIRST, scope);
      uses(s.relaxing(), ASSUMPTIONS, scope);
    } else if (statement instanceof Statement.Breakdown s) {
      use(s.conclusion(), RESULTS_FIRST, scope);
      uses(s.relaxing(), ASSUMPTIONS, scope);
    } else if (statement instanceof Statement.Grid s) {
      uses(s.relaxing(), ASSUMPTIONS, scope);
      uses(s.entropies(), VALUES, scope);
    } else if (statement instanceof Statement.Scenario
        || statement instanceof Statement.Population) {
      block(statement.members(), scope);
    }
  }

  private void uses(List<? extends Expr> exprs, List<Kind> kinds, Map<Key, Definition> scope) {
    exprs.forEach(expr -> use(expr, kinds, scope));
  }

  private void use(Expr expr, List<Kind> kinds, Map<Key, Definition> scope) {
    if (expr instanceof Expr.Name name) {
      kinds.stream()
          .map(kind -> scope.get(new Key(kind, name.text())))
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(to -> links.add(new Link(place(name), to.name().span(), to.statement())));
    } else if (expr instanceof Expr.Ignorable e) {
      use(e.subject(), VALUES, scope);
      uses(e.given(), VALUES, scope);
    } else if (expr instanceof Expr.Quantified e) {
      Map<Key, Definition> inner = new HashMap<>(scope);
      for (Expr.Binding binding : e.bindings()) {
        use(binding.collection(), VALUES, inner);
        inner.put(new Key(Kind.VALUE, binding.name().text()), new Definition(binding.name(), null));
      }
      use(e.body(), VALUES, inner);
    } else if (expr instanceof Expr.Call e) {
      use(e.callee(), VALUES, scope);
      uses(e.arguments(), e.callee().text().equals("mean") ? VALUES : kinds, scope);
    } else {
      uses(expr.children(), expr instanceof Expr.Moment ? VALUES : kinds, scope);
    }
  }

  /** In YAML, the names in {@code A1, A2} all have the span of the whole list. */
  private static Span place(Expr.Name name) {
    Span span = name.span();
    if (!span.text().contains(",")) {
      return span;
    }
    Matcher item =
        Pattern.compile("(?<![^\\s,\"'])" + Pattern.quote(name.text()) + "(?![^\\s,\"'])")
            .matcher(span.text());
    return item.find()
        ? span.source().span(span.start() + item.start(), span.start() + item.end())
        : span;
  }
}
