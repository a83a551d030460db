package bracket.compiler.registration;

import bracket.compiler.plan.Clause;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How one clause differs between two plans.
 *
 * @param strength how a changed claim stands to the old one
 * @param before its old canonical form, and {@code after} its new one
 * @param words the difference in a sentence
 * @param meaning the clause in plain words, as it now stands or as it last stood
 */
public record Difference(
    Change change,
    String kind,
    String name,
    @Nullable String within,
    @Nullable Strength strength,
    @Nullable String before,
    @Nullable String after,
    String words,
    @Nullable String meaning) {
  /** What became of the clause. */
  public enum Change {
    ADDED,
    REMOVED,
    CHANGED
  }

  public Clause.Key key() {
    return clause().key();
  }

  public Clause clause() {
    return Clause.of(kind, name, within, Objects.requireNonNull(after == null ? before : after));
  }
}
