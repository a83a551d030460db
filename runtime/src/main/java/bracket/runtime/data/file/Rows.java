package bracket.runtime.data.file;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of a file in one format. The methods mean what they do in {@link Table}. */
interface Rows extends AutoCloseable {
  List<String> columns();

  boolean next();

  String text(int column);

  double number(int column);

  default Map<Double, String> labels(int column) {
    return Map.of();
  }

  default Map<String, String> textLabels(int column) {
    return Map.of();
  }

  default double peek(int column) {
    return number(column);
  }

  default @Nullable String totalLabel() {
    return null;
  }

  default long headerLine() {
    return 0;
  }

  String place();

  List<String> guesses();

  @Override
  void close();
}
