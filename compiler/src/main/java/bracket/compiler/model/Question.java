package bracket.compiler.model;

import bracket.grammar.tree.Relation;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A bound or a test, which each scenario answers anew.
 *
 * @param <T> what a target is in its kind of analysis
 */
public sealed interface Question<T> extends Named {
  /** The method of a test, or of a bound's interval. */
  Method method();

  Wording wording();

  /** The one target that it is about, if there is one. */
  Optional<T> about();

  <R> R match(Function<Bound<T>, R> ifBound, Function<Test<T>, R> ifTest);

  record Bound<T>(String name, T target, Method method, Wording wording) implements Question<T> {
    @Override
    public Optional<T> about() {
      return Optional.of(target);
    }

    @Override
    public <R> R match(Function<Bound<T>, R> ifBound, Function<Test<T>, R> ifTest) {
      return ifBound.apply(this);
    }
  }

  /**
   * A test that the assumptions and a claim hold.
   *
   * @param claim what the claim says of response types, if the analysis has any
   * @param value set if the claim compares one target with a number
   */
  record Test<T>(
      String name, Claim claim, @Nullable Threshold<T> value, Method method, Wording wording)
      implements Question<T> {
    @Override
    public Optional<T> about() {
      return Optional.ofNullable(value).map(Threshold::target);
    }

    @Override
    public <R> R match(Function<Bound<T>, R> ifBound, Function<Test<T>, R> ifTest) {
      return ifTest.apply(this);
    }

    /** The claim as one more assumption. */
    public Assumption asAssumption() {
      return Assumption.strict(name, claim, wording);
    }
  }

  /** A target against a number. */
  record Threshold<T>(T target, Relation relation, double value) {}
}
