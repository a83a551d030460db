package bracket.reports.typeset;

import java.util.regex.Pattern;

/** What the written form of a target shows of its scale. */
public final class TargetScale {
  private static final Pattern RATIO = Pattern.compile("/[ (]*(?:[\\d.]+ \\* )?[EP]\\[");

  private TargetScale() {}

  public static boolean isRatio(String formula) {
    return RATIO.matcher(formula).find();
  }

  /** Whether it is a difference, so that a reader will ask how it stands to zero. */
  public static boolean isContrast(String formula) {
    // A difference within a probability, a condition or a function is not the target's own.
    String bare = formula.replaceAll("P\\[[^\\]]*|\\|[^\\]]*", "");
    return !isRatio(formula)
        && !bare.matches(".*([<>=]|\\b(abs|min|max|sqrt)\\().*")
        && bare.matches(".*[\\])] - (?![\\d.]+(?![\\d.]| \\*)).*");
  }
}
