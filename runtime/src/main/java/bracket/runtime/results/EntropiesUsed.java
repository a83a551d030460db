package bracket.runtime.results;

import java.util.List;
import java.util.Map;

/** The entropies behind a result: for each assumption, one for each arm. */
public record EntropiesUsed(Map<String, List<Double>> value) implements Detail.Plain {
  @Override
  public String key() {
    return "entropy";
  }
}
