package bracket.compiler.model;

import bracket.compiler.term.Quantity;
import java.util.List;
import java.util.Optional;

/**
 * A model of response types and the questions put to it.
 *
 * @param scenarios the baseline, then the plan's scenarios
 */
public record Model(
    Graph graph, List<Stratum> strata, List<Scenario> scenarios, List<Question> questions) {
  public record Stratum(String name, Quantity condition, Wording wording) {}

  public Scenario baseline() {
    return scenarios.get(0);
  }

  public <T extends Question> List<T> all(Class<T> kind) {
    return questions.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** If every question is about the mean of a real outcome, the first one's target. */
  public Optional<Target> realTarget() {
    return questions.stream()
            .allMatch(q -> q.about().filter(target -> !target.isDiscrete()).isPresent())
        ? questions.stream().findFirst().flatMap(Question::about)
        : Optional.empty();
  }

  /** Every assumption of any scenario, once. */
  public List<Assumption> assumptions() {
    return scenarios.stream()
        .flatMap(s -> s.premises().stream())
        .map(Premise::assumption)
        .distinct()
        .toList();
  }
}
