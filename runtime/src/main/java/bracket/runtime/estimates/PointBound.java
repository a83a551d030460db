package bracket.runtime.estimates;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.PointInfluence;
import bracket.runtime.bounds.Study;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Numbers;
import bracket.runtime.sample.SampleMeans;
import bracket.runtime.sampling.EffectiveSize;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A point-identified bound, which is then a smooth function of the cells' masses and of the means
 * of any real outcome within them.
 *
 * <p>Its influence function is found by central differences in each of those. Unlike a resample, so
 * small a move does not refute a model that only just fits; and it shows when the ends meet by a
 * coincidence of the sample, where no normal approximation holds.
 */
final class PointBound implements Statistic {

  private final String name;
  private final Question.Bound<Target> bound;
  private final Target target;
  private final List<Assumption> assumptions;
  private final Study study;
  private final EstimateData units;
  private @Nullable PointInfluence influence;

  PointBound(
      Question.Bound<Target> bound, List<Assumption> assumptions, Study study, EstimateData units) {
    this.bound = bound;
    name = "the bound '" + bound.name() + "'";
    target = bound.target();
    this.assumptions = assumptions;
    this.study = study;
    this.units = units;
  }

  @Override
  public double value() {
    Ends ends = solve();
    if (!ends.exist()) {
      throw new UnavailableException(ends.status(), ends.message());
    } else if (!ends.isPoint()) {
      throw new UnavailableException(
          name
              + " is not a point: it runs from "
              + Numbers.show(ends.lower().value())
              + " to "
              + Numbers.show(ends.upper().value())
              + ", and an estimate needs assumptions that identify it");
    }
    return ends.lower().value();
  }

  private Ends solve() {
    try {
      ProgramBuilder.checkRepeatable(study.model().graph(), study.observed());
      influence = influence == null ? new PointInfluence(study, assumptions, target) : influence;
      return study.ends(assumptions, target);
    } catch (UnsolvedException | ModelTooLargeException e) {
      throw new UnavailableException(name + " could not be computed: " + e.getMessage());
    }
  }

  @Override
  public double on(double[] counts) {
    try {
      return Objects.requireNonNull(influence)
          .ends(counts)
          .filter(Ends::isPoint)
          .map(e -> e.lower().value())
          .orElse(Double.NaN);
    } catch (UnsolvedException | ModelTooLargeException unsolved) {
      return Double.NaN;
    }
  }

  @Override
  public Scores scores(boolean corrected) {
    value();
    PointInfluence point = Objects.requireNonNull(influence);
    try {
      SampleMeans means = SampleMeans.of(study.sample(), corrected);
      Optional<double[]> byPrices =
          study.sample().adjustment() == null
                  && target.quantities().stream().noneMatch(Quantity::ordersValues)
              ? Optional.empty()
              : point.scoresByPrices(means);
      return new Scores(
          byPrices.orElseGet(() -> point.scoresByDifferences(means)), means.df().means());
    } catch (UnsolvedException | ModelTooLargeException e) {
      throw new UnavailableException(name + " has no standard error: " + e.getMessage());
    }
  }

  @Override
  public List<String> meaning() {
    return study.meaning(bound, assumptions);
  }

  @Override
  public List<String> cautions(boolean corrected) {
    int[] fewest =
        Collections.min(
            IntStream.range(0, study.model().graph().arms())
                .mapToObj(
                    arm ->
                        IntStream.range(0, study.sample().rows())
                            .filter(row -> study.sample().arm(row) == arm)
                            .toArray())
                .toList(),
            Comparator.comparingDouble(rows -> EffectiveSize.of(units.dataset(), rows)));
    List<String> cautions =
        new ArrayList<>(ObservedMean.cautions("an arm of " + name, fewest, units, corrected));
    if (assumptions.stream().anyMatch(assumption -> assumption.hold() == Assumption.Hold.MINIMUM)) {
      cautions.add(
          "The standard error lets a relaxation by the minimum move with the data. It is unreliable"
              + " if that minimum is near zero, or if several inequalities nearly set it.");
    }
    return cautions;
  }
}
