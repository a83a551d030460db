package bracket.runtime.lp;

import bracket.compiler.program.Column;
import bracket.compiler.program.Columns;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.Part;
import bracket.compiler.program.Program;
import bracket.runtime.numerics.UnsolvedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Tries solvers in turn, the best suited first, until one's answer is verified. */
public final class Solver {
  /** Programs with more distinct columns than this generate them. */
  public static final int LISTED = 600;

  /**
   * ojAlgo goes first up to this many matrix entries; past it, {@link Simplex} is many times
   * faster.
   */
  private static final int SMALL = 2_000;

  /** Explicit lists longer than this also enter by column generation. */
  private static final int AT_HAND = 2_000;

  private static final int LISTED_AT_LAST = 20_000;
  private static final int FEW_ROWS = 100;

  /** From so many rows, an {@link EntropicStart} saves more than it costs. */
  public static final int LARGE = 150;

  /** With a {@link Program#finestUnit} below this, extended precision is tried first. */
  private static final double VERY_WIDE = 1e-4;

  /**
   * A program in parts is solved whole up to this many rows, and more for each row that links them.
   */
  private static final int WHOLE = 40;

  private static final int WHOLE_PER_LINK = 6;

  /** Linked variants tie with each other at the master's prices, which makes it slow to settle. */
  private static final int WHOLE_WITH_VARIANTS = 300;

  private static final String UNVERIFIED = "no solver's answer passed its checks: ";

  private Solver() {}

  public static Solution solve(Program program) {
    return solve(program, List.of());
  }

  /** Generation starts from the columns of some {@code known} response types. */
  public static Solution solve(Program program, Collection<int[]> known) {
    return Part.of(program).isEmpty()
        ? solve(program, program.bounds(), known)
        : VariantSearch.solve(program, node -> inParts(node, known));
  }

  private static Solution inParts(Program program, Collection<int[]> known) {
    double[] bounds = program.bounds();
    int links =
        bounds.length - Part.of(program).stream().mapToInt(part -> part.rows().size()).sum();
    List<Supplier<Solution>> ways =
        new ArrayList<>(List.of(() -> new Decomposition(program, known).solve()));
    if (bounds.length <= Program.DENSE_ROWS) {
      boolean hasVariants = Part.of(program).stream().anyMatch(part -> !part.variants().isEmpty());
      int whole = links > 0 && hasVariants ? WHOLE_WITH_VARIANTS : WHOLE;
      ways.add(
          bounds.length <= whole + WHOLE_PER_LINK * links ? 0 : 1,
          () -> solve(program, bounds, known));
    }
    if (program.finestUnit() < 1 && bounds.length > WHOLE) {
      // Each part and the master are verified in extended precision, which is a proof by itself.
      // Their prices, once rounded into one vector, would not pass for the whole.
      try {
        return new Decomposition(program, known).solve();
      } catch (UnsolvedException unsolved) {
        if (bounds.length > Program.DENSE_ROWS) {
          throw unsolved;
        }
        return solve(program, bounds, known);
      }
    }
    return firstVerified(program, bounds, ways);
  }

  /** For programs solved by the thousand, where ojAlgo's cold start would be most of the time. */
  public static Solution quickly(Program program) {
    return quickly(program, List.of());
  }

  static Solution quickly(Program program, Collection<int[]> known) {
    double[] bounds = program.bounds();
    if (program.finestUnit() < VERY_WIDE || program.sources().get(0) instanceof Part) {
      return solve(program);
    }
    return firstVerified(
        program,
        bounds,
        List.of(
            () -> simplex(program, bounds, known).solve(bounds),
            () -> solve(program, bounds, List.of())));
  }

  static Solution solve(Program program, double[] bounds, Collection<int[]> known) {
    Optional<List<Column>> listed = program.listed(LISTED);
    List<Supplier<Solution>> ways = new ArrayList<>();
    listed
        .filter(all -> !all.isEmpty() && all.size() * bounds.length <= SMALL)
        .ifPresent(all -> ways.add(() -> LibrarySolver.solve(program, bounds, all)));
    ways.add(() -> simplex(program, bounds, known).solve(bounds));
    if (program.finestUnit() < 1) {
      ways.add(
          program.finestUnit() < VERY_WIDE ? 0 : ways.size(),
          () -> ExtendedSimplex.solve(program, bounds));
    }
    ways.add(() -> new Simplex(program, bounds, List.of(), program.sources(), 2).solve(bounds));
    ways.add(
        () ->
            LibrarySolver.solve(
                program,
                bounds,
                program
                    .listed(LISTED_AT_LAST)
                    .filter(all -> bounds.length <= Program.DENSE_ROWS)
                    .orElseThrow(
                        () -> new UnsolvedException("there are too many columns to list"))));
    // Generated columns can be nearly alike, which leaves a basis too ill-conditioned for doubles.
    if (program.finestUnit() == 1 && bounds.length <= FEW_ROWS) {
      ways.add(() -> ExtendedSimplex.solve(program, bounds));
    }
    return firstVerified(program, bounds, ways);
  }

  static Solution firstVerified(Program program, double[] bounds, List<Supplier<Solution>> ways) {
    Set<String> faults = new LinkedHashSet<>();
    for (Supplier<Solution> way : ways) {
      try {
        Solution solution = way.get();
        Optional<String> fault = Certificate.fault(program, bounds, solution);
        if (fault.isEmpty()) {
          return solution;
        }
        faults.add(fault.get());
      } catch (UnsolvedException unsolved) {
        faults.add(String.valueOf(unsolved.getMessage()));
      }
    }
    String all = String.join("; ", faults);
    throw new UnsolvedException(
        all.contains(UNVERIFIED)
            ? all
            : (program.finestUnit() < VERY_WIDE
                    ? "precision is lost among values that differ so much in size (look for a stray"
                        + " code, or narrow the outcome's range), and "
                    : "")
                + UNVERIFIED
                + all);
  }

  static Simplex simplex(Program program, double[] bounds, Collection<int[]> known) {
    List<Column> atHand = new ArrayList<>();
    List<Columns> unlisted = new ArrayList<>();
    for (Columns source : program.sources()) {
      Optional<List<Column>> listed =
          source.listed(source instanceof ListedColumns ? AT_HAND : LISTED);
      listed.ifPresentOrElse(atHand::addAll, () -> unlisted.add(source));
    }
    Simplex simplex = new Simplex(program, bounds, atHand, unlisted, 1);
    Optional<EntropicStart> start =
        unlisted.size() == 1 && bounds.length >= LARGE
            ? EntropicStart.of(program, bounds, unlisted.get(0), atHand)
            : Optional.empty();
    start.ifPresentOrElse(
        simplex::startFrom,
        () -> unlisted.forEach(source -> source.of(known).forEach(simplex::offer)));
    return simplex;
  }

  public static boolean isFeasible(Program program) {
    return solve(program).isFeasible();
  }

  /** A subset of the columns over which the program has the same verified optimum. */
  public static List<Column> generatedColumns(Program program) {
    if (program.finestUnit() < 1
        || !Part.of(program).isEmpty()) { // The optimum's own columns, with all that can be listed.
      Set<String> seen = new HashSet<>();
      Stream<Column> listed =
          program.sources().stream()
              .flatMap(
                  source ->
                      source instanceof Part part
                          ? part.sources().stream()
                              .flatMap(own -> own.listed(LISTED).orElse(List.of()).stream())
                              .map(part::place)
                          : source.listed(LISTED_AT_LAST).orElse(List.of()).stream());
      return Stream.concat(listed, solve(program).columns().stream())
          .filter(
              column ->
                  seen.add(
                      Arrays.toString(column.rows())
                          + Arrays.toString(column.values())
                          + column.cost()))
          .toList();
    }
    double[] bounds = program.bounds();
    Simplex simplex = simplex(program, bounds, List.of());
    firstVerified(program, bounds, List.of(() -> simplex.solve(bounds)));
    return simplex.columns();
  }
}
