package bracket.compiler.check;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Wording;
import bracket.compiler.words.PlainWords;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Checks the assumptions, and applies {@code relax} and {@code drop} to them. */
final class Scenarios {
  private final SyntaxTree tree;
  private final Scope scope;
  private final Diagnostics diagnostics;
  private final IdentityHashMap<Assumption, Statement.Assume> written = new IdentityHashMap<>();

  Scenarios(SyntaxTree tree, Scope scope) {
    this.tree = tree;
    this.scope = scope;
    diagnostics = scope.diagnostics;
  }

  Statement.Assume statement(Assumption assumption) {
    return Objects.requireNonNull(written.get(assumption));
  }

  List<Scenario> check() {
    List<Premise> baseline = apply(List.of(), tree.statements());
    List<Scenario> scenarios =
        new ArrayList<>(
            List.of(
                new Scenario(
                    Scenario.BASELINE, baseline, new Wording("", "The plan as written.", ""))));
    for (Statement.Scenario scenario : tree.all(Statement.Scenario.class)) {
      if (scenarios.size() > Limits.SCENARIOS) {
        diagnostics.error(
            scenario.name().span(),
            "a plan may have at most " + Limits.SCENARIOS + " scenarios",
            "use a sweep");
        break;
      }
      if (scenario.members().isEmpty()) {
        diagnostics.warn(
            scenario.name().span(),
            "the scenario '" + scenario.name().text() + "' changes nothing",
            "");
      }
      scenarios.add(
          new Scenario(
              scenario.name().text(),
              apply(baseline, scenario.members()),
              new PlainWords(tree).of(scenario)));
    }
    return scenarios;
  }

  private List<Premise> apply(List<Premise> start, List<Statement> statements) {
    Map<String, Premise> premises = new LinkedHashMap<>();
    start.forEach(premise -> premises.put(premise.name(), premise));
    for (Statement statement : statements) {
      if (statement instanceof Statement.Assume assume) {
        assumption(assume)
            .ifPresentOrElse(
                a -> premises.put(a.name(), Premise.strict(a)),
                () -> diagnostics.excuse(assume.name().text()));
      }
    }
    List<Premise> known = List.copyOf(premises.values());
    Set<String> changed = new HashSet<>();
    for (Statement statement : statements) {
      List<Expr.Name> names =
          statement instanceof Statement.Relax r
              ? r.assumptions()
              : statement instanceof Statement.Drop d ? d.assumptions() : List.of();
      for (Expr.Name name : names) {
        if (!changed.add(name.text())) {
          diagnostics.error(
              name.span(), "'" + name.text() + "' is already relaxed or dropped here");
        } else if (statement instanceof Statement.Relax relax) {
          relaxable(name, known)
              .ifPresent(premise -> premises.put(premise.name(), relaxed(premise, relax)));
        } else {
          find(name, known).ifPresent(premise -> premises.remove(premise.name()));
        }
      }
    }
    return List.copyOf(premises.values());
  }

  private Optional<Assumption> assumption(Statement.Assume assume) {
    Optional<Assumption> assumption =
        scope
            .statement(
                assume.claim().span(), () -> new Targets(scope, Map.of()).claim(assume.claim()))
            .map(
                claim ->
                    new Assumption(assume.name().text(), claim, new PlainWords(tree).of(assume)));
    assumption.ifPresent(a -> written.put(a, assume));
    return assumption;
  }

  private Optional<Premise> find(Expr.Name name, List<Premise> premises) {
    Optional<Premise> found =
        premises.stream().filter(premise -> premise.name().equals(name.text())).findFirst();
    if (found.isEmpty()) {
      List<String> known = premises.stream().map(Premise::name).toList();
      String hint =
          Suggestions.nearest(name.text(), known)
              .map(
                  near ->
                      "did you mean '"
                          + near
                          + "' (line "
                          + statement(premises.get(known.indexOf(near)).assumption()).span().line()
                          + ")?")
              .orElseGet(() -> Suggestions.hint(name.text(), known));
      diagnostics.unknown(name.span(), "assumption", name.text(), hint);
    }
    return found;
  }

  Optional<Premise> relaxable(Expr.Name name, List<Premise> premises) {
    Optional<Premise> found = find(name, premises);
    if (found.isPresent() && !found.get().assumption().claim().isSure()) {
      diagnostics.error(
          name.span(),
          "'"
              + name.text()
              + "' is about means, so no share of the population can violate it and it cannot be"
              + " relaxed",
          "in a scenario, drop it and assume a weaker one");
      return Optional.empty();
    }
    return found;
  }

  private Premise relaxed(Premise premise, Statement.Relax relax) {
    if (relax.byEntropy()) {
      diagnostics.error(
          relax.amount().span(),
          "entropy relaxes only 'ignorable' assumptions",
          "relax '" + premise.name() + "' by a share, such as 0.05");
    } else if (relax.amount() instanceof Expr.Name word && word.text().equals("minimum")) {
      return premise.toMinimum();
    } else if (relax.amount() instanceof Expr.Numeral share
        && share.value() >= 0
        && share.value() <= 1) {
      return premise.relaxedBy(share.value());
    } else {
      diagnostics.error(
          relax.amount().span(),
          "a relaxation is a share from 0 to 1, or 'minimum'",
          "for 5%, write 0.05");
    }
    return premise.relaxedBy(1);
  }
}
