package bracket.compiler.model;

import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The tables of defaults. A plan names its edition, so that defaults can improve while every
 * registered plan keeps its numbers. Whatever one edition does by default, the other can spell out.
 */
public enum Edition {
  FIRST(
      1,
      Method.Kind.SUBSAMPLING,
      true,
      Map.of(),
      "In edition 1, tests are by default as they were published, the mean of a real outcome and"
          + " weighting get subsampling, and a binned outcome is compared by its bins."),
  SECOND(
      2,
      Method.Kind.ANALYTIC,
      false,
      Map.of(Setting.CORRECTED, "true", Setting.BANDS, "nested"),
      "In edition 2, tests and standard errors are by default corrected for small samples, the mean"
          + " of a real outcome and weighting get analytic intervals, a sweep's band never narrows,"
          + " and a binned outcome is compared by its values.");

  public static final Edition LATEST = SECOND;

  private final int number;
  private final Method.Kind forMeans;
  private final boolean comparesBins;

  @SuppressWarnings("ImmutableEnumChecker") // The map is immutable.
  private final Map<Setting, String> settings;

  private final String words;

  Edition(
      int number,
      Method.Kind forMeans,
      boolean comparesBins,
      Map<Setting, String> settings,
      String words) {
    this.comparesBins = comparesBins;
    this.number = number;
    this.forMeans = forMeans;
    this.settings = settings;
    this.words = words;
  }

  public int number() {
    return number;
  }

  public static Optional<Edition> of(double number) {
    return Arrays.stream(values()).filter(edition -> edition.number() == number).findFirst();
  }

  /** That of a plan; the first, unless it names one that is known. */
  public static Edition of(SyntaxTree tree) {
    return tree.all(Statement.Edition.class).stream()
        .flatMap(s -> of(s.number().value()).stream())
        .findFirst()
        .orElse(FIRST);
  }

  /**
   * Whether two potential values of a binned outcome are compared by their bins, without {@code
   * bin(...)}.
   */
  public boolean comparesBins() {
    return comparesBins;
  }

  /** The default method for the mean of a real outcome, and for weighting. */
  public Method.Kind forMeans() {
    return forMeans;
  }

  /** A setting's default; none if it has no default. */
  public List<String> fallback(Setting setting) {
    return settings.containsKey(setting) ? List.of(settings.get(setting)) : setting.fallback();
  }

  /** What a plan of this edition gets unless it says otherwise. */
  public String words() {
    return words;
  }
}
