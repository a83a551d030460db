package bracket.api;

import bracket.reports.typeset.Cells;
import bracket.reports.typeset.RecordFields;
import bracket.runtime.results.Result;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** One result of a run, as in results.json. */
public final class Answer {
  private final Result result;

  Answer(Result result) {
    this.result = result;
  }

  /** The name of the statement that it answers. */
  public String name() {
    return result.name();
  }

  /** The plan as written is {@code baseline}. */
  public String scenario() {
    return result.scenario();
  }

  /** Such as {@code bound} or {@code test}. Later releases may add kinds. */
  public String kind() {
    return result.finding().kind();
  }

  /** {@code ok}, {@code refuted}, {@code undefined} or {@code failed}. */
  public String status() {
    return Cells.status(result.status());
  }

  /** A fresh copy of all its JSON fields, as text, numbers, booleans, lists and maps. */
  public Map<String, Object> fields() {
    return RecordFields.of(result);
  }

  /**
   * The number at a dotted path, such as {@code lower}, {@code interval.upper} or {@code
   * points.2.p_value}; empty if there is none. An infinite end is infinite here.
   */
  public OptionalDouble number(String path) {
    Object node = fields();
    for (String step : path.split("\\.", -1)) {
      if (node instanceof List<?> items
          && step.matches("[0-9]{1,9}")
          && Integer.parseInt(step) < items.size()) {
        node = items.get(Integer.parseInt(step));
      } else {
        node = node instanceof Map<?, ?> map ? map.get(step) : null;
      }
    }
    return node instanceof Number number && !Double.isNaN(number.doubleValue())
        ? OptionalDouble.of(number.doubleValue())
        : OptionalDouble.empty();
  }

  @Override
  public String toString() {
    return kind() + " " + name() + " (" + scenario() + "): " + status();
  }
}
