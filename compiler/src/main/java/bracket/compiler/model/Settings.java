package bracket.compiler.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The checked values of some settings, as written. One that is not there has its default. */
public record Settings(Map<Setting, List<String>> written) {
  public static final Settings DEFAULTS = new Settings(Map.of());

  public List<String> texts(Setting setting) {
    return written.getOrDefault(setting, setting.fallback());
  }

  public String text(Setting setting) {
    return texts(setting).get(0);
  }

  public List<Double> numbers(Setting setting) {
    return texts(setting).stream().map(text -> Double.parseDouble(text) + 0.0).toList();
  }

  public double number(Setting setting) {
    return numbers(setting).get(0);
  }

  /** With other values for one setting, unless there are none. */
  public Settings with(Setting setting, List<?> values) {
    Map<Setting, List<String>> changed = new HashMap<>(written);
    if (!values.isEmpty()) {
      changed.put(setting, values.stream().map(String::valueOf).toList());
    }
    return new Settings(Map.copyOf(changed));
  }
}
