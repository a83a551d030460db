package bracket.runtime.exact;

import bracket.compiler.model.Graph;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.runtime.polyhedra.Direction;
import bracket.runtime.polyhedra.Hull;
import bracket.runtime.polyhedra.WorkBudget;
import bracket.runtime.results.Affine;
import bracket.runtime.results.Derivation;
import bracket.runtime.work.Workers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;

/** Reads one scenario's implications and bounds off the facets of their {@link Lifting}s. */
final class ClosedForms {
  private static final Comparator<Affine> SHORT_FIRST = Comparator.comparingInt(Affine::cellsUsed);

  private final Graph graph;
  private final int cells;
  private final boolean hasMinimum;
  private final int firstValue;
  private final int mostColumns;
  private final Simplifier simplifier;
  private final Derivation.Implications implications;
  private final Map<BigInteger, String> wholeNumbers = new ConcurrentHashMap<>();

  ClosedForms(ExactProblem model, int mostColumns, WorkBudget budget) {
    graph = model.graph();
    cells = graph.allCells();
    hasMinimum = model.hasMinimum();
    this.mostColumns = mostColumns;
    Lifting lifting = new Lifting(model, mostColumns);
    firstValue = lifting.firstValue();
    Hull hull = lifting.hull(budget);
    simplifier =
        new Simplifier(
            graph, hull.equalities().stream().map(e -> e.part(0, 1 + cells)).toList(), budget);
    List<Affine> inequalities =
        hull.inequalities().stream()
            .filter(facet -> !hasMinimum || facet.sign(1 + cells) == 0)
            .map(facet -> simplifier.simplest(facet.part(0, 1 + cells), budget))
            .sorted(Comparator.reverseOrder())
            .map(this::relation)
            .filter(form -> form.cellsUsed() > 0)
            .sorted(Comparator.comparing(Affine::isOneCell).thenComparing(SHORT_FIRST))
            .toList();
    implications =
        new Derivation.Implications(
            Derivation.Outcome.OK,
            null,
            inequalities,
            simplifier.equalities().stream()
                .filter(
                    form ->
                        IntStream.range(0, cells)
                            .allMatch(cell -> form.sign(1 + cell) == 0 || graph.isPossible(cell)))
                .map(this::relation)
                .toList(),
            hasMinimum ? solved(hull.inequalities(), 1 + cells, 1, 1, budget) : List.of());
  }

  Derivation.Implications implications() {
    return implications;
  }

  /** Each end may take all that is left of the budget, which is charged for the costlier. */
  Derivation.Bound bound(
      Question.Bound<Target> bound, ExactProblem problem, WorkBudget budget, Workers workers) {
    Lifting lifting = new Lifting(problem, mostColumns);
    ExactProblem.Goal goal = problem.goal();
    ExactMean numerator = goal.numerator();
    List<Affine> offset = new ArrayList<>();
    for (int arm = 0; numerator.dependsOnArm() && arm < graph.arms(); arm++) {
      int at = arm;
      offset.add(
          identified(
                  lifting, type -> numerator.in(at, type).subtract(numerator.in(0, type)), budget)
              .orElseThrow(ClosedForms::needsArmShares));
    }
    List<Affine> denominator = new ArrayList<>();
    for (int arm = 0; goal.isRatio() && arm < goal.denominator().byArm().size(); arm++) {
      int at = arm;
      identified(lifting, type -> goal.denominator().in(at, type), budget)
          .ifPresent(denominator::add);
    }
    boolean twoSteps = goal.isRatio() && denominator.size() < goal.denominator().byArm().size();
    if (twoSteps && (numerator.dependsOnArm() || goal.denominator().dependsOnArm())) {
      throw needsArmShares();
    }
    BigFraction divisor = BigFraction.ONE;
    if (!denominator.isEmpty() && denominator.stream().allMatch(ClosedForms::isZero)) {
      throw new InexactException(
          "its denominator is zero in every population that the assumptions allow");
    } else if (offset.isEmpty() && denominator.size() == 1 && denominator.get(0).cellsUsed() == 0) {
      divisor = Fractions.parse(denominator.remove(0).constant());
    }
    List<End> ends = ends(lifting, goal, divisor, twoSteps, budget, workers);
    return new Derivation.Bound(
        bound.name(),
        bound.wording().formula(),
        Derivation.Outcome.OK,
        null,
        new Derivation.Terms(ends.get(0).terms(), ends.get(1).terms()),
        offset.stream().allMatch(ClosedForms::isZero) ? List.of() : offset,
        denominator,
        twoSteps ? new Derivation.Terms(ends.get(0).share(), ends.get(1).share()) : null);
  }

  /** One end's terms, those of the same end of the denominator, and the steps that they took. */
  private record End(List<Affine> terms, List<Affine> share, long steps) {}

  private List<End> ends(
      Lifting lifting,
      ExactProblem.Goal goal,
      BigFraction divisor,
      boolean twoSteps,
      WorkBudget budget,
      Workers workers) {
    long allowed = budget.left();
    IntFunction<End> end =
        side -> {
          int sign = side == 0 ? 1 : -1;
          BigFraction factor = divisor.reciprocal().multiply(sign);
          WorkBudget own = new WorkBudget(allowed);
          List<Function<int[], BigFraction>> values = new ArrayList<>();
          if (twoSteps) {
            values.add(type -> goal.denominator().in(0, type));
          }
          values.add(type -> goal.numerator().in(0, type).multiply(factor));
          try {
            List<Direction> facets = lifting.epigraph(values, own).inequalities();
            int cost = firstValue + values.size() - 1;
            List<Direction> upright = facets.stream().filter(f -> f.sign(cost) == 0).toList();
            return new End(
                solved(facets, cost, 1, sign, own),
                twoSteps ? solved(upright, firstValue, sign, 1, own) : List.of(),
                allowed - own.left());
          } catch (WorkBudget.Spent spent) {
            return new End(List.of(), List.of(), allowed + 1);
          }
        };
    List<End> ends = workers.map("", 2, end);
    budget.spend(Math.max(ends.get(0).steps(), ends.get(1).steps()));
    return ends;
  }

  private static InexactException needsArmShares() {
    return new InexactException("it uses realised values, and is not linear in the arms' shares");
  }

  private static boolean isZero(Affine form) {
    return form.cellsUsed() == 0 && form.constant().equals("0");
  }

  /**
   * The mean of a value as an affine function of the cell probabilities, if it is point identified.
   */
  private Optional<Affine> identified(
      Lifting lifting, Function<int[], BigFraction> value, WorkBudget budget) {
    return lifting.equalities(List.of(value), budget).stream()
        .filter(equality -> equality.sign(firstValue) != 0)
        .findFirst()
        .map(e -> solved(List.of(e), firstValue, e.sign(firstValue), 1, budget).get(0));
  }

  /** Solves for one coordinate each form that has it with some sign, and multiplies by a factor. */
  private List<Affine> solved(
      List<Direction> forms, int place, int sign, int factor, WorkBudget budget) {
    return forms.stream()
        .filter(form -> form.sign(place) == sign)
        .map(form -> simplifier.simplest(form.part(0, place + 1), budget))
        .sorted()
        .map(form -> affine(form, place, form.get(place).multiply(BigInteger.valueOf(-factor))))
        .sorted(SHORT_FIRST)
        .toList();
  }

  /** A form that matters only up to a factor, with coprime whole coefficients. */
  private Affine relation(Direction form) {
    BigInteger divisor = BigInteger.ZERO;
    for (int place = 1; place <= cells; place++) {
      divisor = divisor.gcd(form.get(place));
    }
    return affine(form, 1 + cells, divisor.max(BigInteger.ONE));
  }

  private Affine affine(Direction form, int size, BigInteger divisor) {
    String[] texts = new String[size];
    for (int place = 0; place < size; place++) {
      BigInteger entry = divisor.signum() < 0 ? form.get(place).negate() : form.get(place);
      texts[place] =
          entry.signum() == 0 || divisor.abs().bitLength() == 1
              ? wholeNumbers.computeIfAbsent(entry, BigInteger::toString)
              : Fractions.text(new BigFraction(entry, divisor.abs()));
    }
    return new Affine(
        texts[0],
        List.of(Arrays.copyOfRange(texts, 1, 1 + cells)),
        size > firstValue && form.sign(firstValue) != 0 ? texts[firstValue] : null,
        hasMinimum && size > 1 + cells && form.sign(1 + cells) != 0 ? texts[1 + cells] : null);
  }
}
