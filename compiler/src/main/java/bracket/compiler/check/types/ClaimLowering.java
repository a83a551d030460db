package bracket.compiler.check.types;

import bracket.compiler.model.Claim;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Limits;
import bracket.compiler.model.Target;
import bracket.compiler.model.Variable;
import bracket.compiler.program.Program;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lowers what assumptions and tests claim: conditions, comparisons of means, and alternatives. */
record ClaimLowering(Scope scope, TargetLowering targets) {
  /** {@code either(a, b)} says that a holds for everyone, or else b does. */
  static final String EITHER = "either";

  private static final int MOST_ALTERNATIVES = 64;

  Claim claim(Expr expr) {
    if (targets.readsQuantile(expr)) {
      targets.failed(
          expr,
          "a quantile can be bounded, or tested against one number or one other quantile, and"
              + " nothing else",
          "state it as a share: a median of at most 10 is P[Y(1) <= 10] >= 0.5");
      return Claim.NOTHING;
    }
    return claim(expr, Map.of());
  }

  private boolean isEither(Expr expr) {
    return expr instanceof Expr.Call call
        && call.callee().text().equals(EITHER)
        && scope.graph.find(EITHER).isEmpty();
  }

  private Claim claim(Expr expr, Map<String, Value> bound) {
    if (!targets.isAboutMeans(expr) && !expr.contains(this::isEither)) {
      return new Claim(scope.condition(expr, bound), List.of());
    } else if (expr instanceof Expr.Binary e && e.operator() == Operator.AND) {
      return claim(e.left(), bound).and(claim(e.right(), bound));
    } else if (expr instanceof Expr.Binary e && e.operator() == Operator.IMPLIES) {
      return implication(e, bound);
    } else if (isEither(expr) && expr.children().size() < 2) {
      targets.failed(
          expr,
          "'either' takes two or more claims",
          "for example: either(S(1) >= S(0), S(1) <= S(0))");
    } else if (isEither(expr) || (expr instanceof Expr.Binary e && e.operator() == Operator.OR)) {
      return choice(
          expr,
          sides(expr)
              .map(side -> new Claim.Alternative(ExpressionPrinter.print(side), claim(side, bound)))
              .toList(),
          bound);
    } else if (expr instanceof Expr.Quantified e) {
      return quantified(e, bound);
    } else if (expr instanceof Expr.Comparison e) {
      List<Target> sides = e.operands().stream().map(side -> targets.target(side, bound)).toList();
      return Claim.all(
          IntStream.range(0, e.relations().size())
              .mapToObj(
                  i ->
                      constraint(
                          targets.difference(sides.get(i), sides.get(i + 1)),
                          e.relations().get(i),
                          e))
              .toList());
    } else {
      targets.failed(
          expr,
          "a claim about means compares them, and joins comparisons by 'and', 'or' or 'forall'",
          "for example: P[Y(1) < Y(0)] <= 0.05");
    }
    return Claim.NOTHING;
  }

  /** The operands of a chain of {@code or}. One about a single unit stays whole. */
  private Stream<Expr> sides(Expr expr) {
    return expr.children().stream()
        .flatMap(
            side ->
                side instanceof Expr.Binary e
                        && e.operator() == Operator.OR
                        && targets.isAboutMeans(side)
                    ? sides(side)
                    : Stream.of(side));
  }

  /** What comes before {@code implies} can only pick among the quantifiers' values. */
  private Claim implication(Expr.Binary e, Map<String, Value> bound) {
    Quantity guard = targets.isAboutMeans(e.left()) ? null : scope.condition(e.left(), bound);
    if (guard != null && guard.isZero()) {
      return Claim.NOTHING;
    } else if (!Quantity.ONE.equals(guard)) {
      targets.failed(
          e.left(),
          "before a claim about means, 'implies' takes only a condition on the names of a"
              + " quantifier",
          "for example: forall a in G, b in G: a < b implies E[Y(1) | G == a] <= E[Y(1) | G == b]");
    }
    return claim(e.right(), bound);
  }

  private Claim quantified(Expr.Quantified e, Map<String, Value> bound) {
    List<Claim.Alternative> parts = new ArrayList<>();
    forEach(
        scope,
        e.bindings(),
        bound,
        names ->
            parts.add(
                new Claim.Alternative(
                    e.isUniversal()
                        ? ""
                        : ExpressionPrinter.print(e.body()) + " (" + place(names) + ")",
                    claim(e.body(), names))));
    List<Variable> unlisted =
        e.bindings().stream().flatMap(binding -> unlisted(scope, binding).stream()).toList();
    if (!unlisted.isEmpty()
        && (!e.isUniversal()
            || unlisted.stream()
                .anyMatch(
                    covariate ->
                        Collections.frequency(unlisted, covariate) > 1
                            || bound.values().contains(anyValue(covariate))))) {
      new ExpressionLowering(scope, 0, bound).unlisted(e, unlisted.get(0).name());
      return Claim.NOTHING;
    } else if (!e.isUniversal()) {
      return choice(e, parts, bound);
    }
    Claim all = Claim.all(parts.stream().map(Claim.Alternative::claim).toList());
    if (all.constraints().size()
        > (scope.graph.hasCovariates() ? Limits.CELLS : Program.DENSE_ROWS)) {
      throw new Scope.TooLarge();
    }
    all =
        new Claim(
            all.condition(), all.constraints(), withoutRepeats(all.choices()), all.deferred());
    for (Variable covariate : unlisted) {
      all = withinEach(all, covariate, e);
    }
    return all;
  }

  /** {@code forall j in Z, k in Z} states a symmetric choice twice. */
  private static List<Claim.Choice> withoutRepeats(List<Claim.Choice> choices) {
    Set<Set<Claim>> seen = new HashSet<>();
    return choices.stream()
        .filter(
            choice ->
                seen.add(
                    choice.alternatives().stream()
                        .map(Claim.Alternative::claim)
                        .collect(Collectors.toSet())))
        .toList();
  }

  /** Turns a claim about any one value of a covariate into the same claim {@code by} it. */
  private Claim withinEach(Claim claim, Variable covariate, Expr at) {
    int atom = scope.graph.atom(covariate, 0);
    boolean isAboutOne =
        claim
            .map(quantity -> quantity.at(atom, 1))
            .parts()
            .allMatch(
                part ->
                    part.condition().equals(Quantity.ONE)
                        && part.quantities().stream().allMatch(Quantity::isZero));
    if (!isAboutOne) {
      targets.failed(
          at,
          "the values of '"
              + covariate.name()
              + "' come from the data, so every mean here must be conditional on one of them",
          "leave out the quantifier, and write 'by " + covariate.name() + "' after the claim");
    }
    return claim.map(quantity -> quantity.at(atom, 0)).by(List.of(covariate.name()));
  }

  private static Optional<Variable> unlisted(Scope scope, Expr.Binding binding) {
    return binding.collection() instanceof Expr.Name name
        ? scope.graph.find(name.text()).filter(v -> v.domain() instanceof Domain.Unlisted)
        : Optional.empty();
  }

  private static Value anyValue(Variable unlisted) {
    return new Value.Label(Terms.ZERO, unlisted);
  }

  /** Runs an action under each value of some bindings. An unlisted covariate has one, for any. */
  static void forEach(
      Scope scope,
      List<Expr.Binding> bindings,
      Map<String, Value> outer,
      Consumer<Map<String, Value>> action) {
    Map<String, Value> bound = new HashMap<>(outer);
    List<Expr.Binding> listed = new ArrayList<>();
    for (Expr.Binding binding : bindings) {
      unlisted(scope, binding)
          .ifPresentOrElse(
              covariate -> bound.put(binding.name().text(), anyValue(covariate)),
              () -> listed.add(binding));
    }
    new ExpressionLowering(scope, 0, bound).forEach(listed, action);
  }

  /** The quantifiers' values, such as {@code g = 1}. */
  static String place(Map<String, Value> bound) {
    List<String> values = new ArrayList<>();
    new TreeMap<>(bound)
        .forEach(
            (name, value) -> {
              if (value instanceof Value.Discrete number
                  && number.term() instanceof Term.Constant c) {
                values.add(name + " = " + Words.number(c.value()));
              } else if (value instanceof Value.Label label
                  && label.level() instanceof Term.Constant c
                  && !(label.of().domain() instanceof Domain.Unlisted)) {
                values.add(name + " = " + label.of().domain().label((int) c.value()));
              } else if (value instanceof Value.Outcome binned
                  && binned.bin() instanceof Term.Constant c) {
                values.add(name + " = bin " + ((int) c.value() + 1));
              } else if (value instanceof Value.Word word) {
                values.add(name + " = " + word.text());
              }
            });
    return String.join(", ", values);
  }

  /** Multiplies out any choices within the alternatives, and leaves out what cannot matter. */
  private Claim choice(Expr at, List<Claim.Alternative> written, Map<String, Value> bound) {
    List<Claim.Alternative> alternatives = new ArrayList<>();
    Deque<Claim.Alternative> open = new ArrayDeque<>(written);
    while (!open.isEmpty() && alternatives.size() + open.size() <= MOST_ALTERNATIVES) {
      Claim.Alternative next = open.remove();
      Claim claim = next.claim().withSureConditions();
      if (!claim.deferred().isEmpty()) {
        targets.failed(
            at,
            "an alternative cannot speak of each value of a covariate that the data list",
            "list the covariate's values where it is declared");
      } else if (!claim.choices().isEmpty()) {
        Claim.Choice inner = claim.choices().get(0);
        inner
            .alternatives()
            .forEach(
                taken ->
                    open.add(
                        new Claim.Alternative(
                            next.words()
                                + "; with "
                                + taken.words()
                                + (inner.where().isEmpty() ? "" : " for " + inner.where()),
                            claim.choosing(inner, taken))));
      } else if (claim.equals(Claim.NOTHING)) {
        return claim;
      } else if (!claim.condition().isZero()) {
        alternatives.add(new Claim.Alternative(next.words(), claim));
      }
    }
    if (!open.isEmpty()) {
      targets.failed(
          at,
          "this has over " + MOST_ALTERNATIVES + " alternatives",
          "put the 'or' within the quantifier, so that each value has a choice of its own");
    }
    return alternatives.size() > 1
        ? Claim.of(new Claim.Choice(place(bound), alternatives))
        : alternatives.isEmpty()
            ? new Claim(Quantity.ZERO, List.of())
            : alternatives.get(0).claim();
  }

  private Claim constraint(Target difference, Relation relation, Expr at) {
    if (relation == Relation.UNEQUAL) {
      targets.failed(
          at, "'!=' between means is not a linear restriction", "use '==', '<=' or '>='");
    } else if (relation == Relation.LESS || relation == Relation.GREATER) {
      scope.diagnostics.warn(
          at.span(),
          "between means, '" + relation.symbol() + "' is read as '" + relation.symbol() + "='",
          "no bound or test can tell the two apart");
    }
    int sign = relation.holds(1) ? -1 : 1;
    return new Claim(
        Quantity.ONE,
        List.of(
            new Claim.Constraint(
                difference.numerator().times(sign),
                difference.means().stream().map(mean -> mean.times(sign)).toList(),
                relation == Relation.EQUAL)));
  }
}
