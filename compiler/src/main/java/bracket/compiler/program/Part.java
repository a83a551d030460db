package bracket.compiler.program;

import bracket.compiler.model.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * The columns of one {@link Partition.Segment} in a block-angular program. They have entries in
 * rows of their own, and in a few linking rows that other parts share.
 *
 * <p>Where alternatives apply, each variant has a copy of the segment's rows and a share of its
 * data, and the shares sum to one. That is the convex hull of the variants (Balas 1979).
 */
public final class Part implements Columns {
  private final Placed placed;
  private final List<Row> rows;
  private final double mass;
  private final List<Piece> pieces;
  private final List<Column> variants;

  /** One block's program, and the part's row for each of its rows. */
  public record Piece(int block, Program program, int[] rows) {
    public double[] prices(double[] ofPart) {
      return Arrays.stream(rows).mapToDouble(row -> ofPart[row]).toArray();
    }
  }

  /**
   * Its {@code rows} are its own, for a population of its units alone. The pieces' further rows are
   * the linking ones, and {@code places} has the whole program's row for each of both.
   *
   * @param variants the columns of the variants' shares, if there are any
   */
  Part(
      Graph graph,
      List<Row> rows,
      int[] places,
      double mass,
      List<Piece> pieces,
      List<Column> variants) {
    this.rows = rows;
    this.mass = mass;
    this.pieces = pieces;
    this.variants = variants;
    List<Columns> sources = sources(graph, pieces);
    if (!variants.isEmpty()) {
      sources.add(new ListedColumns(variants));
    }
    placed = new Placed(sources, places, graph, -1);
  }

  static List<Columns> sources(Graph graph, List<Piece> pieces) {
    List<Columns> sources = new ArrayList<>();
    for (Piece piece : pieces) {
      piece
          .program
          .sources()
          .forEach(
              source -> sources.add(new Placed(List.of(source), piece.rows, graph, piece.block)));
    }
    return sources;
  }

  public static List<Part> of(Program program) {
    return program.sources().stream().filter(Part.class::isInstance).map(Part.class::cast).toList();
  }

  public List<Row> rows() {
    return rows;
  }

  /** The whole program's row for each of its own, and then for each linking row that it has. */
  public int[] places() {
    return placed.rows();
  }

  /** Its share of the population. */
  public double mass() {
    return mass;
  }

  /** Its columns, in its own rows and then the linking ones. */
  public List<Columns> sources() {
    return placed.sources();
  }

  /** One of those as a column of the whole program. */
  public Column place(Column column) {
    return placed.place(column);
  }

  /** The columns of the shares of the variants that it still allows; empty if it has no choice. */
  public List<Column> variants() {
    return variants;
  }

  /** With only one of those. */
  public Part choosing(Column variant) {
    return new Part(placed.graph(), rows, places(), mass, pieces, List.of(variant));
  }

  /** Its term of {@link Tangent#at}. A choice between variants has no tangent, and gives NaN. */
  double tangent(double[] prices, ObservedDistribution observed) {
    double sum = variants.isEmpty() ? 0 : Double.NaN;
    for (Piece piece : pieces) {
      double share = observed.share(placed.graph(), piece.block);
      sum +=
          share == 0
              ? 0
              : share
                  * Tangent.at(
                      piece.program,
                      piece.prices(placed.own(prices)),
                      observed.within(placed.graph(), piece.block));
    }
    return sum;
  }

  @Override
  public List<Column> cheapest(double costWeight, double[] prices, int most) {
    return placed.cheapest(costWeight, prices, most);
  }

  @Override
  public Optional<List<Column>> listed(int limit) {
    return placed.listed(limit);
  }

  @Override
  public List<Column> of(Collection<int[]> types) {
    return placed.of(types);
  }

  @Override
  public List<Columns> split() {
    return placed.split();
  }
}
