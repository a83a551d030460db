package bracket.compiler.program;

import bracket.compiler.model.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lays out the block-angular programs of a model with covariates: a {@link Part} for each segment
 * that has units, then the rows that link them, with the assumptions' last.
 */
final class StratifiedAssembler implements Assembler {
  private final SegmentPrograms segments;
  private final StratifiedTypes types;
  private final Graph graph;

  /** By segment, its blocks that have units, and their share of the population. */
  private final Map<Integer, List<SegmentPrograms.Block>> blocks = new TreeMap<>();

  private final Map<Integer, Double> masses = new HashMap<>();

  /** A linking row, with the blocks in which it is not zero. */
  private record Link(Requirement requirement, Row header, BitSet span) {}

  StratifiedAssembler(SegmentPrograms segments, @Nullable ObservedDistribution observed) {
    this.segments = segments;
    types = segments.types();
    graph = types.graph();
    List<Partition.Segment> all = types.partition().segments();
    for (int segment = 0; segment < all.size(); segment++) {
      List<SegmentPrograms.Block> own = segments.blocks(segment, observed);
      if (!own.isEmpty()) {
        blocks.put(segment, own);
        masses.put(
            segment,
            observed == null
                ? 1
                : own.stream().mapToDouble(block -> observed.share(graph, block.block())).sum());
      }
    }
  }

  @Override
  public Scaling scaling(LinearForm form) {
    return link(new Requirement("", form, false, null)).scaling;
  }

  private record Scaled(BitSet span, Scaling scaling) {}

  private Scaled link(Requirement requirement) {
    BitSet span = segments.span(requirement);
    SegmentPrograms.Sizes sizes = new SegmentPrograms.Sizes();
    span.stream()
        .map(types.partition()::segmentOf)
        .distinct()
        .forEach(
            segment -> {
              for (SegmentPrograms.Block block : blocks.getOrDefault(segment, List.of())) {
                for (int variant = 0; variant < types.variants(block.block()).size(); variant++) {
                  sizes.add(
                      types.types(block.block(), variant),
                      segments.within(requirement, block, variant),
                      block);
                }
              }
            });
    return new Scaled(span, sizes.scaling());
  }

  private List<Link> links(List<Requirement> further) {
    return Stream.concat(further.stream(), segments.links().stream())
        .map(
            requirement -> {
              Scaled scaled = link(requirement);
              return new Link(requirement, requirement.row(scaled.scaling), scaled.span);
            })
        .toList();
  }

  @Override
  public Program assemble(
      CellRows cells,
      List<Requirement> before,
      List<Requirement> after,
      LinearForm objective,
      int sign) {
    List<Link> links = links(Stream.concat(before.stream(), after.stream()).toList());
    Scaling scaling = scaling(objective);
    double scale = sign * scaling.divisor();
    LinearForm cost = objective.times(1 / scale);
    List<Draft> drafts = new ArrayList<>();
    blocks.forEach((segment, own) -> drafts.add(draft(segment, own, cells, links, cost)));
    int firstLink = drafts.stream().mapToInt(draft -> draft.rows.size()).sum();
    List<Row> rows = new ArrayList<>();
    List<Columns> parts = new ArrayList<>();
    for (Draft draft : drafts) {
      int[] places =
          IntStream.concat(
                  IntStream.range(rows.size(), rows.size() + draft.rows.size()),
                  Arrays.stream(draft.links).map(link -> firstLink + link))
              .toArray();
      draft.rows.forEach(row -> rows.add(row.withBound(row.bound() * draft.mass)));
      parts.add(new Part(graph, draft.rows, places, draft.mass, draft.pieces, draft.variants));
    }
    links.forEach(link -> rows.add(link.header));
    return new Program(rows, parts, scale, scaling.unit());
  }

  /** A part before its place in the whole program is known. */
  private record Draft(
      List<Row> rows, int[] links, double mass, List<Part.Piece> pieces, List<Column> variants) {}

  private Draft draft(
      int segment,
      List<SegmentPrograms.Block> own,
      CellRows cells,
      List<Link> links,
      LinearForm cost) {
    int[] touched =
        IntStream.range(0, links.size())
            .filter(link -> own.stream().anyMatch(block -> links.get(link).span.get(block.block())))
            .toArray();
    int count = types.partition().segments().get(segment).variants().size();
    List<Row> rows = new ArrayList<>();
    List<Part.Piece> pieces = new ArrayList<>();
    int[] firstRows = new int[count + 1];
    for (int variant = 0; variant < count; variant++) {
      List<SegmentPrograms.PlacedForm> forms = segments.localRows(segment, variant, own, rows);
      // The links follow the part's own rows, whose number is not yet known, so they count down.
      for (int k = 0; k < touched.length; k++) {
        forms.add(
            new SegmentPrograms.PlacedForm(
                -1 - k, links.get(touched[k]).header, links.get(touched[k]).requirement));
      }
      for (SegmentPrograms.Block block : own) {
        pieces.add(
            segments.piece(
                block,
                variant,
                cells.of(graph.withinBlock(), Objects.requireNonNull(block.observed())),
                forms,
                segments.within(cost, block),
                rows));
      }
      firstRows[variant + 1] = rows.size();
    }
    List<Column> variants =
        count == 1 ? List.of() : shareOut(rows, firstRows, graph.blocks().name(own.get(0).block()));
    pieces.forEach(
        piece ->
            Arrays.setAll(
                piece.rows(),
                k -> piece.rows()[k] < 0 ? rows.size() - 1 - piece.rows()[k] : piece.rows()[k]));
    return new Draft(rows, touched, Objects.requireNonNull(masses.get(segment)), pieces, variants);
  }

  /** Moves the data from each variant's right-hand sides into the column of its share. */
  private static List<Column> shareOut(List<Row> rows, int[] firstRows, String name) {
    List<Column> variants = new ArrayList<>();
    for (int variant = 0; variant + 1 < firstRows.length; variant++) {
      double[] entries = new double[rows.size() + 1];
      entries[rows.size()] = 1;
      for (int row = firstRows[variant]; row < firstRows[variant + 1]; row++) {
        entries[row] = -rows.get(row).bound();
        rows.set(row, rows.get(row).withBound(0));
      }
      variants.add(Column.named("alternative_" + (variant + 1) + "_" + name, 0, entries));
    }
    rows.add(new Row("alternatives_" + name, true, 1, -1));
    return variants;
  }

  /** No choice may be left. */
  @Override
  public Program hypothesis(List<Requirement> after) {
    List<Row> rows = new ArrayList<>(BlockAssembler.everyCell(graph));
    Map<Integer, List<SegmentPrograms.PlacedForm>> local = new HashMap<>();
    blocks.forEach((segment, own) -> local.put(segment, segments.localRows(segment, 0, own, rows)));
    List<SegmentPrograms.PlacedForm> shared = new ArrayList<>();
    for (Link link : links(after)) {
      shared.add(new SegmentPrograms.PlacedForm(rows.size(), link.header, link.requirement));
      rows.add(link.header);
    }
    shared.add(
        new SegmentPrograms.PlacedForm(
            rows.size(), Row.EVERYONE, new Requirement("", LinearForm.constant(1), true, null)));
    rows.add(Row.EVERYONE);
    List<Row> cells = BlockAssembler.everyCell(graph.withinBlock());
    List<Part.Piece> pieces = new ArrayList<>();
    blocks.forEach(
        (segment, own) -> {
          List<SegmentPrograms.PlacedForm> forms =
              Stream.concat(Objects.requireNonNull(local.get(segment)).stream(), shared.stream())
                  .toList();
          for (SegmentPrograms.Block block : own) {
            Part.Piece piece =
                segments.piece(block, 0, cells, forms, LinearForm.constant(0), new ArrayList<>());
            IntStream.range(0, cells.size())
                .forEach(cell -> piece.rows()[cell] = graph.cellOfBlock(block.block(), cell));
            pieces.add(piece);
          }
        });
    return new Program(
        rows,
        List.of(
            new Placed(
                Part.sources(graph, pieces), IntStream.range(0, rows.size()).toArray(), graph, -1)),
        1);
  }
}
