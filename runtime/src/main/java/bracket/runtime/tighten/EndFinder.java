package bracket.runtime.tighten;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds the path of one lower end: tries some ways to price the units, and lets each fold take the
 * one that serves the others best.
 */
record EndFinder(
    DualProgram program, Predictions predictions, ScoreMeans means, List<Subpopulation> strict) {
  /**
   * Prices are also found so many standard errors beyond an end, about where its interval stops.
   */
  private static final double BEYOND = 2.5;

  /** The lower bound on a mean. */
  ScoreMean least() {
    List<DualProgram.Candidate> candidates = candidates(0, true);
    return new Choice(this, candidates, 0).first;
  }

  /** The path of a ratio whose denominator has some bounds. */
  EndPath path(double start, ScoreMean least, ScoreMean greatest, boolean isIdentified) {
    List<DualProgram.Candidate> candidates = candidates(start, isIdentified);
    Multipliers first = candidates.get(0).multipliers();
    double ratio = isIdentified ? start : first.ratio();
    Choice choice = new Choice(this, candidates, ratio);
    NavigableMap<Double, ScoreMean> knots = new TreeMap<>(Map.of(ratio, choice.first));
    double slope =
        isIdentified
            ? least.value()
            : Math.max(least.value(), Math.min(greatest.value(), first.slope()));
    if (!isIdentified) {
      double end = ratio + choice.first.value() / slope;
      for (double at : new double[] {end, end - BEYOND * choice.first.se() / slope}) {
        knots.computeIfAbsent(at, choice::at);
      }
    }
    return EndPath.through(knots, least, greatest, slope);
  }

  /**
   * By the predictions, and without them. Noisy predictions can use up a relaxation that the truth
   * would not, so they are also tried within the unrelaxed model, if that is {@code strict}.
   */
  private List<DualProgram.Candidate> candidates(double start, boolean isIdentified) {
    List<DualProgram.Candidate> candidates =
        new ArrayList<>(List.of(program.candidate(predictions.groups(), start, isIdentified)));
    if (!strict.isEmpty()) {
      program
          .movedInto(strict)
          .ifPresent(
              moved -> {
                candidates.removeIf(candidate -> candidate.multipliers().isStrained());
                candidates.add(program.candidate(moved, start, isIdentified));
              });
    }
    candidates.add(program.candidate(predictions.wholes(), start, isIdentified));
    return candidates;
  }

  /** Which candidate each fold takes, as decided at one value of the ratio. */
  private static final class Choice {
    private final EndFinder finder;
    private final List<DualProgram.Candidate> candidates;
    private final int[] chosen;
    private final ScoreMean first;

    Choice(EndFinder finder, List<DualProgram.Candidate> candidates, double ratio) {
      this.finder = finder;
      this.candidates = candidates;
      List<List<UnitScores>> scores =
          candidates.stream().map(own -> finder.program.scores(own, ratio)).toList();
      chosen = finder.means.choose(finder.predictions.folds(), scores);
      first = mean(scores::get);
    }

    ScoreMean at(double ratio) {
      Map<Integer, List<UnitScores>> scores = new HashMap<>();
      return mean(
          k -> scores.computeIfAbsent(k, own -> finder.program.scores(candidates.get(own), ratio)));
    }

    private ScoreMean mean(IntFunction<List<UnitScores>> scores) {
      return finder.means.of(
          finder.predictions.folds(),
          IntStream.range(0, chosen.length).mapToObj(k -> scores.apply(chosen[k]).get(k)).toList());
    }
  }
}
