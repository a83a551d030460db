package bracket.pipeline.frames;

import bracket.compiler.plan.Hashes;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A data frame in the file that a package writes for one call. Delimited text would lose a column's
 * type, and a Stata file limits names and cannot tell a factor from labelled numbers.
 *
 * <p>Integers have 32 bits and numbers 64, both big-endian; text is UTF-8 and ends in a zero byte.
 * The file has the frame's name and its numbers of rows and columns. Then each column has its name,
 * its {@link Kind}, the number of its labels, those labels, and:
 *
 * <ul>
 *   <li>for numbers, each label's code and then each row's number, which is NaN if it is missing;
 *   <li>otherwise, each row's place among the labels, from 1, or 0 if it is missing.
 * </ul>
 *
 * @param name what messages call the frame
 * @param sha256 of all that follows the name
 */
record FrameFile(String name, int rows, List<Column> columns, String sha256) {
  /** What a column holds. The packages write these by their places, from 0. */
  enum Kind {
    NUMBERS,
    TEXT,
    FACTOR,
    ORDERED_FACTOR
  }

  /**
   * One column, whose cells stay in the file.
   *
   * @param levels the distinct values, unless the column holds numbers
   * @param labels the labels of some numbers
   */
  record Column(
      String name, Kind kind, List<String> levels, Map<Double, String> labels, ByteBuffer cells) {
    double number(int row) {
      return cells.getDouble(row * Double.BYTES) + 0.0;
    }

    /** A place among the levels, or -1 if the value is missing. */
    int level(int row) {
      return cells.getInt(row * Integer.BYTES) - 1;
    }
  }

  static FrameFile read(Path path) {
    try (FileChannel channel = FileChannel.open(path)) {
      if (channel.size() > Integer.MAX_VALUE) {
        throw new DataError(
            "the data frame",
            "it takes more than the limit of 2 GB",
            "pass only the columns that the plan reads");
      }
      ByteBuffer in = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
      String name = text(in);
      MessageDigest hash = Hashes.begin();
      hash.update(in.duplicate());
      int rows = in.getInt();
      List<Column> columns = new ArrayList<>();
      for (int left = in.getInt(); left > 0; left--) {
        columns.add(column(in, rows));
      }
      return new FrameFile(name, rows, columns, Hashes.finish(hash));
    } catch (IOException | BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new DataError(
          path.toString(),
          "this copy of a data frame is missing or not whole",
          "is there room in the temporary folder?");
    }
  }

  private static Column column(ByteBuffer in, int rows) {
    String name = text(in);
    Kind kind = Kind.values()[in.getInt()];
    List<String> words = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      words.add(text(in));
    }
    boolean isNumbers = kind == Kind.NUMBERS;
    Map<Double, String> labels = new HashMap<>();
    if (isNumbers) {
      words.forEach(label -> labels.put(in.getDouble() + 0.0, label));
    }
    ByteBuffer cells = in.slice(in.position(), rows * (isNumbers ? Double.BYTES : Integer.BYTES));
    in.position(in.position() + cells.limit());
    return new Column(name, kind, isNumbers ? List.of() : words, labels, cells);
  }

  private static String text(ByteBuffer in) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (byte next = in.get(); next != 0; next = in.get()) {
      bytes.write(next);
    }
    return Spelling.clean(bytes.toString(StandardCharsets.UTF_8));
  }

  /** The columns that a plan's name may mean: by its exact spelling if possible, else loosely. */
  List<Column> named(String wanted) {
    return Stream.<UnaryOperator<String>>of(Spelling::clean, Spelling::fold, Spelling::columnKey)
        .map(
            key ->
                columns.stream()
                    .filter(column -> key.apply(column.name()).equals(key.apply(wanted)))
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }
}
