package bracket.compiler.weighting;

import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** The entropy of each relaxed score. */
public record Relaxation(Map<Score, Entropy> entropies) {
  public Relaxation with(Collection<Score> scores, Entropy entropy) {
    Map<Score, Entropy> changed = new TreeMap<>(entropies);
    scores.forEach(score -> changed.put(score, entropy));
    return new Relaxation(Collections.unmodifiableMap(changed));
  }
}
