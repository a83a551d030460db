package bracket.api;

import bracket.reports.typeset.Cells;
import bracket.reports.typeset.RecordFields;
import bracket.runtime.results.Alternatives;
import bracket.runtime.results.QuantileLevels;
import bracket.runtime.results.Result;
import bracket.runtime.results.Subgroups;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** One result of a run, or one of its subgroups, as in results.json. */
public final class Answer {
  private final Result result;
  private final Map<String, Object> at;

  Answer(Result result) {
    this(result, Map.of());
  }

  private Answer(Result result, Map<String, Object> at) {
    this.result = result;
    this.at = at;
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

  /** The answer in each subgroup, in order; none unless the statement has {@code by}. */
  public List<Answer> subgroups() {
    return result.detail(Subgroups.class).stream()
        .flatMap(all -> all.value().stream())
        .map(subgroup -> new Answer(subgroup.asResult(result), subgroup.at()))
        .toList();
  }

  /** A subgroup's covariates, each with its number, label or bin; empty for an overall answer. */
  public Map<String, Object> at() {
    return Collections.unmodifiableMap(at);
  }

  /** For a bound, the claims that {@code or} joins in its assumptions. */
  public List<Alternative> alternatives() {
    return result.detail(Alternatives.class).stream()
        .flatMap(all -> all.value().stream())
        .map(Alternative::new)
        .toList();
  }

  /** For a quantile, or two at one level, the bounds at the levels 0.05 to 0.95; otherwise none. */
  public List<Level> levels() {
    return result.detail(QuantileLevels.class).stream()
        .flatMap(all -> all.value().stream())
        .map(Level::new)
        .toList();
  }

  /** A fresh copy of all its JSON fields, as text, numbers, booleans, lists and maps. */
  public Map<String, Object> fields() {
    Map<String, Object> fields = RecordFields.of(result);
    if (!at.isEmpty()) {
      fields.put("at", new LinkedHashMap<>(at));
    }
    return fields;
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
    return kind()
        + " "
        + name()
        + (at.isEmpty() ? "" : " at " + at)
        + " ("
        + scenario()
        + "): "
        + status();
  }
}
