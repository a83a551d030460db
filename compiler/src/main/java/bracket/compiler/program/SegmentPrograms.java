package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Wording;
import bracket.compiler.term.Quantity;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The assumptions' rows by segment, and the program of one segment under one of its variants. */
public final class SegmentPrograms {
  private final StratifiedTypes types;
  private final Graph graph;
  private final IdentifiedShares shares;
  private final List<Requirement> links = new ArrayList<>();
  private final Map<Integer, List<Requirement>> local = new HashMap<>();

  /** Which of the links are not zero in each block. */
  private final Map<Integer, List<Integer>> linksOf = new HashMap<>();

  private final Set<String> relaxed = new HashSet<>();

  /** A block's share of its segment, and its distribution; none for a null hypothesis. */
  public record Block(int block, double share, @Nullable ObservedDistribution observed) {}

  /** A form in a row of a segment's program. */
  record PlacedForm(int row, Row header, Requirement requirement) {}

  /** A segment's program by itself, with its blocks' programs and the forms in its own rows. */
  public static final class Single {
    private final Program program;
    private final List<Part.Piece> pieces;
    private final List<PlacedForm> forms;
    private final LinearForm objective;

    private Single(
        Program program, List<Part.Piece> pieces, List<PlacedForm> forms, LinearForm objective) {
      this.program = program;
      this.pieces = pieces;
      this.forms = forms;
      this.objective = objective;
    }

    public Program program() {
      return program;
    }

    public List<Part.Piece> pieces() {
      return pieces;
    }

    /** The objective less the priced rows, in the objective's units. */
    private LinearForm lagrangian(double[] prices) {
      LinearForm sum = objective;
      for (PlacedForm form : forms) {
        sum =
            sum.plus(
                form.requirement
                    .form()
                    .times(-prices[form.row] * program.scale() / form.header.divisor()));
      }
      return sum;
    }
  }

  SegmentPrograms(StratifiedTypes types, List<Assumption> assumptions, IdentifiedShares shares) {
    this.types = types;
    this.shares = shares;
    graph = types.graph();
    for (Assumption assumption : assumptions) {
      if (assumption.hold() != Assumption.Hold.STRICT) {
        relaxed.add(assumption.name());
      }
      for (Requirement requirement : Requirement.of(assumption, shares::ofConstraint)) {
        int home = types.partition().home(requirement.origin());
        if (home >= 0) {
          local.computeIfAbsent(home, first -> new ArrayList<>()).add(requirement);
        } else {
          span(requirement).stream()
              .forEach(
                  block ->
                      linksOf.computeIfAbsent(block, first -> new ArrayList<>()).add(links.size()));
          links.add(requirement);
        }
      }
    }
  }

  /** A segment's blocks that have units; without data, all of them. */
  public List<Block> blocks(int segment, @Nullable ObservedDistribution observed) {
    int[] numbers = types.partition().segments().get(segment).blocks();
    double mass = 0;
    for (int block : numbers) {
      mass += observed == null ? 1 : observed.share(graph, block);
    }
    List<Block> blocks = new ArrayList<>();
    for (int block : numbers) {
      double share = observed == null ? 1 : observed.share(graph, block);
      if (share > 0) {
        blocks.add(
            new Block(
                block, share / mass, observed == null ? null : observed.within(graph, block)));
      }
    }
    return blocks;
  }

  StratifiedTypes types() {
    return types;
  }

  List<Requirement> links() {
    return links;
  }

  /** Those of the links that are not zero in a block. */
  List<Integer> links(int block) {
    return linksOf.getOrDefault(block, List.of());
  }

  public int linkCount() {
    return links.size();
  }

  /** The row of the whole program that a link has, of those that {@link ProgramBuilder} makes. */
  public int rowOf(int link, Program whole) {
    return whole.rows().size() - links.size() + link;
  }

  BitSet span(Requirement requirement) {
    BitSet span = graph.blocks().span(List.copyOf(requirement.form().weights().keySet()));
    if (requirement.form().constant() != 0 || isRelaxation(requirement)) {
      span.set(0, graph.blocks().count());
    }
    return span;
  }

  private boolean isRelaxation(Requirement requirement) {
    return requirement.origin() != null && relaxed.contains(requirement.name());
  }

  /** The rows that a segment has to itself under one variant. */
  List<Requirement> local(int segment, int variant) {
    List<Requirement> own = new ArrayList<>(local.getOrDefault(segment, List.of()));
    for (Cases.Taken taken : types.partition().segments().get(segment).variants().get(variant)) {
      own.addAll(
          Requirement.of(
              Assumption.strict(
                  taken.assumption(), taken.alternative().claim(), new Wording("", "", "")),
              shares::ofConstraint));
    }
    return own;
  }

  /** A requirement's form in one block. A relaxation also counts who violates the variant. */
  LinearForm within(Requirement requirement, Block block, int variant) {
    Quantity further =
        isRelaxation(requirement)
            ? types.variants(block.block).get(variant).violations().get(requirement.name())
            : null;
    return within(
        further == null ? requirement.form() : requirement.form().plus(LinearForm.mean(further)),
        block);
  }

  LinearForm within(LinearForm form, Block block) {
    return types.within(
        form,
        block.block,
        block.observed == null ? types.armShares(block.block, null) : block.observed.armShares());
  }

  /** The size of a row's largest entry and of its smallest step, which set its {@link Scaling}. */
  static final class Sizes {
    private double largest;
    private double typical = Double.POSITIVE_INFINITY;

    /** The typical step comes from the form's first quantity; any other only sets a threshold. */
    void add(BlockTypes own, LinearForm form, Block block) {
      largest = Math.max(largest, own.largest(form, block.observed));
      form.weights().entrySet().stream()
          .mapToDouble(term -> Math.abs(term.getValue()) * own.step(term.getKey()))
          .filter(step -> step > 0 && Double.isFinite(step))
          .findFirst()
          .ifPresent(step -> typical = Math.min(typical, step));
    }

    Scaling scaling() {
      return Scaling.of(largest, typical);
    }
  }

  /** Appends a segment's own rows for some requirements. */
  List<PlacedForm> localRows(int segment, int variant, List<Block> blocks, List<Row> rows) {
    List<PlacedForm> forms = new ArrayList<>();
    for (Requirement requirement : local(segment, variant)) {
      Sizes sizes = new Sizes();
      blocks.forEach(
          block ->
              sizes.add(
                  types.types(block.block, variant), within(requirement, block, variant), block));
      forms.add(new PlacedForm(rows.size(), requirement.row(sizes.scaling()), requirement));
      rows.add(forms.get(forms.size() - 1).header);
    }
    return forms;
  }

  /**
   * One block's program. Its rows for cells and exact values are appended to {@code rows}; the
   * forms have their places already.
   */
  Part.Piece piece(
      Block block,
      int variant,
      List<Row> cells,
      List<PlacedForm> forms,
      LinearForm cost,
      List<Row> rows) {
    Program program =
        types
            .types(block.block, variant)
            .program(
                cells,
                forms.stream().map(PlacedForm::header).toList(),
                forms.stream()
                    .map(
                        form ->
                            within(form.requirement, block, variant)
                                .times(1 / form.header.divisor()))
                    .toList(),
                cost,
                block.observed);
    int[] places = new int[program.rows().size()];
    for (int row = 0; row < places.length; row++) {
      Row own = program.rows().get(row);
      int form = row - cells.size();
      if (form >= 0 && form < forms.size()) {
        places[row] = forms.get(form).row;
      } else {
        places[row] = rows.size();
        int cell = own.cell() < 0 ? -1 : graph.cellOfBlock(block.block, own.cell());
        rows.add(
            new Row(
                cell < 0
                    ? own.name() + "_" + graph.blocks().name(block.block)
                    : graph.cellName(cell),
                own.isEquality(),
                own.bound() * block.share,
                cell,
                own.unit(),
                own.divisor(),
                null));
      }
    }
    return new Part.Piece(block.block, program, places);
  }

  /**
   * The least value, among one segment's units, of a form plus a multiple of each link. Summed over
   * the segments it is the Lagrangian of the whole program.
   */
  public Single single(
      int segment,
      int variant,
      List<Block> blocks,
      CellRows cells,
      LinearForm objective,
      double[] multipliers) {
    LinearForm plain = shares.ofTarget(objective);
    Sizes sizes = new Sizes();
    List<LinearForm> costs = new ArrayList<>();
    Set<Integer> priced = new TreeSet<>();
    for (Block block : blocks) {
      LinearForm cost = within(plain, block);
      for (int link : multipliers.length == 0 ? List.<Integer>of() : links(block.block)) {
        if (multipliers[link] != 0) {
          priced.add(link);
          cost = cost.plus(within(links.get(link), block, variant).times(multipliers[link]));
        }
      }
      sizes.add(types.types(block.block, variant), cost, block);
      costs.add(cost);
    }
    for (int link : priced) {
      plain = plain.plus(links.get(link).form().times(multipliers[link]));
    }
    Scaling scaling = sizes.scaling();
    List<Row> rows = new ArrayList<>();
    List<PlacedForm> forms = localRows(segment, variant, blocks, rows);
    List<Part.Piece> pieces = new ArrayList<>();
    for (Block block : blocks) {
      pieces.add(
          piece(
              block,
              variant,
              cells.of(graph.withinBlock(), Objects.requireNonNull(block.observed)),
              forms,
              costs.get(pieces.size()).times(1 / scaling.divisor()),
              rows));
    }
    return new Single(
        new Program(rows, Part.sources(graph, pieces), scaling.divisor(), scaling.unit()),
        pieces,
        forms,
        plain);
  }

  /**
   * The derivatives of a segment's optimum by the arms' shares in one block, which matter if it
   * reads realised values. By the envelope theorem they are those of the Lagrangian.
   */
  public double[] armSlopes(
      Single single, int block, List<Column> columns, double[] amounts, double[] prices) {
    double[] slopes = new double[graph.arms()];
    LinearForm lagrangian = single.lagrangian(prices);
    Map<Quantity, Double> realised = new LinkedHashMap<>(lagrangian.weights());
    realised.keySet().removeIf(quantity -> !quantity.dependsOnArm());
    for (int arm = 0; arm < slopes.length && !realised.isEmpty(); arm++) {
      double[] only = new double[slopes.length];
      only[arm] = 1;
      for (int j = 0; j < amounts.length; j++) {
        Column.Origin origin = columns.get(j).origin();
        slopes[arm] +=
            origin == null || origin.block() != block
                ? 0
                : amounts[j] * types.value(columns.get(j), new LinearForm(0, realised), only);
      }
    }
    return slopes;
  }
}
