package bracket.runtime.exact;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Program;
import bracket.compiler.program.Row;
import bracket.compiler.types.Profile;
import bracket.runtime.lp.Solution;
import bracket.runtime.polyhedra.WorkBudget;
import bracket.runtime.results.ExactCertificate;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * Turns a floating-point optimum into an exact proof. The optimum says only which types are in use
 * and which rows bind; shares and prices are solved for afresh, and then checked like any proof.
 */
final class Prover {
  /** How near a row must be to its limit to count as binding. */
  private static final double BINDS = Tolerance.NEGLIGIBLE;

  private static final int ROUNDS = 40;
  private static final int SIMPLE_DENOMINATOR = 5_000;

  private final OptimalityClaim claim;
  private final ExactProblem problem;
  private final Frequencies data;
  private final int cells;
  private final WorkBudget budget;

  Prover(OptimalityClaim claim, WorkBudget budget) {
    this.claim = claim;
    this.budget = budget;
    problem = claim.problem();
    data = claim.data();
    cells = data.cells().length;
  }

  /** {@code worth} converts the dual price of a cell's row to the target's units. */
  ExactCertificate.Proof prove(Program program, Solution solution, double worth) {
    List<Row.Origin> restrictions =
        problem.restrictions().stream().map(ExactProblem.Restriction::origin).toList();
    if (!program.rows().stream()
        .map(Row::origin)
        .filter(Objects::nonNull)
        .collect(Collectors.toSet())
        .equals(Set.copyOf(restrictions))) {
      // The least relaxation is zero in floating point but not exactly, or the reverse.
      throw tooClose();
    }
    double[] activity = solution.activity();
    BitSet binding = new BitSet();
    BigFraction[] guesses = Fractions.zeros(cells + claim.restrictions());
    for (int i = 0; i < program.rows().size(); i++) {
      Row row = program.rows().get(i);
      if (row.cell() >= 0) {
        guesses[row.cell()] = simple(solution.prices()[i] * worth);
      } else if (row.origin() != null) {
        int restriction = restrictions.indexOf(row.origin());
        guesses[cells + restriction] = simple(solution.prices()[i] * (worth / row.divisor()));
        binding.set(restriction, Math.abs(activity[i]) <= BINDS);
      }
    }
    List<int[]> types = solution.types();
    BigFraction[] shares = shares(types, binding, solution.cost() > Tolerance.SHARE);
    BigFraction value =
        claim.kind() == OptimalityClaim.Kind.MINIMUM
            ? shares[types.size()]
            : claim.target(types, shares).orElseThrow(Prover::tooClose);
    List<int[]> used = new ArrayList<>();
    List<ExactCertificate.Type> population = new ArrayList<>();
    for (int j = 0; j < types.size(); j++) {
      if (Fractions.sign(shares[j]) != 0) {
        used.add(types.get(j));
        population.add(
            new ExactCertificate.Type(Fractions.text(shares[j]), problem.levels(types.get(j))));
      }
    }
    List<String> prices =
        Arrays.stream(prices(used, binding, value, guesses)).map(Fractions::text).toList();
    ExactCertificate.Proof proof =
        new ExactCertificate.Proof(
            Fractions.text(value),
            population,
            prices.subList(0, cells),
            prices.subList(cells, prices.size()));
    budget.spend(Fractions.cost(value) * used.size() * (problem.graph().arms() + 4));
    if (claim.fault(proof, budget).isPresent()) {
      throw tooClose();
    }
    return proof;
  }

  private static InexactException tooClose() {
    return new InexactException(
        "the data lie within rounding of an edge or a tie, and the solution found in floating"
            + " point does not hold exactly");
  }

  /** The types' shares, then the least relaxation. */
  private BigFraction[] shares(List<int[]> types, BitSet binding, boolean isPositive) {
    List<Elimination.Equation> equations = new ArrayList<>();
    for (BigFraction probability : data.cells()) {
      equations.add(new Elimination.Equation(new HashMap<>(), probability));
    }
    for (int j = 0; j < types.size(); j++) {
      for (int cell : problem.types().profile(types.get(j)).cells()) {
        equations.get(cell).coefficients().put(j, BigFraction.ONE);
      }
    }
    for (int i = binding.nextSetBit(0); i >= 0; i = binding.nextSetBit(i + 1)) {
      Map<Integer, BigFraction> row = new HashMap<>();
      for (int j = 0; j < types.size(); j++) {
        row.put(j, claim.excess(i, types.get(j)));
      }
      if (isPositive && isRelaxed(i)) {
        row.put(types.size(), BigFraction.MINUS_ONE);
      }
      equations.add(new Elimination.Equation(row, BigFraction.ZERO));
    }
    return Elimination.solve(equations, Fractions.zeros(types.size() + 1), budget)
        .orElseThrow(Prover::tooClose);
  }

  private boolean isRelaxed(int restriction) {
    return claim.kind() == OptimalityClaim.Kind.MINIMUM
        && problem.restrictions().get(restriction).isMinimum();
  }

  /**
   * Exact dual prices, by complementary slackness. A type whose reduced cost comes out negative is
   * taken to be a degenerate tie: it is set to zero and the equations are solved again.
   */
  private BigFraction[] prices(
      List<int[]> used, BitSet binding, BigFraction value, BigFraction[] guesses) {
    if (claim.kind() == OptimalityClaim.Kind.MINIMUM && Fractions.sign(value) == 0) {
      return Fractions.zeros(guesses.length);
    }
    List<Elimination.Equation> equations = new ArrayList<>();
    used.forEach(type -> equations.add(tie(problem.types().profile(type), value)));
    Map<Integer, BigFraction> relaxed = new HashMap<>();
    for (int i = 0; i < claim.restrictions(); i++) {
      if (!binding.get(i)) {
        equations.add(unpriced(i));
      } else if (isRelaxed(i)) {
        relaxed.put(cells + i, BigFraction.ONE);
      }
    }
    if (!relaxed.isEmpty()) {
      equations.add(new Elimination.Equation(relaxed, BigFraction.MINUS_ONE));
    }
    for (int round = 0; round < ROUNDS; round++) {
      BigFraction[] prices =
          Elimination.solve(equations, guesses, budget).orElseThrow(Prover::tooClose);
      int before = equations.size();
      claim
          .reducedCosts(value, prices)
          .violations(budget)
          .forEach(p -> equations.add(tie(p, value)));
      for (int i = 0; i < claim.restrictions(); i++) {
        if (!problem.restrictions().get(i).isEquality()
            && Fractions.sign(prices[cells + i]) == claim.sign()) {
          equations.add(unpriced(i));
        }
      }
      if (equations.size() == before) {
        return prices;
      }
    }
    throw new WorkBudget.Spent();
  }

  private Elimination.Equation unpriced(int restriction) {
    return new Elimination.Equation(Map.of(cells + restriction, BigFraction.ONE), BigFraction.ZERO);
  }

  /** The equation that sets a type's reduced cost to zero. */
  private Elimination.Equation tie(Profile profile, BigFraction value) {
    Map<Integer, BigFraction> row = new HashMap<>();
    for (int cell : profile.cells()) {
      row.put(cell, BigFraction.ONE);
    }
    for (int i = 0; i < claim.restrictions(); i++) {
      row.put(cells + i, claim.excess(i, profile.type()));
    }
    BigFraction cost = BigFraction.ZERO;
    for (ReducedCosts.Part part : claim.cost(value)) {
      cost = cost.add(part.weight().multiply(part.mean().of(profile.type(), data.armShares())));
    }
    return new Elimination.Equation(row, cost);
  }

  /** A short fraction near a price. Any guess is safe, since the proof is checked. */
  private static BigFraction simple(double price) {
    for (int denominator = 1; denominator <= SIMPLE_DENOMINATOR; denominator++) {
      double multiple = price * denominator;
      if (Math.abs(multiple - Math.rint(multiple)) <= Tolerance.WORKING * denominator) {
        return new BigFraction(
            new BigDecimal(Math.rint(multiple)).toBigInteger(), BigInteger.valueOf(denominator));
      }
    }
    return Fractions.written(price);
  }
}
