package bracket.runtime.bounds;

import bracket.compiler.program.Program;
import bracket.runtime.lp.Accuracy;
import bracket.runtime.lp.Solution;
import bracket.runtime.results.Status;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The bounds on a target, with the programs that gave them.
 *
 * @param share bounds on the denominator, if the target has one
 */
public record Ends(Status status, String message, End lower, End upper, double @Nullable [] share) {
  /**
   * One end; an infinite one has no program, and nor has a quantile's.
   *
   * @param attained by some population: the value itself, unless that is an outer bound; NaN if
   *     none is known
   */
  public record End(
      double value, @Nullable Program program, @Nullable Solution solution, double attained) {
    public End(double value, @Nullable Program program, @Nullable Solution solution) {
      this(value, program, solution, value);
    }

    public boolean isOuter() {
      return Double.compare(value, attained) != 0;
    }

    static End unsolved(double value) {
      return new End(value, null, null);
    }

    /**
     * What a price of one is worth in the target's units. A ratio's program scales the shares up.
     */
    public double worth() {
      Solution optimum = Objects.requireNonNull(solution);
      return Objects.requireNonNull(program).scale()
          * IntStream.range(0, optimum.amounts().length)
              .filter(j -> optimum.columns().get(j).type() != null)
              .mapToDouble(j -> optimum.amounts()[j])
              .sum();
    }

    /** An infinite end has no error. */
    public Accuracy accuracy() {
      return program == null || solution == null
          ? new Accuracy(0, 0)
          : Accuracy.of(program, solution);
    }

    /** How far the end lies above a number; zero if the two cannot be told apart. */
    public double minus(double number) {
      return Math.abs(value - number) <= accuracy().error() / 10 + Math.ulp(number)
          ? 0
          : value - number;
    }
  }

  public static Ends none(Status status, String message) {
    return new Ends(status, message, End.unsolved(Double.NaN), End.unsolved(Double.NaN), null);
  }

  /** The hull of the ends under some alternatives. Those that the data refute add nothing. */
  static Ends hull(List<Ends> cases) {
    List<Ends> existing = cases.stream().filter(Ends::exist).toList();
    if (existing.isEmpty()) {
      return cases.stream()
          .filter(ends -> ends.status == Status.UNDEFINED)
          .findFirst()
          .orElse(cases.get(0));
    }
    List<double[]> shares = existing.stream().map(Ends::share).filter(Objects::nonNull).toList();
    boolean mayLackValue = cases.stream().anyMatch(ends -> ends.status == Status.UNDEFINED);
    return new Ends(
        Status.OK,
        "",
        Collections.min(existing, Comparator.comparingDouble(ends -> ends.lower.value)).lower,
        Collections.max(existing, Comparator.comparingDouble(ends -> ends.upper.value)).upper,
        shares.isEmpty()
            ? null
            : new double[] {
              mayLackValue ? 0 : shares.stream().mapToDouble(share -> share[0]).min().orElseThrow(),
              shares.stream().mapToDouble(share -> share[1]).max().orElseThrow()
            });
  }

  public boolean exist() {
    return status == Status.OK;
  }

  public boolean isPoint() {
    return exist() && upper.value - lower.value <= 0;
  }

  public boolean mayBeEmpty() {
    return share != null && share[0] <= 0;
  }
}
