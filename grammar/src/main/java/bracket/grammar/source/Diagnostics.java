package bracket.grammar.source;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects messages, so that one pass can report them all. */
public final class Diagnostics {
  private final Set<Diagnostic> found = new LinkedHashSet<>();
  private final Set<String> excused = new HashSet<>();
  private int errors;

  public void error(Span span, String message, String hint) {
    errors++;
    found.add(new Diagnostic(true, span, message, hint));
  }

  public void error(Span span, String message) {
    error(span, message, "");
  }

  public void warn(Span span, String message, String hint) {
    found.add(new Diagnostic(false, span, message, hint));
  }

  /** Notes that a name's declaration had an error, so that its uses don't get one each. */
  public void excuse(String name) {
    excused.add(name);
  }

  /** Reports that nothing of a kind has this name, and suggests the nearest that does. */
  public void unknown(Span span, String kind, String name, Collection<String> known) {
    unknown(span, kind, name, Suggestions.hint(name, known));
  }

  public void unknown(Span span, String kind, String name, String hint) {
    if (excused.contains(name)) {
      errors++;
    } else {
      error(span, "there is no " + kind + " named '" + name + "'", hint);
    }
  }

  /**
   * How many errors were raised, repeats included: compare two readings to see if a step failed.
   */
  public int errorCount() {
    return errors;
  }

  public boolean hasErrors() {
    return errors > 0;
  }

  /** The messages in the order of their places, one to a place. */
  public List<Diagnostic> all() {
    Set<List<Object>> places = new HashSet<>();
    return found.stream()
        .filter(d -> places.add(List.of(d.span(), d.isError())))
        .sorted(Comparator.comparingInt(d -> d.span().start()))
        .toList();
  }
}
