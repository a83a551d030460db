package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.Program;
import bracket.compiler.program.Row;
import bracket.compiler.program.SegmentPrograms;
import bracket.compiler.program.StratifiedTypes;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Study;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.StratifiedMeans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The programs of a model with covariates at reweightings of its sample, segment by segment. */
final class StratifiedProgram {
  /** The price of missing a link that a reweighting cannot meet, against costs near one. */
  private static final double MISSED_LINK = 100;

  private final Study study;
  private final BoundSolver solver;
  private final StratifiedMeans means;
  private final SegmentPrograms programs;
  private final List<SegmentSample> segments = new ArrayList<>();
  private final List<Integer> variants = new ArrayList<>();

  StratifiedProgram(
      Study study, List<Assumption> assumptions, BoundSolver solver, StratifiedMeans means) {
    this.study = study;
    this.solver = solver;
    this.means = means;
    StratifiedTypes types = (StratifiedTypes) solver.admissible();
    programs = types.segments(assumptions, study.observed());
    Phantoms phantoms = new Phantoms(means, types);
    means.blocks().stream()
        .collect(
            Collectors.groupingBy(
                block -> types.partition().segmentOf(block.number()),
                TreeMap::new,
                Collectors.toList()))
        .forEach(
            (segment, blocks) -> {
              segments.add(
                  new SegmentSample(
                      programs,
                      segment,
                      blocks,
                      blocks.stream()
                          .map(block -> new Reweighting(block.means(), phantoms.in(block)))
                          .toList()));
              variants.add(types.partition().segments().get(segment).variants().size());
            });
  }

  Study study() {
    return study;
  }

  BoundSolver solver() {
    return solver;
  }

  StratifiedMeans means() {
    return means;
  }

  List<SegmentSample> segments() {
    return segments;
  }

  boolean isLinked() {
    return programs.linkCount() > 0;
  }

  /** Directions closer than this are one. A real outcome's cuts are tangents to one curve. */
  double angle() {
    return solver.admissible().usesExactValues() ? Cuts.SAME_FACE : Tolerance.CLEAR;
  }

  CutPool emptyPool() {
    return new CutPool(
        variants.stream()
            .map(
                count ->
                    Stream.generate(() -> new CutPool.Variant(new ArrayList<>(), new ArrayList<>()))
                        .limit(count)
                        .toList())
            .toList(),
        new ArrayList<>());
  }

  /** A number for each segment, found on all threads, and summed in order. */
  double sum(IntToDoubleFunction ofSegment) {
    return study.workers().map("", segments.size(), ofSegment::applyAsDouble).stream()
        .mapToDouble(value -> value)
        .sum();
  }

  /** Adds the cuts that a reweighting breaks, and returns their squared distance from it. */
  double addBroken(CutPool.Variant pool, List<SegmentCut> cuts, double[] z) {
    double distance = 0;
    for (SegmentCut cut : cuts) {
      double excess = cut.at(z) / Vectors.norm(cut.loadings());
      if (excess > Tolerance.WORKING) {
        pool.model().add(cut);
        distance += excess * excess;
      }
    }
    return distance;
  }

  /**
   * A segment's cut on a form at a reweighting. If that lies outside the model, the cuts that it
   * breaks join the pool, and the form is priced just inside.
   */
  Optional<SegmentCut> price(
      int segment,
      int variant,
      CutPool.Variant pool,
      double[] z,
      LinearForm form,
      double[] multipliers) {
    SegmentSample sample = segments.get(segment);
    addBroken(pool, sample.negativeCells(z), z);
    for (double nearby : CutSearch.NEARBY) {
      try {
        List<SegmentPrograms.Block> at = sample.moved(Vectors.scaled(z, nearby), false);
        Optional<SegmentCut> cut = sample.least(variant, at, form, multipliers);
        if (cut.isEmpty()) {
          SegmentSample.Fit fit = sample.fit(variant, at);
          addBroken(pool, fit.cut().stream().toList(), z);
          cut =
              fit.blocks().isEmpty() ? cut : sample.least(variant, fit.blocks(), form, multipliers);
        }
        if (cut.isPresent()) {
          return cut;
        }
      } catch (UnsolvedException onACorner) {
        // Prices from anywhere give a valid cut, so the next point nearby serves as well.
        if (Vectors.norm(z) == 0) {
          throw onACorner;
        }
      }
    }
    return Optional.empty();
  }

  /**
   * The whole distribution at a multiple of a point, with each segment brought within its model.
   */
  ObservedDistribution distribution(CutPool.Point point, double multiple, boolean isExact) {
    Map<Integer, ObservedDistribution> blocks = new TreeMap<>();
    study
        .workers()
        .map(
            "",
            segments.size(),
            segment -> {
              double[] z = Vectors.scaled(point.of(segment).z(), multiple);
              SegmentSample sample = segments.get(segment);
              List<SegmentPrograms.Block> fitted =
                  Vectors.norm(z) == 0 && isExact
                      ? sample.blocks().stream()
                          .map(
                              block ->
                                  new SegmentPrograms.Block(
                                      block.number(),
                                      1,
                                      study
                                          .observed()
                                          .within(study.model().graph(), block.number())))
                          .toList()
                      : sample.fit(point.chosen()[segment], sample.moved(z, isExact)).blocks();
              if (fitted.isEmpty()) {
                throw CutSearch.offTheEdge();
              }
              return fitted;
            })
        .forEach(
            fitted ->
                fitted.forEach(
                    block -> {
                      ObservedDistribution own = Objects.requireNonNull(block.observed());
                      blocks.put(
                          block.block(),
                          own.with(
                              Arrays.stream(own.probabilities())
                                  .map(p -> p < Tolerance.LAST_DIGIT ? 0 : p)
                                  .toArray(),
                              own.exact()));
                    }));
    return study.observed().withBlocks(study.model().graph(), blocks);
  }

  /** The multiples of the links that the least value of a form has in its Lagrangian. */
  double[] multipliers(CutPool.Point point, LinearForm form) {
    if (!isLinked()) {
      return new double[0];
    }
    Program program = solver.builder(distribution(point, 1, false)).extreme(form, false);
    return multipliers(program, Solver.solve(missingLinks(program, MISSED_LINK)).orFail());
  }

  /** Those that show that the links cannot all be met at a point; none if they can. */
  Optional<double[]> brokenLinks(CutPool.Point point) {
    Program program =
        solver.builder(distribution(point, 1, false)).extreme(LinearForm.constant(0), false);
    Solution solution = Solver.solve(missingLinks(program, 1)).orFail();
    return solution.cost() > Tolerance.WORKING
        ? Optional.of(multipliers(program, solution))
        : Optional.empty();
  }

  private Program missingLinks(Program program, double price) {
    return Misses.in(
        program,
        IntStream.range(0, programs.linkCount()).map(link -> programs.rowOf(link, program)),
        price);
  }

  private double[] multipliers(Program program, Solution solution) {
    return IntStream.range(0, programs.linkCount())
        .map(link -> programs.rowOf(link, program))
        .mapToDouble(
            row -> {
              Row link = program.rows().get(row);
              double price =
                  Math.abs(solution.prices()[row]) < Tolerance.FEASIBILITY * program.unit()
                      ? 0
                      : -solution.prices()[row];
              return (link.isEquality() ? price : Math.max(0, price))
                  * program.scale()
                  / link.divisor();
            })
        .toArray();
  }
}
