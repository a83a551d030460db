package bracket.api;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * One result of a run, as in results.json.
 *
 * @param kind {@code bound}, {@code test}, {@code sweep}, {@code breakdown} or {@code estimate}
 * @param status {@code ok}, {@code refuted}, {@code undefined} or {@code failed}
 * @param fields all of its JSON fields, as text, numbers, booleans, lists and maps
 */
public record Answer(
    String name, String scenario, String kind, String status, Map<String, Object> fields) {
  /**
   * The number at a dotted path, such as {@code lower}, {@code interval.upper} or {@code
   * points.2.p_value}. An infinite end is infinite here.
   */
  public OptionalDouble number(String path) {
    Object node = fields;
    for (String step : path.split("\\.", -1)) {
      if (node instanceof List<?> items
          && step.matches("[0-9]{1,9}")
          && Integer.parseInt(step) < items.size()) {
        node = items.get(Integer.parseInt(step));
      } else {
        node = node instanceof Map<?, ?> map ? map.get(step) : null;
      }
    }
    return node instanceof Number number
        ? OptionalDouble.of(number.doubleValue())
        : OptionalDouble.empty();
  }
}
