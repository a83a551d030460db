package bracket.reports.typeset;

import bracket.compiler.words.FormulaTrees;
import java.util.List;
import java.util.regex.Pattern;

/** What the written form of a target shows of its scale. */
public final class TargetScale {
  private static final Pattern RATIO = Pattern.compile("/[ (]*(?:[\\d.]+ \\* )?[EP]\\[");

  private TargetScale() {}

  public static boolean isRatio(String formula) {
    return RATIO.matcher(formula).find();
  }

  /** The level of each quantile in it. */
  public static List<Double> quantileLevels(String formula) {
    return FormulaTrees.quantileLevels(formula);
  }

  /** Whether it is a difference, so that a reader will ask how it stands to zero. */
  public static boolean isContrast(String formula) {
    // A difference within a probability, a condition or a function is not the target's own.
    String bare = formula.replaceAll("P\\[[^\\]]*|\\|[^\\]]*", "");
    return !isRatio(formula)
        && !FormulaTrees.isSpread(formula)
        && !bare.matches(".*([<>=]|\\b(abs|min|max|sqrt)\\().*")
        && bare.matches(".*[\\])] - (?![\\d.]+(?![\\d.]| \\*)).*");
  }
}
