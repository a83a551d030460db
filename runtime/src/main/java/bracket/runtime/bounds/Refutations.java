package bracket.runtime.bounds;

import bracket.compiler.check.types.MinimalConflict;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Blocks;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.Cases;
import bracket.compiler.program.IdentifiedShares;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.Program;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.ModelTooLargeException;
import bracket.grammar.source.Suggestions;
import bracket.runtime.lp.Solution;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Explains why no population fits some assumptions and the data. */
final class Refutations {
  private static final int SUBSETS = 60;
  private static final int TERMS_SHOWN = 8;
  private static final int CELLS_SHOWN = 5;
  private static final int LONGEST = 300;

  private final ProgramCache programs;
  private final ObservedDistribution observed;
  private final Graph graph;

  Refutations(ProgramCache programs, ObservedDistribution observed) {
    this.programs = programs;
    this.observed = observed;
    graph = programs.graph();
  }

  Fits.Refutation explain(List<Assumption> assumptions) {
    List<Assumption> blamed =
        MinimalConflict.smallest(
            assumptions,
            some -> areLinear(some) && !ResolvedAssumptions.fits(programs, some, observed),
            SUBSETS);
    List<String> names = blamed.stream().map(Assumption::name).toList();
    String blame =
        names.isEmpty()
            ? "No assumption is to blame: the "
                + (graph.observation().samples().size() > 1
                    ? "samples disagree with each other, or"
                    : "data")
                + " contradict the variables' own exclusions or randomization."
            : "To blame: " + Suggestions.quoted(names) + (names.size() > 1 ? " together." : ".");
    List<Fits.Relaxation> repairs = repairs(assumptions, names);

    if (graph.hasCovariates()) {
      return inBlocks(blamed, repairs, blame + smallest(repairs));
    } else if (!blamed.stream().allMatch(a -> a.claim().isPlain())) {
      return new Fits.Refutation(
          "",
          0,
          0,
          names,
          repairs,
          0,
          (Cases.hasChoices(blamed)
                  ? "None of the alternatives fits the data. "
                  : "The data contradict what is assumed of the means. ")
              + blame
              + smallest(repairs));
    }
    AdmissibleTypes admissible = programs.admissible(blamed, List.of());
    if (admissible.usesExactValues()) {
      return new Fits.Refutation(
          "",
          0,
          0,
          names,
          repairs,
          0,
          Assumption.orderValues(blamed)
              ? "The observed values of the real outcome cannot be put in the order that is"
                  + " assumed. "
                  + blame
                  + smallest(repairs)
              : "The observed means of the real outcome contradict the assumptions. " + blame);
    }
    return byInequality(assumptions, blamed, repairs, blame);
  }

  /** One assumption may be what identifies the shares in another's means. */
  private boolean areLinear(List<Assumption> assumptions) {
    IdentifiedShares shares =
        new IdentifiedShares(graph, new IdentifiedShares.Weights(), assumptions, observed);
    return assumptions.stream()
        .flatMap(a -> a.claim().means().stream())
        .allMatch(mean -> mean.fit() != null || shares.identifies(mean.condition()));
  }

  private Fits.Refutation byInequality(
      List<Assumption> assumptions,
      List<Assumption> blamed,
      List<Fits.Relaxation> repairs,
      String blame) {
    List<String> names = blamed.stream().map(Assumption::name).toList();
    Program program =
        programs
            .admissible(blamed, List.of())
            .builder(blamed, observed)
            .largestFit(observed.probabilities().length < Program.DENSE_ROWS - 100);
    Solution solution = programs.solve(program).orFail();
    Inequality broken = inequality(program, solution);
    if (Arrays.stream(broken.weights).allMatch(weight -> weight == 0)) {
      return new Fits.Refutation(
          "",
          0,
          0,
          names,
          repairs,
          1,
          "The assumptions cannot hold with these shares of the arms, whatever happens within them."
              + " "
              + blame
              + smallest(repairs));
    }
    double left =
        IntStream.range(0, broken.weights.length)
            .mapToDouble(cell -> broken.weights[cell] * observed.probabilities()[cell])
            .sum();
    double outside =
        Cases.hasChoices(assumptions) || Assumption.orderValues(assumptions)
            ? 0
            : Tolerance.tidy(
                1
                    - programs.value(
                        programs
                            .admissible(assumptions, List.of())
                            .builder(assumptions, observed)
                            .largestFit(false)));
    String explanation =
        "The model implies "
            + text(broken, TERMS_SHOWN)
            + ", but the left side is "
            + Numbers.brief(left)
            + ", too high by "
            + Numbers.brief(left - broken.bound)
            + ". "
            + blame
            + (repairs.isEmpty() && outside > 0 && graph.observation().samples().size() == 1
                ? " At least "
                    + Numbers.percent(outside)
                    + " of the population must lie outside the model."
                : smallest(repairs));
    return new Fits.Refutation(
        text(broken, Integer.MAX_VALUE),
        Tolerance.tidy(left),
        Tolerance.tidy(left - broken.bound),
        names,
        repairs,
        outside,
        explanation);
  }

  /** Names the covariate cells that do not fit by themselves, and explains the first. */
  private Fits.Refutation inBlocks(
      List<Assumption> blamed, List<Fits.Relaxation> repairs, String ending) {
    Blocks blocks = graph.blocks();
    List<String> failing = new ArrayList<>();
    Fits.Refutation first = null;
    int occupied = 0;
    for (int block = 0; block < blocks.count(); block++) {
      if (observed.share(graph, block) == 0) {
        continue;
      }
      occupied++;
      ObservedDistribution own = observed.within(graph, block);
      List<Assumption> within = within(blamed, block);
      ProgramCache cache =
          within.stream()
                  .flatMap(a -> a.claim().parts())
                  .flatMap(part -> part.quantities().stream())
                  .anyMatch(Quantity::dependsOnArm)
              ? new ProgramCache(graph.withinBlock(), own)
              : programs.withinBlock();
      if (!ResolvedAssumptions.fits(cache, within, own)) {
        failing.add(blocks.name(block));
        first = first == null ? new Refutations(cache, own).explain(within) : first;
      }
    }
    List<String> names = blamed.stream().map(Assumption::name).toList();
    if (first == null) {
      return new Fits.Refutation(
          "",
          0,
          0,
          names,
          repairs,
          0,
          "Each covariate cell fits by itself, but they do not fit together. " + ending);
    }
    String inequality =
        first.inequality().isEmpty() ? "" : first.inequality() + ", given " + failing.get(0);
    return new Fits.Refutation(
        inequality,
        first.observed(),
        first.excess(),
        names,
        repairs,
        0,
        failing.size()
            + " of "
            + occupied
            + " covariate cells "
            + (failing.size() == 1 ? "does" : "do")
            + " not fit ("
            + String.join("; ", failing.subList(0, Math.min(CELLS_SHOWN, failing.size())))
            + (failing.size() > CELLS_SHOWN ? "; and others" : "")
            + "). "
            + (inequality.isEmpty() || inequality.length() > LONGEST
                ? ""
                : "The model implies "
                    + inequality
                    + ", but the left side is "
                    + Numbers.brief(first.observed())
                    + ". ")
            + ending);
  }

  /** What some assumptions say of one block, whatever holds in the others. */
  private List<Assumption> within(List<Assumption> assumptions, int block) {
    Blocks blocks = graph.blocks();
    Predicate<BitSet> isOwn = span -> span.cardinality() == 1 && span.get(block);
    return assumptions.stream()
        .filter(a -> a.hold() == Assumption.Hold.STRICT)
        .map(
            a ->
                a.withClaim(
                    new Claim(
                            a.claim().condition(),
                            a.claim().constraints().stream()
                                .filter(c -> isOwn.test(blocks.span(c.quantities())))
                                .toList(),
                            a.claim().choices().stream()
                                .filter(choice -> isOwn.test(blocks.span(choice)))
                                .toList(),
                            List.of())
                        .map(quantity -> blocks.within(quantity, block))))
        .toList();
  }

  private static String smallest(List<Fits.Relaxation> repairs) {
    return repairs.isEmpty()
        ? ""
        : repairs.stream()
            .map(r -> Suggestions.quoted(r.assumptions()) + " by " + roundedUp(r.share()))
            .collect(Collectors.joining(", or ", " The smallest relaxation that fits is of ", "."));
  }

  /** Rounded up, so that the number shown does fit when it is typed into the plan. */
  private static String roundedUp(double share) {
    return BigDecimal.valueOf(share)
        .round(new MathContext(4, RoundingMode.CEILING))
        .stripTrailingZeros()
        .toPlainString();
  }

  private List<Fits.Relaxation> repairs(List<Assumption> assumptions, List<String> blamed) {
    List<String> relaxable =
        assumptions.stream()
            .filter(p -> p.claim().isSure())
            .map(Assumption::name)
            .filter(
                name ->
                    areLinear(Assumption.change(assumptions, List.of(name), Assumption::toMinimum)))
            .toList();
    List<Fits.Relaxation> repairs = new ArrayList<>();
    Consumer<List<String>> attempt =
        names -> {
          try {
            ResolvedAssumptions.leastShare(
                    programs,
                    Assumption.change(assumptions, names, Assumption::toMinimum),
                    List.of(),
                    observed)
                .ifPresent(share -> repairs.add(new Fits.Relaxation(names, Tolerance.tidy(share))));
          } catch (ModelTooLargeException relaxedBeyondReach) {
            // The refutation stands without this repair.
          }
        };
    blamed.stream().filter(relaxable::contains).map(List::of).forEach(attempt);
    if (repairs.isEmpty()
        && !blamed.isEmpty()
        && relaxable.size() > 1
        && areLinear(Assumption.change(assumptions, relaxable, Assumption::toMinimum))) {
      attempt.accept(relaxable);
    }
    return repairs;
  }

  /** That {@code weights . p <= bound}. */
  private record Inequality(double[] weights, double bound) {}

  /**
   * The dual of the largest fit says {@code prices . p <= -1} of every distribution that the model
   * allows. Each arm sums to one, so its commonest weight can move to the right side.
   */
  private Inequality inequality(Program program, Solution solution) {
    double[] weights = new double[graph.allCells()];
    // An empty cell without a row bars its types, as a price of -1 does.
    Arrays.fill(weights, -1);
    for (int row = 0; row < program.rows().size(); row++) {
      if (program.rows().get(row).cell() >= 0) {
        weights[program.rows().get(row).cell()] = Tolerance.tidy(solution.prices()[row], 1000);
      }
    }
    double bound = -1;
    for (int first = 0; first < weights.length; first += graph.cells()) {
      Map<Double, Long> counts =
          Arrays.stream(weights, first, first + graph.cells())
              .boxed()
              .collect(Collectors.groupingBy(w -> w, TreeMap::new, Collectors.counting()));
      double commonest = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
      for (int cell = first; cell < first + graph.cells(); cell++) {
        weights[cell] = Tolerance.tidy(weights[cell] - commonest, 1000);
      }
      bound -= commonest;
    }
    double largest =
        Math.max(Tolerance.SHARE, Arrays.stream(weights).map(Math::abs).max().orElseThrow());
    return new Inequality(
        Arrays.stream(weights).map(w -> w / largest).toArray(),
        Tolerance.tidy(bound / largest, 1000));
  }

  private String text(Inequality inequality, int most) {
    return CellSums.text(graph, inequality.weights, most)
        + " <= "
        + CellSums.digits(inequality.bound);
  }
}
