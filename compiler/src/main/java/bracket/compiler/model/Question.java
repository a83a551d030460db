package bracket.compiler.model;

import bracket.grammar.tree.Relation;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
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

  Grouping grouping();

  /** The same question about one of its subgroups. */
  Question<T> within(int subgroup);

  /** The same question, by another method. */
  default Question<T> using(Method other) {
    return match(
        b -> new Bound<>(b.name, b.target, other, b.wording, b.grouping),
        t -> new Test<>(t.name, t.claim, t.value, other, t.wording, t.grouping));
  }

  /** The one target that it is about, if there is one. */
  Optional<T> about();

  <R> R match(Function<Bound<T>, R> ifBound, Function<Test<T>, R> ifTest);

  /**
   * The covariates by whose values a question is also answered.
   *
   * @param subgroup a code of their levels, or {@link #EVERYONE}
   */
  record Grouping(List<String> by, int subgroup) {
    public static final int EVERYONE = -1;
    public static final Grouping NONE = new Grouping(List.of(), EVERYONE);
  }

  record Bound<T>(String name, T target, Method method, Wording wording, Grouping grouping)
      implements Question<T> {
    public Bound(String name, T target, Method method, Wording wording) {
      this(name, target, method, wording, Grouping.NONE);
    }

    public Bound<T> with(T other) {
      return new Bound<>(name, other, method, wording, grouping);
    }

    @Override
    public Bound<T> within(int subgroup) {
      return new Bound<>(name, target, method, wording, new Grouping(grouping.by, subgroup));
    }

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
      String name,
      Claim claim,
      @Nullable Threshold<T> value,
      Method method,
      Wording wording,
      Grouping grouping)
      implements Question<T> {
    public Test(
        String name, Claim claim, @Nullable Threshold<T> value, Method method, Wording wording) {
      this(name, claim, value, method, wording, Grouping.NONE);
    }

    /** With a change to its claim, and to its target if it has one. */
    public Test<T> map(UnaryOperator<Claim> ofClaim, UnaryOperator<T> ofTarget) {
      return new Test<>(
          name,
          ofClaim.apply(claim),
          value == null
              ? null
              : new Threshold<>(ofTarget.apply(value.target), value.relation, value.value),
          method,
          wording,
          grouping);
    }

    @Override
    public Test<T> within(int subgroup) {
      return new Test<>(name, claim, value, method, wording, new Grouping(grouping.by, subgroup));
    }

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
      return Assumption.strict("the null of " + name, claim, wording);
    }
  }

  /** A target against a number. */
  record Threshold<T>(T target, Relation relation, double value) {}
}
