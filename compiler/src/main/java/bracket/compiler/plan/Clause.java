package bracket.compiler.plan;

import bracket.grammar.tree.Statement;
import org.jspecify.annotations.Nullable;

/**
 * The smallest piece of a plan that can change by itself: a statement, a setting, or the relaxation
 * of one assumption.
 *
 * @param kind its keyword, its block's keyword, or {@code variable}
 * @param name what it names, sets, relaxes or drops
 * @param within the scenario that it is a line of
 * @param form its canonical text, which says all of the above again
 */
public record Clause(
    String kind, String name, @Nullable String within, String form, String fingerprint) {
  private static final String USING = " using ";

  /** Identifies a clause across versions of a plan. */
  public record Key(String space, String name, @Nullable String within) {
    public static Key analysis(String name) {
      return new Key("analysis", name, null);
    }
  }

  public static Clause of(String kind, String name, @Nullable String within, String form) {
    return new Clause(kind, name, within, form, Fingerprints.hash(form));
  }

  public boolean isAnalysis() {
    return Statement.Kind.of(kind)
        .filter(k -> k.namespace() == Statement.Namespace.RESULT)
        .isPresent();
  }

  public Key key() {
    return isAnalysis() ? Key.analysis(name) : new Key(kind, name, within);
  }

  /** The method of a bound or a test, with its options; nothing for other clauses. */
  public String method() {
    int at = kind.equals("bound") || kind.equals("test") ? form.lastIndexOf(USING) : -1;
    return at < 0 ? "" : form.substring(at + USING.length());
  }

  /** The form without its method. */
  public String subject() {
    return form.substring(0, form.length() - method().length());
  }

  /** What a sentence calls it, such as "the assumption 'no_defiers'". */
  public String title() {
    String noun =
        switch (kind) {
          case "assume" -> "assumption";
          case "relax" -> "relaxation of";
          case "drop" -> "dropping of";
          case "data", "inference", "simulation" -> kind + " setting";
          default -> kind;
        };
    return "the "
        + noun
        + (name.isEmpty() ? "" : " '" + name + "'")
        + (within == null ? "" : " in the scenario '" + within + "'");
  }
}
