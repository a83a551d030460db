package bracket.compiler.model;

import bracket.grammar.tree.Relation;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Something that a plan asks of a response-type model. */
public sealed interface Question {
  String name();

  Wording wording();

  /** The one target that it is about, if there is one. */
  Optional<Target> about();

  record Bound(String name, Target target, Method intervals, Wording wording) implements Question {
    @Override
    public Optional<Target> about() {
      return Optional.of(target);
    }
  }

  /**
   * A test that the assumptions and the claim hold.
   *
   * @param value set if the claim compares one target with a number
   */
  record Test(String name, Claim claim, @Nullable Threshold value, Method method, Wording wording)
      implements Question {
    @Override
    public Optional<Target> about() {
      return Optional.ofNullable(value).map(Threshold::target);
    }
  }

  record Sweep(
      String name, Question subject, List<String> relaxing, List<Double> points, Wording wording)
      implements Question {
    @Override
    public Optional<Target> about() {
      return subject.about();
    }
  }

  record Breakdown(
      String name, Bound bound, Threshold conclusion, List<String> relaxing, Wording wording)
      implements Question {
    @Override
    public Optional<Target> about() {
      return bound.about();
    }
  }

  /** A target against a number. */
  record Threshold(Target target, Relation relation, double value) {}
}
