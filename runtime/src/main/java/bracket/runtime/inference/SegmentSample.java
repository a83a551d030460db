package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.CellRows;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.OrderCheck;
import bracket.compiler.program.Part;
import bracket.compiler.program.SegmentPrograms;
import bracket.runtime.lp.Accuracy;
import bracket.runtime.lp.Refinement;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.GroupedRows;
import bracket.runtime.sample.StratifiedMeans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The sample of one segment of a model with covariates, and the cuts that its programs give at
 * reweightings of it. The blocks' shares, and the arms' within them, stay as they are.
 */
final class SegmentSample {
  private final SegmentPrograms programs;
  private final int number;
  private final List<StratifiedMeans.Block> blocks;
  private final List<Reweighting> reweightings;
  private final List<GroupedRows> groups;
  private final int[] offsets;
  private final double mass;
  private final Refinement.Effort effort;

  /** The scores of the cuts so far span these coordinates. */
  private final Subspace basis;

  SegmentSample(
      SegmentPrograms programs,
      int number,
      List<StratifiedMeans.Block> blocks,
      List<Reweighting> reweightings) {
    this.programs = programs;
    this.number = number;
    this.blocks = blocks;
    this.reweightings = reweightings;
    groups = blocks.stream().map(block -> new GroupedRows(block.means().sample(), true)).toList();
    offsets = new int[blocks.size() + 1];
    IntStream.range(0, blocks.size())
        .forEach(b -> offsets[b + 1] = offsets[b] + reweightings.get(b).size());
    mass = blocks.stream().mapToDouble(StratifiedMeans.Block::share).sum();
    effort =
        Refinement.Effort.forDraws(
            blocks.stream()
                .mapToDouble(block -> block.means().design().independent())
                .average()
                .orElseThrow());
    basis = new Subspace(offsets[blocks.size()], Tolerance.NEGLIGIBLE);
  }

  List<StratifiedMeans.Block> blocks() {
    return blocks;
  }

  Reweighting reweighting(int block) {
    return reweightings.get(block);
  }

  /** Its share of the population. */
  double mass() {
    return mass;
  }

  int dimension() {
    return basis.dimension();
  }

  /** A move of one block's draws and phantoms. */
  double[] move(double[] z, int block) {
    return Arrays.copyOfRange(
        Vectors.combine(basis.basis(), z, offsets[blocks.size()]),
        offsets[block],
        offsets[block + 1]);
  }

  /** The degrees of freedom of the variance along a move. */
  double df(double[] z) {
    double df =
        IntStream.range(0, blocks.size())
            .mapToDouble(b -> reweighting(b).df(move(z, b)))
            .filter(Double::isFinite)
            .sum();
    return df == 0 ? Double.POSITIVE_INFINITY : df;
  }

  /** The blocks' distributions after a move; {@code isExact} keeps every row's own outcome. */
  List<SegmentPrograms.Block> moved(double[] z, boolean isExact) {
    List<SegmentPrograms.Block> moved = new ArrayList<>();
    for (int b = 0; b < blocks.size(); b++) {
      StratifiedMeans.Block block = blocks.get(b);
      moved.add(
          new SegmentPrograms.Block(
              block.number(),
              block.share() / mass,
              reweightings
                  .get(b)
                  .moved(
                      isExact ? new GroupedRows(block.means().sample(), false) : groups.get(b),
                      move(z, b),
                      block.armShares())));
    }
    return moved;
  }

  /** A cut for each cell that a move leaves below zero. */
  List<SegmentCut> negativeCells(double[] z) {
    List<SegmentCut> cuts = new ArrayList<>();
    for (int b = 0; b < blocks.size(); b++) {
      double[] probabilities = reweightings.get(b).probabilities(move(z, b));
      for (int cell = 0; cell < probabilities.length; cell++) {
        if (probabilities[cell] < -Tolerance.NEGLIGIBLE) {
          cuts.add(
              cut(
                  SegmentCut.Kind.CELL,
                  0,
                  Map.of(
                      b,
                      new SegmentCut.BlockPrices(
                          reweightings.get(b).ofCell(cell, -1), new double[0])),
                  0));
        }
      }
    }
    return cuts;
  }

  /**
   * The largest part of some distributions that a variant accounts for.
   *
   * @param blocks that part, rescaled; empty if it is next to nothing
   * @param cut what the distributions break, unless that part is all of them
   */
  record Fit(List<SegmentPrograms.Block> blocks, Optional<SegmentCut> cut) {}

  Fit fit(int variant, List<SegmentPrograms.Block> at) {
    Refinement<SegmentPrograms.Single> solved =
        Refinement.of(
            thresholds ->
                programs.single(
                    number,
                    variant,
                    thresholds.on(at),
                    CellRows.AT_MOST,
                    LinearForm.constant(-1),
                    new double[0]),
            own -> Misses.beyondCells(own.program()),
            Solver::quickly,
            effort);

    Optional<SegmentCut> broken =
        solved.solution().orFail().cost() > Tolerance.WORKING - 1
            ? Optional.of(cut(SegmentCut.Kind.MODEL, 1, solved.made(), solved.solution()))
            : Optional.empty();
    if (Misses.areUsed(solved.solution())) {
      List<SegmentPrograms.Block> pieces =
          at.stream()
              .map(
                  block ->
                      new SegmentPrograms.Block(
                          block.block(),
                          block.share(),
                          Objects.requireNonNull(block.observed()).inPieces()))
              .toList();
      solved =
          Refinement.of(
              thresholds ->
                  programs.single(
                      number,
                      variant,
                      thresholds.on(pieces),
                      CellRows.AT_MOST,
                      LinearForm.constant(-1),
                      new double[0]),
              SegmentPrograms.Single::program,
              Solver::quickly,
              effort);
    }
    Solution solution = solved.solution().orFail();
    double[] activity = solution.activity();
    List<SegmentPrograms.Block> fitted = new ArrayList<>();
    for (Part.Piece piece : solved.made().pieces()) {
      ObservedDistribution own = Objects.requireNonNull(at.get(fitted.size()).observed());
      double[] cells = new double[own.probabilities().length];
      for (int row = 0; row < piece.rows().length; row++) {
        if (piece.program().rows().get(row).cell() >= 0) {
          cells[piece.program().rows().get(row).cell()] = activity[piece.rows()[row]];
        }
      }
      double part = Arrays.stream(cells).sum() / own.armShares().length;
      if (part < Tolerance.CLEAR * at.get(fitted.size()).share()) {
        fitted.clear();
        break;
      }
      fitted.add(
          new SegmentPrograms.Block(
              piece.block(),
              part,
              GroupedRows.withTraces(
                  OrderCheck.fitted(solution.columns(), solution.amounts(), own),
                  Vectors.scaled(cells, 1 / part))));
    }
    return new Fit(fitted, broken);
  }

  /**
   * The cut from the least value of a form plus multiples of the links; none if the variant does
   * not fit.
   */
  Optional<SegmentCut> least(
      int variant, List<SegmentPrograms.Block> at, LinearForm form, double[] multipliers) {
    Refinement<SegmentPrograms.Single> solved =
        Refinement.of(
            thresholds ->
                programs.single(
                    number, variant, thresholds.on(at), CellRows.EXACTLY, form, multipliers),
            SegmentPrograms.Single::program,
            Solver::quickly,
            effort);
    return solved.solution().isFeasible()
        ? Optional.of(cut(SegmentCut.Kind.FORM, 0, solved.made(), solved.solution()))
        : Optional.empty();
  }

  /** For a form that has one value for everyone. */
  SegmentCut constant(double value) {
    return cut(SegmentCut.Kind.FORM, value, Map.of(), 0);
  }

  private SegmentCut cut(
      SegmentCut.Kind kind, double constant, SegmentPrograms.Single single, Solution solution) {
    double scale = single.program().scale();
    Map<Integer, SegmentCut.BlockPrices> priced = new TreeMap<>();
    for (Part.Piece piece : single.pieces()) {
      int b = priced.size();
      double[] slopes =
          programs.armSlopes(
              single, piece.block(), solution.columns(), solution.amounts(), solution.prices());
      priced.put(
          b,
          new SegmentCut.BlockPrices(
              reweightings.get(b).of(piece.program(), piece.prices(solution.prices()), scale),
              Vectors.scaled(slopes, mass / blocks.get(b).share())));
    }
    return cut(kind, constant, priced, Accuracy.of(single.program(), solution).error() / 10);
  }

  /** Prices that differ by less than their {@code error} have no variance. */
  private SegmentCut cut(
      SegmentCut.Kind kind,
      double constant,
      Map<Integer, SegmentCut.BlockPrices> priced,
      double error) {
    double[] scores = new double[offsets[blocks.size()]];
    double mean = mass * constant;
    double units = 0;
    for (Map.Entry<Integer, SegmentCut.BlockPrices> entry : priced.entrySet()) {
      StratifiedMeans.Block block = blocks.get(entry.getKey());
      Reweighting.Prices prices = entry.getValue().prices();
      System.arraycopy(
          Vectors.scaled(prices.scores(), block.share()),
          0,
          scores,
          offsets[entry.getKey()],
          prices.scores().length);
      mean += block.share() * prices.mean();
      units += block.means().sample().units();
    }
    double se = Vectors.norm(scores);
    boolean varies = se * Math.sqrt(units) > mass * error;
    if (varies) {
      basis.add(Vectors.scaled(scores, 1 / se));
    }
    return new SegmentCut(
        mean,
        varies ? Vectors.times(basis.basis(), scores) : new double[0],
        kind,
        List.of(new SegmentCut.Source(1, priced, constant)));
  }
}
