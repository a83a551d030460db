package bracket.compiler.check;

import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import java.util.Optional;

/** A comparison of a name with a number, turned so that the name comes first. */
public record NamedThreshold(Expr.Name name, Relation relation, double value) {
  public static Optional<NamedThreshold> of(Expr expr) {
    if (expr instanceof Expr.Comparison c && c.relations().size() == 1) {
      for (int side = 0; side < 2; side++) {
        if (c.operands().get(side) instanceof Expr.Name name
            && c.operands().get(1 - side) instanceof Expr.Numeral number) {
          Relation relation = c.relations().get(0);
          return Optional.of(
              new NamedThreshold(name, side == 0 ? relation : relation.mirrored(), number.value()));
        }
      }
    }
    return Optional.empty();
  }
}
