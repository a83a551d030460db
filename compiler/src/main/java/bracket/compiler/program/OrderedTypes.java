package bracket.compiler.program;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.numerics.Floats;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.DifferenceBounds;
import bracket.compiler.types.Profile;
import bracket.compiler.types.Regions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What the orders in a plan ask of the real values that each response type shows.
 *
 * <p>A type's region is a polyhedron of difference constraints. Projected onto the values that are
 * seen, it gives each a range and each pair a {@link Dominance}. An unseen value that a mean reads
 * is extreme at a vertex, where it lies a fixed distance from a seen value or from zero. So a type
 * has a column for each vertex, as in Manski's (1997) bounds, and stays linear in what is seen.
 */
final class OrderedTypes {
  /** The values, ends included, that a type can show of the real outcome at a place. */
  record Span(int outcome, double low, double high) {}

  /** A type at one vertex, with what it asks of the values in each arm, and between them. */
  record Vertex(Profile profile, List<List<Span>> spans, List<Dominance> orders) {
    static Vertex free(Profile profile) {
      return new Vertex(profile, Collections.nCopies(profile.cells().length, List.of()), List.of());
    }
  }

  /** The feature that holds a quantity's coefficient on the atom at a node. */
  private record Coefficient(int node, int quantity, int feature) {}

  /**
   * The search for all types' vertices gives up after so many steps, which take a second or two.
   */
  private static final int MOST_STEPS = 40_000;

  private final Graph graph;
  private final RealFeatures real;
  private final int[] atoms;
  private final List<Term> features;
  private final int firstSeen;
  private final List<Coefficient> coefficients = new ArrayList<>();

  /**
   * The nodes whose bins the plan reads. Any other unseen value may lie in whichever bin suits it.
   */
  private final BitSet binned = new BitSet();

  OrderedTypes(
      Graph graph, RealFeatures real, int[] atoms, List<Term> sure, List<Linear> quantities) {
    this.graph = graph;
    this.real = real;
    this.atoms = atoms;
    features = new ArrayList<>(real.features());
    firstSeen = features.size();
    for (int outcome = 0; outcome < real.outcomes(); outcome++) {
      for (int arm = 0; arm < graph.arms(); arm++) {
        features.add(real.seenAtom(outcome, arm));
      }
    }
    for (int node = 1; node <= atoms.length; node++) {
      int atom = atoms[node - 1];
      for (int k = 0; k < quantities.size(); k++) {
        Term coefficient = quantities.get(k).coefficients().get(atom);
        if (coefficient != null) {
          coefficients.add(new Coefficient(node, k, features.size()));
          features.add(coefficient);
        }
      }
      if (sure.stream().anyMatch(term -> term.reads(atom))
          || quantities.stream().anyMatch(q -> q.reads(atom))) {
        binned.set(node);
      }
    }
  }

  /** Those of the real outcomes, and more that tell apart the types whose vertices differ. */
  List<Term> features() {
    return features;
  }

  /** For each node whose bin the plan reads: that bin, in a region where it can change a vertex. */
  List<Function<Regions.Region, Term>> bins() {
    return binned.stream()
        .<Function<Regions.Region, Term>>mapToObj(node -> region -> bin(node, region))
        .toList();
  }

  /**
   * An unseen value that no mean reads bears only on those that it is ordered against. If the
   * orders are all weak, it can equal one of them, or lie in a bin between theirs.
   */
  private Term bin(int node, Regions.Region region) {
    boolean matters =
        coefficients.stream().anyMatch(coefficient -> coefficient.node == node)
            || (region.isLinked(node) && !(coefficients.isEmpty() && region.isWeakOrder()));
    return matters ? Terms.level(atoms[node - 1], graph.owner(atoms[node - 1]).size()) : Terms.ZERO;
  }

  /** The distinct vertices of some types; nothing if they are more than {@code most}. */
  Optional<List<Vertex>> vertices(List<Profile> profiles, Regions regions, int most) {
    List<Regions.Region> all = regions.all();
    Map<List<Object>, Vertex> distinct = new LinkedHashMap<>();
    int steps = 0;
    for (Profile profile : profiles) {
      Type type =
          new Type(profile, all.get((int) profile.features()[profile.features().length - 1]));
      for (Vertex vertex : type.vertices(MOST_STEPS - steps)) {
        distinct.putIfAbsent(
            List.of(
                Arrays.toString(profile.cells()),
                Arrays.stream(vertex.profile.features()).boxed().toList(),
                vertex.spans,
                vertex.orders),
            vertex);
      }
      steps += type.visited.size();
      if (distinct.size() > most || steps > MOST_STEPS) {
        return Optional.empty();
      }
    }
    return Optional.of(List.copyOf(distinct.values()));
  }

  /** A short decimal equals what it becomes in single precision, as it does at a cut. */
  private static double ceiling(double number, boolean isStrict) {
    double stored = Floats.stored(number);
    return Dominance.ceiling(
        0, isStrict ? Math.min(number, stored) : Math.max(number, stored), isStrict);
  }

  /** A value that one arm shows, and its node. */
  private record Seen(int outcome, int arm, int node) {}

  /** The search for one type's vertices. */
  private final class Type {
    private final Profile profile;
    private final Regions.Region region;
    private final List<Seen> seen = new ArrayList<>();

    /** Zero, and the nodes that are seen. */
    private final int[] roots;

    private final int[] unseen;
    private final Set<List<Double>> visited = new HashSet<>();

    Type(Profile profile, Regions.Region region) {
      this.profile = profile;
      this.region = region;
      for (int k = 0; k < real.outcomes() * graph.arms(); k++) {
        int place = Arrays.binarySearch(atoms, (int) profile.features()[firstSeen + k]);
        if (place >= 0) {
          seen.add(new Seen(k / graph.arms(), k % graph.arms(), place + 1));
        }
      }
      roots =
          IntStream.concat(IntStream.of(0), seen.stream().mapToInt(Seen::node))
              .distinct()
              .toArray();
      unseen =
          coefficients.stream()
              .filter(c -> profile.features()[c.feature] != 0)
              .mapToInt(Coefficient::node)
              .distinct()
              .filter(node -> !isRoot(node))
              .toArray();
    }

    private boolean isRoot(int node) {
      return Arrays.stream(roots).anyMatch(root -> root == node);
    }

    private Domain.Real domain(int node) {
      return graph.owner(atoms[node - 1]).range();
    }

    private int bin(int node) {
      return profile.type()[atoms[node - 1]];
    }

    private Optional<DifferenceBounds> withinBins() {
      Optional<DifferenceBounds> bounds = Optional.of(region.bounds());
      for (int next = 1; next <= atoms.length; next++) {
        int node = next;
        if (binned.get(node) || isRoot(node)) {
          bounds =
              bounds
                  .flatMap(own -> own.with(node, 0, domain(node).highEnd(bin(node)), false))
                  .flatMap(
                      own -> own.with(0, node, -domain(node).lowEnd(bin(node)), bin(node) > 0));
        }
      }
      return bounds;
    }

    List<Vertex> vertices(int most) {
      DifferenceBounds exact = withinBins().orElse(null);
      List<Vertex> vertices = new ArrayList<>();
      Deque<DifferenceBounds> open =
          new ArrayDeque<>(exact == null ? List.of() : List.of(exact.closure()));
      while (exact != null && !open.isEmpty() && visited.size() <= most) {
        DifferenceBounds bounds = open.remove();
        int[] loose = Arrays.stream(unseen).filter(node -> anchor(bounds, node) < 0).toArray();
        if (loose.length == 0) {
          strictly(bounds, exact).ifPresent(asked -> vertices.add(vertex(bounds, asked)));
        } else {
          steps(bounds, loose).stream()
              .filter(step -> visited.add(anchors(step)))
              .forEach(open::add);
        }
      }
      return vertices;
    }

    /** The first root that a node lies a fixed distance from, or -1. */
    private int anchor(DifferenceBounds bounds, int node) {
      return Arrays.stream(roots).filter(root -> bounds.isFixed(node, root)).findFirst().orElse(-1);
    }

    private List<Double> anchors(DifferenceBounds bounds) {
      List<Double> anchors = new ArrayList<>();
      for (int node : IntStream.concat(Arrays.stream(unseen), Arrays.stream(roots)).toArray()) {
        int root = anchor(bounds, node);
        anchors.add((double) root);
        anchors.add(root < 0 ? 0 : bounds.bound(node, root));
      }
      return anchors;
    }

    /**
     * The ways to push one loose value against a root. With nothing to push against, any value
     * serves.
     */
    private List<DifferenceBounds> steps(DifferenceBounds bounds, int[] loose) {
      List<DifferenceBounds> steps = new ArrayList<>();
      for (int node : loose) {
        for (int root : roots) {
          if (isDirect(bounds, node, root, root)) {
            bounds.fixing(node, root, bounds.bound(node, root)).ifPresent(steps::add);
          }
          if (isDirect(bounds, root, node, root)) {
            bounds.fixing(root, node, bounds.bound(root, node)).ifPresent(steps::add);
          }
        }
      }
      return steps.isEmpty()
          ? bounds.fixing(loose[0], 0, centre(loose[0])).stream().toList()
          : steps;
    }

    /** Whether a bound is finite, and is not just that through another root. */
    private boolean isDirect(DifferenceBounds bounds, int i, int j, int root) {
      return Double.isFinite(bounds.bound(i, j))
          && Arrays.stream(roots)
              .noneMatch(
                  other ->
                      other != root && !bounds.isFixed(other, root) && bounds.follows(i, j, other));
    }

    private double centre(int node) {
      return real.centres()[graph.realOutcomes().indexOf(graph.owner(atoms[node - 1]))];
    }

    /** An unseen value may only approach a strict bound, but those on the seen values hold. */
    private Optional<DifferenceBounds> strictly(DifferenceBounds vertex, DifferenceBounds exact) {
      Optional<DifferenceBounds> both = Optional.of(vertex);
      for (int i : roots) {
        for (int j : roots) {
          both = both.flatMap(own -> own.with(i, j, exact.bound(i, j), exact.isStrict(i, j)));
        }
      }
      return both;
    }

    private Vertex vertex(DifferenceBounds at, DifferenceBounds asked) {
      double[] values = Arrays.copyOf(profile.features(), firstSeen);
      for (Coefficient coefficient : coefficients) {
        double weight = profile.features()[coefficient.feature];
        if (weight == 0 || isRoot(coefficient.node)) {
          continue;
        }
        int root = anchor(at, coefficient.node);
        values[coefficient.quantity] =
            Operation.SUM.apply(
                values[coefficient.quantity],
                weight
                    * (at.bound(coefficient.node, root)
                        - (root == 0 ? centre(coefficient.node) : 0)));
        for (Seen shown : seen) {
          int feature = real.coefficientFeature(shown.outcome, shown.arm, coefficient.quantity);
          values[feature] = Operation.SUM.apply(values[feature], shown.node == root ? weight : 0);
        }
      }
      List<List<Span>> spans = new ArrayList<>();
      IntStream.range(0, graph.arms())
          .forEach(
              arm ->
                  spans.add(
                      seen.stream()
                          .filter(shown -> shown.arm == arm)
                          .flatMap(shown -> span(shown, asked).stream())
                          .toList()));
      List<Dominance> orders = new ArrayList<>();
      for (Seen low : seen) {
        for (Seen high : seen) {
          if (low.outcome == high.outcome
              && !areEqual(low, high)
              && !asked.follows(low.node, high.node, 0)) {
            orders.add(
                new Dominance(
                    real.place(low.outcome),
                    profile.cells()[low.arm],
                    profile.cells()[high.arm],
                    asked.bound(low.node, high.node) + 0.0,
                    asked.isStrict(low.node, high.node),
                    asked.isFixed(low.node, high.node)));
          }
        }
      }
      return new Vertex(
          new Profile(profile.type(), profile.cells(), merged(values)), spans, orders);
    }

    /** Whether they are one potential value, or two that the plan says are equal. */
    private boolean areEqual(Seen a, Seen b) {
      return a.node == b.node
          || (region.equalities().containsValue(true)
              && region.bounds().isFixed(a.node, b.node)
              && region.bounds().bound(a.node, b.node) == 0);
    }

    /** Equal values count as one that is seen in several arms. */
    private double[] merged(double[] values) {
      double[] merged = values.clone();
      for (Seen shown : seen) {
        List<Seen> equal =
            seen.stream()
                .filter(other -> other.outcome == shown.outcome && areEqual(shown, other))
                .toList();
        int first = real.firstArmFeature(shown.outcome, shown.arm);
        merged[first] = equal.get(0).arm;
        for (int k = 1; k <= real.quantities(); k++) {
          merged[first + k] = 0;
          for (Seen other : equal) {
            int own = real.firstArmFeature(other.outcome, other.arm);
            merged[first + k] =
                Operation.SUM.apply(
                    merged[first + k], values[own] == other.arm ? values[own + k] : 0);
          }
        }
      }
      return merged;
    }

    /** The part of a seen value's range that its cell does not already say. */
    private Optional<Span> span(Seen shown, DifferenceBounds asked) {
      int node = shown.node;
      boolean hasCeiling =
          asked.isStrict(node, 0)
              || !Operation.same(asked.bound(node, 0), domain(node).highEnd(bin(node)));
      boolean hasFloor =
          (asked.isStrict(0, node) && bin(node) == 0)
              || !Operation.same(-asked.bound(0, node), domain(node).lowEnd(bin(node)));
      return !hasCeiling && !hasFloor
          ? Optional.empty()
          : Optional.of(
              new Span(
                  real.place(shown.outcome),
                  hasFloor
                      ? -ceiling(asked.bound(0, node), asked.isStrict(0, node)) + 0.0
                      : Double.NEGATIVE_INFINITY,
                  hasCeiling
                      ? ceiling(asked.bound(node, 0), asked.isStrict(node, 0)) + 0.0
                      : Double.POSITIVE_INFINITY));
    }
  }
}
