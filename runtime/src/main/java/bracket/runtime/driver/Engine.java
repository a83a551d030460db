package bracket.runtime.driver;

import bracket.compiler.model.Named;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Answers questions under given assumptions, on one sample. This is all in which the kinds of
 * analysis differ.
 *
 * @param <Q> what a question is
 * @param <A> what a set of assumptions is
 */
public interface Engine<Q extends Named, A> {
  /** One question under one set of assumptions. */
  record Task<Q, A>(Q question, String scenario, A assumptions) {}

  /** Readies a batch of tasks, which may then share work, such as their subsamples. */
  default Function<Task<Q, A>, Result> prepare(List<Task<Q, A>> batch) {
    return this::answer;
  }

  /**
   * Throws {@code UnsolvedException} or {@code ModelTooLargeException} if the answer cannot be
   * computed.
   */
  Result answer(Task<Q, A> task);

  /** A question's finding with no numbers in it. */
  Finding nothing(Q question);

  /** Whether a question is put again in every scenario, and not only in the baseline. */
  default boolean variesByScenario(Q question) {
    return true;
  }

  /** The same question about each of its subgroups, by the covariates' values there. */
  default Map<Map<String, Object>, Q> subgroups(Q question) {
    return Map.of();
  }

  /** Notes on how to interpret an answer, such as binning or reweighting. */
  default List<String> meaning(Q question, A assumptions) {
    return List.of();
  }

  /** Why the data refute a scenario, if they do. */
  default Optional<String> refutation(String scenario) {
    return Optional.empty();
  }

  /** Adds the account of the data, and the details and warnings that go with the answers given. */
  Findings findings(List<Result> results);
}
