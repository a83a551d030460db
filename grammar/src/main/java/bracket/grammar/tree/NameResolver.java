package bracket.grammar.tree;

import bracket.grammar.source.Span;
import bracket.grammar.tree.Statement.Namespace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ties each use of a name to its definition. It needs only the syntax, so errors do not stop it.
 */
public final class NameResolver {
  private static final List<Namespace> VALUES = List.of(Namespace.VALUE);
  private static final List<Namespace> ASSUMPTIONS = List.of(Namespace.ASSUMPTION);
  private static final List<Namespace> RESULTS_FIRST = List.of(Namespace.RESULT, Namespace.VALUE);

  private final List<Link> links = new ArrayList<>();

  private @Nullable Statement user;

  /**
   * A name where it stands, and where it is given.
   *
   * @param user the statement that uses it; none where it is given
   * @param statement the one that gives it; a quantifier's variable has none
   */
  public record Link(
      Span use, @Nullable Statement user, Span definition, Statement.@Nullable Named statement) {}

  private record Key(Namespace kind, String name) {}

  private record Definition(Expr.Name name, Statement.@Nullable Named statement) {}

  private NameResolver() {}

  public static List<Link> all(SyntaxTree tree) {
    NameResolver resolver = new NameResolver();
    resolver.block(tree.statements(), Map.of());
    return resolver.links;
  }

  /** The name that holds an offset, or else the one that ends there. */
  public static Optional<Link> at(SyntaxTree tree, int offset) {
    return all(tree).stream()
        .filter(link -> link.use().start() <= offset && offset <= link.use().end())
        .max(Comparator.comparingInt(link -> link.use().start()));
  }

  private void block(List<? extends Statement> statements, Map<Key, Definition> outer) {
    if (statements.isEmpty()) {
      return;
    }
    Map<Key, Definition> scope = new HashMap<>(outer);
    for (Statement statement : statements) {
      if (statement instanceof Statement.Named named) {
        Expr.Name name = named.name();
        scope.putIfAbsent(
            new Key(named.kind().namespace(), name.text()), new Definition(name, named));
        links.add(new Link(name.span(), null, name.span(), named));
      }
    }
    statements.forEach(statement -> statement(statement, scope));
  }

  private void statement(Statement statement, Map<Key, Definition> scope) {
    user = statement;
    statement.accept(new Uses()).forEach(use -> uses(use.exprs(), use.namespaces(), scope));
    block(statement.members(), scope);
  }

  /** Some expressions, and where their names are looked up, in order. */
  private record Use(List<? extends Expr> exprs, List<Namespace> namespaces) {}

  /**
   * What follows {@code from}, and most settings, name the data's columns and so have no definition
   * in the plan.
   */
  private static final class Uses implements Statement.Visitor<List<Use>> {

    @Override
    public List<Use> visit(Statement.Declaration s) {
      return List.of(
          new Use(s.parents(), VALUES), new Use(Stream.ofNullable(s.seenIf()).toList(), VALUES));
    }

    @Override
    public List<Use> visit(Statement.ColumnBlock s) {
      return List.of(new Use(s.parents(), VALUES));
    }

    @Override
    public List<Use> visit(Statement.Stratum s) {
      return List.of(new Use(List.of(s.condition()), VALUES));
    }

    @Override
    public List<Use> visit(Statement.Share s) {
      return List.of(new Use(List.of(s.condition()), VALUES));
    }

    @Override
    public List<Use> visit(Statement.Assume s) {
      return List.of(new Use(List.of(s.claim()), VALUES), new Use(s.by(), VALUES));
    }

    @Override
    public List<Use> visit(Statement.Relax s) {
      return List.of(new Use(s.assumptions(), ASSUMPTIONS), new Use(List.of(s.amount()), VALUES));
    }

    @Override
    public List<Use> visit(Statement.Drop s) {
      return List.of(new Use(s.assumptions(), ASSUMPTIONS));
    }

    @Override
    public List<Use> visit(Statement.Bound s) {
      return List.of(new Use(List.of(s.target()), VALUES), new Use(s.by(), VALUES));
    }

    @Override
    public List<Use> visit(Statement.Test s) {
      return List.of(new Use(List.of(s.claim()), RESULTS_FIRST), new Use(s.by(), VALUES));
    }

    @Override
    public List<Use> visit(Statement.Estimate s) {
      return List.of(new Use(List.of(s.value()), RESULTS_FIRST));
    }

    @Override
    public List<Use> visit(Statement.Sweep s) {
      return List.of(
          new Use(List.of(s.subject()), RESULTS_FIRST), new Use(s.relaxing(), ASSUMPTIONS));
    }

    @Override
    public List<Use> visit(Statement.Breakdown s) {
      return List.of(
          new Use(List.of(s.conclusion()), RESULTS_FIRST), new Use(s.relaxing(), ASSUMPTIONS));
    }

    @Override
    public List<Use> visit(Statement.Grid s) {
      return List.of(new Use(s.relaxing(), ASSUMPTIONS), new Use(s.amounts(), VALUES));
    }

    @Override
    public List<Use> visit(Statement.Label s) {
      return List.of(new Use(List.of(s.variable()), VALUES));
    }

    @Override
    public List<Use> visit(Statement.Title s) {
      return List.of();
    }

    @Override
    public List<Use> visit(Statement.Edition s) {
      return List.of();
    }

    @Override
    public List<Use> visit(Statement.Family s) {
      return List.of(new Use(s.tests(), RESULTS_FIRST));
    }

    @Override
    public List<Use> visit(Statement.Data s) {
      return s.members().stream()
          .filter(setting -> Words.VARIABLE_SETTINGS.contains(setting.key().text()))
          .map(setting -> new Use(setting.values(), VALUES))
          .toList();
    }

    @Override
    public List<Use> visit(Statement.Inference s) {
      return List.of();
    }

    @Override
    public List<Use> visit(Statement.Simulation s) {
      return List.of();
    }

    @Override
    public List<Use> visit(Statement.Population s) {
      return List.of();
    }

    @Override
    public List<Use> visit(Statement.Scenario s) {
      return List.of();
    }

    @Override
    public List<Use> visit(Statement.Setting s) {
      return List.of();
    }
  }

  private void uses(List<? extends Expr> exprs, List<Namespace> kinds, Map<Key, Definition> scope) {
    exprs.forEach(expr -> use(expr, kinds, scope));
  }

  private void use(Expr expr, List<Namespace> kinds, Map<Key, Definition> scope) {
    if (expr instanceof Expr.Name name) {
      kinds.stream()
          .map(kind -> scope.get(new Key(kind, name.text())))
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(
              to -> links.add(new Link(place(name), user, to.name().span(), to.statement())));
    } else if (expr instanceof Expr.Ignorable e) {
      use(e.subject(), VALUES, scope);
      uses(e.given(), VALUES, scope);
    } else if (expr instanceof Expr.Quantified e) {
      Map<Key, Definition> inner = new HashMap<>(scope);
      for (Expr.Binding binding : e.bindings()) {
        use(binding.collection(), VALUES, inner);
        inner.put(
            new Key(Namespace.VALUE, binding.name().text()), new Definition(binding.name(), null));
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
