package bracket.compiler.weighting;

import bracket.compiler.Part;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A plan that rests on ignorable assumptions, with each target lowered to weighted means.
 *
 * @param assumptions the name of the assumption behind each score that is to be fitted; a
 *     randomized treatment needs none, and has its own name here
 * @param scenarios the baseline first
 */
public record Weighting(
    Roles roles, Map<Score, String> assumptions, List<Relaxation> scenarios, List<Request> requests)
    implements Part {
  public Relaxation baseline() {
    return scenarios.get(0);
  }

  public String assumption(Score score) {
    return Objects.requireNonNull(assumptions.get(score));
  }

  public List<String> names(List<Score> scores) {
    return scores.stream().map(this::assumption).toList();
  }

  /** The means that the assumptions identify. */
  public List<Mean> means() {
    List<Score> lacking =
        Arrays.stream(Score.values())
            .filter(score -> roles.subject(score).isPresent() && !assumptions.containsKey(score))
            .toList();
    return Mean.ALL.stream()
        .filter(mean -> !mean.isCrossed() || roles.mediators() != null)
        .filter(mean -> lacking.stream().noneMatch(mean::reads))
        .toList();
  }

  public <T extends Request> List<T> all(Class<T> kind) {
    return requests.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
