package bracket.compiler.term;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something whose population mean is wanted. With realised values in it, it differs by arm, and its
 * mean weights the arms by their shares; otherwise it has one entry for all arms.
 *
 * @param recipe how its values are made from the plan's numbers; quantities that differ only in
 *     that are equal
 */
public record Quantity(List<Linear> byArm, ExactValues recipe) {
  public static final Quantity ONE = of(Linear.ONE).madeBy(ExactValues.Numerals.ONE);

  public static final Quantity ZERO = of(Linear.ZERO);

  public Quantity {
    byArm = new HashSet<>(byArm).size() == 1 ? List.of(byArm.get(0)) : List.copyOf(byArm);
  }

  /** A condition, unless it is then {@link #madeBy} something else. */
  public static Quantity of(Linear linear) {
    return new Quantity(List.of(linear), ExactValues.Numerals.TRUTH);
  }

  public Quantity madeBy(ExactValues other) {
    return new Quantity(byArm, other);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Quantity quantity && byArm.equals(quantity.byArm);
  }

  @Override
  public int hashCode() {
    return byArm.hashCode();
  }

  public boolean dependsOnArm() {
    return byArm.size() > 1;
  }

  public boolean isDiscrete() {
    return byArm.stream().allMatch(Linear::isDiscrete);
  }

  /** Every term in it. */
  public Stream<Term> terms() {
    return byArm.stream().flatMap(linear -> linear.parts().stream());
  }

  public boolean hasOrder() {
    return terms().anyMatch(Term::hasOrder);
  }

  public boolean ordersValues() {
    return terms().anyMatch(Term::ordersValues);
  }

  /** Whether the cells alone do not tell its mean, even for a known response type. */
  public boolean readsValues() {
    return !isDiscrete() || ordersValues();
  }

  /** With the data bearing on its orders only through the bins. */
  public Quantity throughBins() {
    return ordersValues()
        ? map(linear -> linear.map(term -> Terms.replacing(term, ValueOrder::throughBins)))
        : this;
  }

  public boolean isZero() {
    return byArm.size() == 1 && byArm.get(0).isDiscrete() && byArm.get(0).plain().is(0);
  }

  /** Among the types in which an atom has one level. */
  public Quantity at(int atom, int level) {
    BitSet only = new BitSet();
    only.set(level);
    List<Linear> parts = new ArrayList<>(byArm.size());
    boolean isZero = true;
    for (Linear linear : byArm) {
      Linear part =
          linear.isDiscrete()
              ? Linear.of(linear.plain().restrict(atom, only))
              : linear.map(term -> term.restrict(atom, only));
      parts.add(part);
      isZero &= part.isDiscrete() && part.plain().is(0);
    }
    return isZero ? ZERO : new Quantity(parts, recipe);
  }

  public Linear in(int arm) {
    return byArm.get(dependsOnArm() ? arm : 0);
  }

  public Quantity map(UnaryOperator<Linear> change) {
    return new Quantity(byArm.stream().map(change).toList(), recipe);
  }

  /** A condition made of two quantities, arm by arm. */
  public Quantity with(Quantity other, BiFunction<Linear, Linear, Linear> join) {
    return new Quantity(
        IntStream.range(0, Math.max(byArm.size(), other.byArm.size()))
            .mapToObj(arm -> join.apply(in(arm), other.in(arm)))
            .toList(),
        ExactValues.Numerals.TRUTH);
  }

  public Quantity plus(Quantity other) {
    return with(other, Linear::plus).madeBy(recipe.with(Operation.SUM, other.recipe));
  }

  public Quantity times(double factor) {
    return map(linear -> linear.times(factor))
        .madeBy(recipe.with(Operation.PRODUCT, ExactValues.of(factor)));
  }

  /** This quantity where a condition holds, and zero elsewhere. */
  public Quantity where(Quantity condition) {
    return with(condition, (value, holds) -> value.map(term -> Terms.where(holds.plain(), term)))
        .madeBy(recipe.with(Operation.PRODUCT, ExactValues.Numerals.TRUTH));
  }

  /** For a condition: that it holds in every arm. */
  public Term always() {
    return Terms.apply(Operation.AND, byArm.stream().map(Linear::plain).toList());
  }

  /** The mean over the arms, for each response type. */
  public Linear mixed(double[] armShares) {
    if (!dependsOnArm()) {
      return byArm.get(0);
    }
    return IntStream.range(0, byArm.size())
        .mapToObj(arm -> in(arm).times(armShares[arm]))
        .reduce(Linear.ZERO, Linear::plus);
  }
}
