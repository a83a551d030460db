package bracket.compiler.model;

import bracket.compiler.term.ExactValues;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.term.ValueOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What an assumption or a null hypothesis says: a condition that holds for everyone, constraints on
 * means, and choices between alternatives.
 *
 * @param deferred claims within each value of covariates whose values only the data can list
 */
public record Claim(
    Quantity condition, List<Constraint> constraints, List<Choice> choices, List<Within> deferred) {
  public static final Claim NOTHING = new Claim(Quantity.ONE, List.of());

  /** With fewer, the ways of violating are few too, and do not overlap with the other types. */
  private static final int MANY_ORDERS = 4;

  /** That a mean plus some conditional means is at most zero, or exactly zero. */
  public record Constraint(Quantity quantity, List<ConditionalMean> means, boolean isEquality) {
    public Constraint(Quantity quantity, boolean isEquality) {
      this(quantity, List.of(), isEquality);
    }

    public List<Quantity> quantities() {
      return ConditionalMean.quantities(quantity, means);
    }

    /** What holds for everyone, if this says that the mean of something never negative is zero. */
    public Optional<Quantity> asCondition() {
      for (int sign = 1;
          sign >= (isEquality ? -1 : 1) && means.isEmpty() && quantity.isDiscrete();
          sign -= 2) {
        int side = sign;
        if (quantity.byArm().stream()
            .allMatch(
                linear ->
                    Terms.values(linear.plain(), Limits.LEVELS)
                        .filter(values -> values.stream().allMatch(value -> side * value >= 0))
                        .isPresent())) {
          return Optional.of(
              quantity
                  .map(linear -> Linear.of(Terms.equal(linear.plain(), 0)))
                  .madeBy(ExactValues.Numerals.TRUTH));
        }
      }
      return Optional.empty();
    }
  }

  /**
   * That at least one of some claims holds.
   *
   * @param where the quantifiers' values or the subgroup, such as {@code G = 1}; empty if none
   */
  public record Choice(String where, List<Alternative> alternatives) {}

  /** One side of an {@code or}. Its claim has no choices of its own. */
  public record Alternative(String words, Claim claim) {}

  /** A claim that holds within each value of some covariates. */
  public record Within(List<String> by, Claim claim) {}

  public Claim(Quantity condition, List<Constraint> constraints) {
    this(condition, constraints, List.of(), List.of());
  }

  public static Claim of(Choice choice) {
    return new Claim(Quantity.ONE, List.of(), List.of(choice), List.of());
  }

  /** This claim and every one within it, at any depth. */
  public Stream<Claim> parts() {
    return Stream.concat(
        Stream.of(this),
        Stream.concat(
                choices.stream()
                    .flatMap(choice -> choice.alternatives.stream())
                    .map(Alternative::claim),
                deferred.stream().map(Within::claim))
            .flatMap(Claim::parts));
  }

  /** Whether it says only what holds for everyone, so that a unit can violate it. */
  public boolean isSure() {
    return parts().allMatch(part -> part.constraints.isEmpty());
  }

  /** Whether it is one set of rows whose coefficients are known without data. */
  public boolean isPlain() {
    return choices.isEmpty() && deferred.isEmpty() && means().isEmpty();
  }

  public boolean isDiscrete() {
    return parts().allMatch(part -> part.quantities().stream().allMatch(Quantity::isDiscrete));
  }

  /** Its conditions and the quantities of its constraints, at any depth. */
  public Stream<Quantity> everyQuantity() {
    return parts()
        .flatMap(part -> Stream.concat(Stream.of(part.condition), part.quantities().stream()));
  }

  /** Whether it orders the exact values of a real outcome. */
  public boolean ordersValues() {
    return everyQuantity().anyMatch(Quantity::ordersValues);
  }

  /** Those of its own constraints. */
  public List<Quantity> quantities() {
    return constraints.stream().flatMap(constraint -> constraint.quantities().stream()).toList();
  }

  public List<ConditionalMean> means() {
    return parts()
        .flatMap(part -> part.constraints.stream())
        .flatMap(constraint -> constraint.means.stream())
        .toList();
  }

  /** Whether a unit violates the condition. */
  public Quantity violation() {
    return condition
        .map(holds -> Linear.of(Terms.not(holds.plain())))
        .madeBy(ExactValues.Numerals.TRUTH);
  }

  /** Whether a unit counts against the share of a relaxation, as every violator does. */
  public Quantity exemption() {
    return violation()
        .map(
            violates ->
                exempts(violates.plain())
                    ? Linear.of(Terms.apply(Operation.EXEMPT, violates.plain()))
                    : violates);
  }

  /**
   * Comparisons with numbers stay apart: a value that several arms show is held to one share on
   * each side of them, and that needs the violators' sides too.
   */
  private static boolean exempts(Term violation) {
    List<ValueOrder> orders = Terms.orders(violation).distinct().toList();
    return orders.size() >= MANY_ORDERS
        && orders.stream().noneMatch(order -> order.right() == ValueOrder.ZERO);
  }

  public Claim and(Claim other) {
    return all(List.of(this, other));
  }

  /** That all of some claims hold. */
  public static Claim all(List<Claim> claims) {
    Quantity condition = Quantity.ONE;
    for (Claim claim : claims) {
      condition =
          condition.with(claim.condition, (a, b) -> Linear.of(Terms.and(a.plain(), b.plain())));
    }
    return new Claim(
        condition,
        claims.stream().flatMap(claim -> claim.constraints.stream()).toList(),
        claims.stream().flatMap(claim -> claim.choices.stream()).toList(),
        claims.stream().flatMap(claim -> claim.deferred.stream()).toList());
  }

  /** With each constraint that rules out some units stated as a condition. */
  public Claim withSureConditions() {
    List<Claim> parts =
        new ArrayList<>(List.of(new Claim(condition, List.of(), choices, deferred)));
    for (Constraint constraint : constraints) {
      parts.add(
          constraint
              .asCondition()
              .map(holds -> new Claim(holds, List.of()))
              .orElseGet(() -> new Claim(Quantity.ONE, List.of(constraint))));
    }
    return all(parts);
  }

  /** With one of its choices settled. */
  public Claim choosing(Choice choice, Alternative alternative) {
    return new Claim(
            condition,
            constraints,
            choices.stream().filter(other -> !other.equals(choice)).toList(),
            deferred)
        .and(alternative.claim);
  }

  /** With a change to every condition, and to every constraint. */
  private Claim map(
      UnaryOperator<Quantity> ofCondition,
      UnaryOperator<Constraint> ofConstraint,
      UnaryOperator<String> ofPlace) {
    UnaryOperator<Claim> inner = claim -> claim.map(ofCondition, ofConstraint, ofPlace);
    return new Claim(
        ofCondition.apply(condition),
        constraints.stream().map(ofConstraint).toList(),
        choices.stream()
            .map(
                choice ->
                    new Choice(
                        ofPlace.apply(choice.where),
                        choice.alternatives.stream()
                            .map(a -> new Alternative(a.words, inner.apply(a.claim)))
                            .toList()))
            .toList(),
        deferred.stream().map(within -> new Within(within.by, inner.apply(within.claim))).toList());
  }

  public Claim map(UnaryOperator<Quantity> change) {
    return map(
        change,
        c ->
            new Constraint(
                change.apply(c.quantity),
                c.means.stream().map(mean -> mean.map(change)).toList(),
                c.isEquality),
        where -> where);
  }

  public Claim mapMeans(UnaryOperator<ConditionalMean> change) {
    return map(
        holds -> holds,
        c -> new Constraint(c.quantity, c.means.stream().map(change).toList(), c.isEquality),
        where -> where);
  }

  /** With only the constraints that pass a test, at any depth. */
  public Claim keeping(Predicate<Constraint> wanted) {
    return map(
        holds -> holds,
        c -> wanted.test(c) ? c : new Constraint(Quantity.ZERO, false),
        where -> where);
  }

  /** The same claim about a subgroup alone. */
  public Claim given(Quantity subgroup, String name) {
    return map(
        holds ->
            holds.with(
                subgroup,
                (a, within) ->
                    Linear.of(Terms.apply(Operation.OR, Terms.not(within.plain()), a.plain()))),
        c ->
            c.means.isEmpty()
                ? new Constraint(c.quantity.where(subgroup), c.isEquality)
                : new Constraint(
                    Quantity.ZERO,
                    ConditionalMean.given(c.quantity, c.means, subgroup, name),
                    c.isEquality),
        where -> where.isEmpty() ? name : name + ", " + where);
  }

  /** The same claim within each value of some covariates, once {@link #expanded}. */
  public Claim by(List<String> covariates) {
    return covariates.isEmpty()
        ? this
        : new Claim(Quantity.ONE, List.of(), List.of(), List.of(new Within(covariates, this)));
  }

  /** With what was deferred written out for each value that the graph's covariates have. */
  public Claim expanded(Graph graph) {
    if (deferred.isEmpty()) {
      return this;
    }
    List<Claim> parts =
        new ArrayList<>(List.of(new Claim(condition, constraints, choices, List.of())));
    for (Within within : deferred) {
      Claim inner = within.claim.expanded(graph);
      List<Variable> by = graph.named(within.by);
      parts.add(new Claim(inner.condition, List.of()));
      Claim rest = new Claim(Quantity.ONE, inner.constraints, inner.choices, List.of());
      for (int code = 0; code < Graph.combinations(by); code++) {
        int[] levels = Graph.levels(by, code);
        parts.add(rest.given(graph.blocks().indicator(by, levels), Blocks.name(by, levels)));
      }
    }
    return all(parts);
  }
}
