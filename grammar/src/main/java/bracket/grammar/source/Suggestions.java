package bracket.grammar.source;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Finds what a misspelt name was meant to be. */
public final class Suggestions {
  private static final int LISTED = 12;
  private static final int LONGEST = 200;

  private Suggestions() {}

  /** "did you mean", or else the choices. */
  public static String hint(String name, Collection<String> known) {
    return nearest(name, known)
        .map(near -> "did you mean '" + near + "'?")
        .orElseGet(() -> known.isEmpty() ? "" : "the choices are " + list(known));
  }

  public static String list(Collection<String> names) {
    return names.stream().limit(LISTED).collect(Collectors.joining(", "))
        + (names.size() > LISTED ? ", ..." : "");
  }

  /** Names joined as in a sentence: 'a', 'b' and 'c'. */
  public static String quoted(List<String> names) {
    int last = names.size() - 1;
    return last < 1
        ? "'" + String.join("", names) + "'"
        : "'" + String.join("', '", names.subList(0, last)) + "' and '" + names.get(last) + "'";
  }

  public static Optional<String> nearest(String name, Collection<String> known) {
    String lower = name.toLowerCase(Locale.ROOT);
    ToDoubleFunction<String> away = other -> distance(lower, other.toLowerCase(Locale.ROOT));
    return known.stream()
        .filter(other -> name.length() <= LONGEST && other.length() <= LONGEST)
        .filter(other -> away.applyAsDouble(other) <= name.length() / 3.0)
        .min(Comparator.comparingDouble(away));
  }

  /** Edit distance, with a swap of neighbours as one edit. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
