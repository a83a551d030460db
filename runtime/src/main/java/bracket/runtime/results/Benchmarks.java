package bracket.runtime.results;

import java.util.List;

/** The entropies of the observed predictors, greatest first, to set beside a breakdown point. */
public record Benchmarks(List<Finding.Mark> value) implements Detail.Plain {
  @Override
  public String key() {
    return "predictor_entropies";
  }
}
