package bracket.compiler.model;

import bracket.grammar.tree.Role;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A declared variable. Its parents are in the order of its arguments.
 *
 * @param seenIf where it is recorded, if not for every unit
 */
public record Variable(
    String name,
    Role role,
    boolean isRandomized,
    List<String> parents,
    Domain domain,
    ColumnExpression source,
    String prose,
    boolean isUnobserved,
    @Nullable SeenIf seenIf) {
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
    return new Variable(
        name, role, isRandomized, parents, other, source, prose, isUnobserved, seenIf);
  }

  public Variable onlySeenIf(SeenIf condition) {
    return new Variable(name, role, isRandomized, parents, domain, source, prose, false, condition);
  }

  /** As it is in a sample that sets it at random. */
  public Variable setAtRandom() {
    return new Variable(name, role, true, List.of(), domain, source, prose, false, null);
  }

  /** The name with its arguments, as declared. */
  public String signature() {
    return name + (parents.isEmpty() ? "" : "(" + String.join(", ", parents) + ")");
  }
}
