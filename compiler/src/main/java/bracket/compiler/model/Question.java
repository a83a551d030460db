package bracket.compiler.model;

import bracket.grammar.tree.Relation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a plan asks of a response-type model. */
public sealed interface Question {
  String name();

  Wording wording();

  record Bound(String name, Target target, Method intervals, Wording wording) implements Question {}

  /**
   * A test that the assumptions and the claim hold.
   *
   * @param value set if the claim compares one target with a number
   */
  record Test(String name, Claim claim, @Nullable Threshold value, Method method, Wording wording)
      implements Question {}

  record Sweep(
      String name, Question subject, List<String> relaxing, List<Double> points, Wording wording)
      implements Question {}

  record Breakdown(
      String name, Bound bound, Threshold conclusion, List<String> relaxing, Wording wording)
      implements Question {}

  /** A target against a number. */
  record Threshold(Target target, Relation relation, double value) {}
}
