package bracket.runtime.tighten;

import bracket.compiler.program.LinearForm;
import bracket.compiler.program.Requirement;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Scores every unit with verified prices, so that the scores' mean bounds {@code N - t D} from
 * below (Ji, Lei and Spector 2023). The prices are chosen by predictions from other folds; a poor
 * choice costs width, never validity.
 */
final class DualProgram {
  /** The most rows that assumptions may add. */
  private static final int MOST_LINKS = 60;

  private static final int REPRESENTATIVES = 40;

  private final Assignment assignment;
  private final Predictions predictions;
  private final List<Subpopulation> parts;
  private final List<Requirement> links;

  /** The numerator, the denominator and the links. */
  private final List<LinearForm> forms;

  private final Map<List<Object>, PriceSolver> solvers = new HashMap<>();
  private final double[] overall;

  /** One way to price the units. */
  record Candidate(List<UnitGroup> groups, Multipliers multipliers) {}

  DualProgram(
      Assignment assignment,
      Predictions predictions,
      List<Subpopulation> parts,
      List<Requirement> links,
      List<LinearForm> forms) {
    if (links.size() > MOST_LINKS) {
      throw new ModelTooLargeException(
          "the assumptions make over " + MOST_LINKS + " restrictions on shares or means");
    }
    this.assignment = assignment;
    this.predictions = predictions;
    this.parts = parts;
    this.links = links;
    this.forms = forms;
    overall = UnitGroup.mean(predictions.wholes());
  }

  private PriceSolver solver(Subpopulation part) {
    return solvers.computeIfAbsent(
        List.of(part.types(), part.open()),
        first ->
            new PriceSolver(part.types(), part.open(), predictions.nodes(), overall, assignment));
  }

  private static Map<Integer, List<UnitGroup>> byBlock(List<UnitGroup> groups) {
    return groups.stream().collect(Collectors.groupingBy(UnitGroup::block));
  }

  /**
   * The groups' predictions, moved into the model of some other parts; nothing if they are there
   * already.
   */
  Optional<List<UnitGroup>> movedInto(List<Subpopulation> strict) {
    Map<Integer, List<UnitGroup>> blocks = byBlock(predictions.groups());
    List<UnitGroup> moved = new ArrayList<>();
    for (Subpopulation part : strict) {
      List<UnitGroup> own = Objects.requireNonNull(blocks.get(part.block()));
      PriceSolver solver = solver(part);
      UnitGroup.spread(own, PricePool.programs(solver, 0.5 / blocks.size()))
          .forEach(group -> solver.solve(LinearForm.constant(0), group.chances()));
      own.forEach(group -> moved.add(group.with(solver.allowed(group.chances()))));
    }
    return Optional.of(moved)
        .filter(all -> strict.stream().anyMatch(part -> solver(part).hasInequalities()));
  }

  /**
   * With multipliers that suit some groups. An identified denominator needs no search for the
   * ratio.
   */
  Candidate candidate(List<UnitGroup> groups, double start, boolean isIdentified) {
    if (links.isEmpty() && isIdentified) {
      return new Candidate(groups, new Multipliers(start, new double[0], 1, false));
    }
    Map<Integer, List<UnitGroup>> blocks = byBlock(groups);
    double total = groups.stream().mapToDouble(UnitGroup::mass).sum();
    List<Multipliers.Representative> representatives = new ArrayList<>();
    double[] sizes = new double[forms.size()];
    for (Subpopulation part : parts) {
      List<UnitGroup> own = Objects.requireNonNull(blocks.get(part.block()));
      double share = own.stream().mapToDouble(UnitGroup::mass).sum() / total;
      int most = Math.min(REPRESENTATIVES, PricePool.programs(solver(part), 0.5));
      List<UnitGroup> some = UnitGroup.spread(own, Math.max(1, (int) (most * share)));
      double drawn = some.stream().mapToDouble(UnitGroup::mass).sum();
      List<LinearForm> restricted = forms.stream().map(part::restricted).toList();
      for (UnitGroup group : some) {
        int[] rows = predictions.folds().get(group.fold()).fold().rows();
        double chance =
            Arrays.stream(group.units())
                .mapToDouble(unit -> part.chance(assignment, rows[unit]))
                .average()
                .orElseThrow();
        representatives.add(
            new Multipliers.Representative(
                solver(part), group.chances(), share * chance * group.mass() / drawn, restricted));
      }
      Arrays.setAll(sizes, i -> Math.max(sizes[i], part.types().variation(restricted.get(i))));
    }
    Arrays.setAll(sizes, i -> sizes[i] > 0 ? sizes[i] : 1);
    return new Candidate(groups, Multipliers.search(representatives, links, sizes, start));
  }

  /** Each fold's scores, at a value of the ratio. */
  List<UnitScores> scores(Candidate candidate, double ratio) {
    Map<Integer, List<UnitGroup>> blocks = byBlock(candidate.groups);
    Map<List<Object>, List<Subpopulation>> alike = new LinkedHashMap<>();
    LinearForm cost = candidate.multipliers.cost(forms, ratio);
    parts.forEach(
        part ->
            alike
                .computeIfAbsent(
                    List.of(solver(part), part.restricted(cost)), first -> new ArrayList<>())
                .add(part));
    List<UnitScores> scores =
        predictions.folds().stream()
            .map(fold -> UnitScores.zero(fold.size(), predictions.nodes().cells()))
            .toList();
    for (List<Subpopulation> some : alike.values()) {
      List<UnitGroup> groups =
          some.stream()
              .flatMap(part -> Objects.requireNonNull(blocks.get(part.block())).stream())
              .toList();
      PricePool pool =
          new PricePool(
              solver(some.get(0)),
              predictions.nodes(),
              some.get(0).restricted(cost),
              groups,
              Math.min(1, (double) groups.size() / candidate.groups.size()),
              assignment);
      for (Subpopulation part : some) {
        for (UnitGroup group : Objects.requireNonNull(blocks.get(part.block()))) {
          score(part, group, pool.best(group.chances()), scores.get(group.fold()));
        }
      }
    }
    return scores;
  }

  /**
   * For the units of one arm, the prediction counts where a unit is in it, and the residual by its
   * chance of being so.
   */
  private void score(Subpopulation part, UnitGroup group, Price price, UnitScores scores) {
    Sample sample = assignment.sample();
    FoldPrediction fold = predictions.folds().get(group.fold());
    ValueNodes nodes = predictions.nodes();
    double mass = 0;
    for (int unit : group.units()) {
      int row = fold.fold().rows()[unit];
      int own = sample.arm(row);
      double predicted = price.constant();
      double residual =
          price
              .byCell()
              .get(sample.graph().cellWithinBlock(sample.cells()[row]))
              .applyAsDouble(sample.outcomes()[row]);
      for (int arm = 0; arm < nodes.arms(); arm++) {
        double mean = fold.mean(price.atNodes(), unit, arm);
        predicted += mean;
        residual -= arm == own ? mean : 0;
      }
      double chance = part.chance(assignment, row);
      scores.predicted()[unit] +=
          part.arm() == Subpopulation.EVERY_ARM || part.arm() == own ? predicted : 0;
      scores.residuals()[unit] += chance * residual;
      mass += chance * fold.fold().units()[unit] * sample.weights()[row];
    }
    int perArm = nodes.cells() / nodes.arms();
    for (int arm = 0; arm < nodes.arms(); arm++) {
      double mean = price.mean(nodes, group.chances(), arm);
      for (int cell = arm * perArm; cell < (arm + 1) * perArm; cell++) {
        double middle = price.atNodes()[(nodes.first(cell) + nodes.first(cell + 1)) / 2];
        scores.deviations()[cell] += part.open().get(cell) ? mass * (middle - mean) : 0;
      }
    }
  }
}
