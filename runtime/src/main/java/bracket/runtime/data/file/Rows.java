package bracket.runtime.data.file;

import java.util.List;
import java.util.Map;

/** The rows of a file in one format. The methods mean what they do in {@link Table}. */
interface Rows extends AutoCloseable {
  List<String> columns();

  boolean next();

  String text(int column);

  double number(int column);

  default Map<Double, String> labels(int column) {
    return Map.of();
  }

  default boolean isTotal() {
    return false;
  }

  String place();

  List<String> guesses();

  @Override
  void close();
}
