package bracket.compiler.model;

import bracket.grammar.tree.Role;
import java.util.List;

/** A declared variable. Its parents are in the order of its arguments. */
public record Variable(
    String name,
    Role role,
    boolean isRandomized,
    List<String> parents,
    Domain domain,
    ColumnExpression source,
    String prose) {
  public int size() {
    return domain.size();
  }

  public boolean isReal() {
    return domain instanceof Domain.Real;
  }

  /** The domain of a real outcome. */
  public Domain.Real range() {
    if (domain instanceof Domain.Real real) {
      return real;
    }
    throw new IllegalStateException("'" + name + "' is not real");
  }

  public Variable withDomain(Domain other) {
    return new Variable(name, role, isRandomized, parents, other, source, prose);
  }

  /** The name with its arguments, as declared. */
  public String signature() {
    return name + (parents.isEmpty() ? "" : "(" + String.join(", ", parents) + ")");
  }
}
