package bracket.runtime.data;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Variable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One value that an analysis needs of every unit.
 *
 * @param name what messages call it, such as the variable's name
 * @param onlyIf what must hold of earlier requests for this one to be read; elsewhere it is NaN
 * @param variable the declared variable, if it is one, by which dropped units are counted
 */
public record ColumnRequest(
    String name,
    ColumnExpression measure,
    Kind kind,
    @Nullable Domain domain,
    List<Gate> onlyIf,
    @Nullable Variable variable) {
  /** How the value is read. */
  public enum Kind {
    /** A level of a discrete domain, or a number within a real one. */
    VARIABLE,
    NUMBER,
    /** A number, or a category if it is text or marked as a factor. */
    PREDICTOR,
    /** The same, but NaN where it is missing, and the unit stays. */
    BASELINE,
    /** A number strictly between 0 and 1. */
    CHANCE
  }

  public ColumnRequest(
      String name,
      ColumnExpression measure,
      Kind kind,
      @Nullable Domain domain,
      List<Gate> onlyIf) {
    this(name, measure, kind, domain, onlyIf, null);
  }

  public static ColumnRequest of(Variable variable, List<Gate> onlyIf) {
    if (variable.domain() instanceof Domain.Unlisted) {
      return new ColumnRequest(
          variable.name(),
          new ColumnExpression(variable.source().formula(), variable.source().text(), true),
          Kind.PREDICTOR,
          null,
          onlyIf,
          variable);
    }
    return new ColumnRequest(
        variable.name(), variable.source(), Kind.VARIABLE, variable.domain(), onlyIf, variable);
  }

  public static ColumnRequest number(ColumnExpression measure) {
    return new ColumnRequest(measure.text(), measure, Kind.NUMBER, null, List.of());
  }

  public static ColumnRequest predictor(ColumnExpression measure) {
    return new ColumnRequest(measure.text(), measure, Kind.PREDICTOR, null, List.of());
  }

  public static ColumnRequest of(ColumnExpression measure, Kind kind) {
    return new ColumnRequest(measure.text(), measure, kind, null, List.of());
  }

  boolean isPredictor() {
    return kind == Kind.PREDICTOR || kind == Kind.BASELINE;
  }
}
