package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Cases;
import bracket.compiler.program.CellRows;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.Partition;
import bracket.compiler.program.Program;
import bracket.compiler.program.SegmentPrograms;
import bracket.compiler.program.StratifiedTypes;
import bracket.runtime.lp.Refinement;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Alternatives;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds which alternatives some population that fits the data takes. */
final class FittingAlternatives {
  /** With more choices than this, each is judged against the linking rows one at a time. */
  private static final int TRIED_IN_FULL = 24;

  private final Study study;

  private FittingAlternatives(Study study) {
    this.study = study;
  }

  static Alternatives of(Study study, List<Assumption> assumptions, Target target) {
    return new FittingAlternatives(study).find(assumptions, target);
  }

  private Alternatives find(List<Assumption> assumptions, Target target) {
    List<Cases.Case> cases = Cases.of(study.model().graph(), assumptions, target.means());
    Map<Cases.Taken, List<Ends>> settled = new HashMap<>();
    Set<Cases.Taken> fitting = new HashSet<>();
    for (Cases.Case own : cases) {
      boolean fits = study.resolved(own.assumptions()).fits();
      if (fits) {
        fitting.addAll(own.taken());
        own.taken()
            .forEach(
                taken ->
                    settled
                        .computeIfAbsent(taken, first -> new ArrayList<>())
                        .add(study.ends(own.assumptions(), target)));
      }
      if (Cases.hasChoices(own.assumptions()) && (fits || cases.size() == 1)) {
        fitting.addAll(withinSegments(own.assumptions(), fits));
      }
    }
    List<Alternatives.Alternative> all = new ArrayList<>();
    for (Assumption assumption : assumptions) {
      for (Claim.Choice choice : assumption.claim().choices()) {
        for (Claim.Alternative alternative : choice.alternatives()) {
          Cases.Taken taken = new Cases.Taken(assumption.name(), choice, alternative);
          Optional<Ends> ends =
              Optional.ofNullable(settled.get(taken)).map(Ends::hull).filter(Ends::exist);
          all.add(
              new Alternatives.Alternative(
                  assumption.name(),
                  choice.where().isEmpty() ? null : choice.where(),
                  alternative.words(),
                  fitting.contains(taken),
                  ends.map(e -> e.lower().value()).orElse(null),
                  ends.map(e -> e.upper().value()).orElse(null)));
        }
      }
    }
    return new Alternatives(all);
  }

  /** A segment without units fits every alternative. */
  private List<Cases.Taken> withinSegments(List<Assumption> assumptions, boolean wholeFits) {
    StratifiedTypes types = (StratifiedTypes) study.programs().admissible(assumptions, List.of());
    SegmentPrograms programs = types.segments(assumptions, study.observed());
    List<Partition.Segment> segments = types.partition().segments();
    boolean isLinked = wholeFits && programs.linkCount() > 0;
    boolean inFull =
        isLinked
            && programs.linkCount() > 1
            && assumptions.stream().mapToInt(a -> a.claim().choices().size()).sum()
                <= TRIED_IN_FULL;
    List<double[][]> leasts =
        IntStream.range(
                isLinked && !inFull ? 0 : -1, isLinked && !inFull ? programs.linkCount() : 0)
            .mapToObj(link -> leasts(programs, segments, link))
            .toList();
    double[] totals =
        leasts.stream()
            .mapToDouble(
                bySegment ->
                    Arrays.stream(bySegment)
                        .mapToDouble(FittingAlternatives::least)
                        .filter(Double::isFinite)
                        .sum())
            .toArray();
    List<Cases.Taken> fitting = new ArrayList<>();
    for (int segment = 0; segment < segments.size(); segment++) {
      for (int variant = 0; variant < segments.get(segment).variants().size(); variant++) {
        List<Cases.Taken> taken = segments.get(segment).variants().get(variant);
        boolean fits = !taken.isEmpty();
        for (int link = 0; link < totals.length; link++) {
          double[] own = leasts.get(link)[segment];
          fits &= totals[link] + own[variant] - least(own) <= Tolerance.FEASIBILITY;
        }
        if (fits && (!inFull || study.resolved(taking(assumptions, taken)).fits())) {
          fitting.addAll(taken);
        }
      }
    }
    return fitting;
  }

  private static double least(double[] values) {
    return Arrays.stream(values).min().orElseThrow();
  }

  /**
   * By segment and variant, the least that its units add to a linking row, or to none if that is
   * -1. It is infinite where the variant does not fit them.
   */
  private double[][] leasts(SegmentPrograms programs, List<Partition.Segment> segments, int link) {
    double[] multipliers = link < 0 ? new double[0] : Vectors.unit(programs.linkCount(), link);
    double[][] leasts = new double[segments.size()][];
    for (int next = 0; next < leasts.length; next++) {
      int segment = next;
      List<SegmentPrograms.Block> blocks = programs.blocks(segment, study.observed());
      double mass =
          blocks.stream()
              .mapToDouble(block -> study.observed().share(study.model().graph(), block.block()))
              .sum();
      leasts[segment] = new double[segments.get(segment).variants().size()];
      for (int variant = 0; variant < leasts[segment].length && mass > 0; variant++) {
        int own = variant;
        Refinement<Program> solved =
            Refinement.of(
                thresholds ->
                    programs
                        .single(
                            segment,
                            own,
                            thresholds.on(blocks),
                            CellRows.EXACTLY,
                            LinearForm.constant(0),
                            multipliers)
                        .program(),
                program -> program,
                Solver::quickly,
                Refinement.Effort.FULL);
        leasts[segment][variant] = mass * solved.program().scale() * solved.solution().cost();
      }
    }
    return leasts;
  }

  private static List<Assumption> taking(List<Assumption> assumptions, List<Cases.Taken> taken) {
    List<Assumption> settled = assumptions;
    for (Cases.Taken one : taken) {
      settled =
          Assumption.change(
              settled,
              List.of(one.assumption()),
              a -> a.withClaim(a.claim().choosing(one.choice(), one.alternative())));
    }
    return settled;
  }
}
