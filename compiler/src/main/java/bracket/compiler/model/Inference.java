package bracket.compiler.model;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The plan's inference block. Without {@code intervals}, each bound gets its default method. */
public record Inference(double level, int draws, long seed, @Nullable Method intervals) {
  public static final Inference DEFAULT = new Inference(0.95, 1000, 1, null);

  public double alpha() {
    return BigDecimal.ONE.subtract(BigDecimal.valueOf(level)).doubleValue();
  }
}
