package bracket.compiler.weighting;

import bracket.compiler.check.Limits;
import bracket.compiler.model.Scenario;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Checks the ignorable assumptions, and applies {@code relax} and {@code drop} to them. */
final class AssumptionChecker {
  private final SyntaxTree tree;
  private final Roles roles;
  private final EntropyChecker entropies;
  private final Diagnostics diagnostics;
  private final Map<String, Score> stated = new LinkedHashMap<>();
  private final Map<Score, Expr.Name> dropped = new TreeMap<>();
  private boolean faulty;

  AssumptionChecker(SyntaxTree tree, EntropyChecker entropies) {
    this.tree = tree;
    this.entropies = entropies;
    roles = entropies.roles();
    diagnostics = entropies.diagnostics();
    tree.all(Statement.Assume.class).forEach(this::assume);
  }

  private void assume(Statement.Assume assume) {
    String name = assume.name().text();
    if (!(assume.claim() instanceof Expr.Ignorable claim)) {
      diagnostics.error(
          assume.claim().span(),
          "a weighting plan has only 'ignorable' assumptions",
          "an assumption about response types belongs in a plan of its own");
      diagnostics.excuse(name);
      return;
    }
    Optional<Score> score =
        Arrays.stream(Score.values())
            .filter(s -> roles.subject(s).equals(Optional.of(claim.subject().text())))
            .findFirst();
    if (score.isEmpty()) {
      diagnostics.error(
          claim.subject().span(),
          "'" + claim.subject().text() + "' is not the treatment, the mediators or the selection",
          Suggestions.hint(
              claim.subject().text(),
              Arrays.stream(Score.values()).flatMap(s -> roles.subject(s).stream()).toList()));
    } else if (stated.containsValue(score.get())) {
      diagnostics.error(
          claim.span(),
          "'"
              + names().get(score.get())
              + "' already says when '"
              + claim.subject().text()
              + "' is ignorable");
    } else {
      given(claim, score.get());
      stated.put(name, score.get());
      return;
    }
    faulty = true;
    diagnostics.excuse(name);
  }

  private void given(Expr.Ignorable claim, Score score) {
    List<String> needed = roles.given(score);
    String hint = "write: " + roles.claim(score);
    List<String> lacking = new ArrayList<>(needed);
    int errors = diagnostics.errorCount();
    for (Expr.Name name : claim.given()) {
      if (!lacking.remove(name.text())) {
        diagnostics.error(
            name.span(),
            needed.contains(name.text())
                ? "'" + name.text() + "' is given twice"
                : "'"
                    + name.text()
                    + "' is no block or variable that '"
                    + claim.subject().text()
                    + "' can be ignorable given",
            hint + "; columns go in a block: covariates NAME from COLUMN, ...");
      }
    }
    if (!lacking.isEmpty() && errors == diagnostics.errorCount()) {
      diagnostics.error(
          claim.span(),
          "the weights are valid only if this is also given " + Suggestions.quoted(lacking),
          hint);
    }
  }

  /** The assumption behind each score. */
  Map<Score, String> names() {
    Map<Score, String> names = new TreeMap<>();
    if (roles.treatment().isRandomized()) {
      names.put(Score.TREATMENT, roles.treatment().name());
    }
    stated.forEach((name, score) -> names.put(score, name));
    return Collections.unmodifiableMap(names);
  }

  /** The scores of some assumptions, each named once. */
  List<Score> scores(List<Expr.Name> names) {
    List<Score> scores = new ArrayList<>();
    for (Expr.Name name : names) {
      Score score = stated.get(name.text());
      if (score == null) {
        diagnostics.unknown(name.span(), "assumption", name.text(), stated.keySet());
      } else if (scores.contains(score)) {
        diagnostics.error(name.span(), "'" + name.text() + "' is named twice");
      } else {
        scores.add(score);
      }
    }
    return List.copyOf(scores);
  }

  List<Relaxation> scenarios() {
    Relaxation baseline = apply(new Relaxation(Scenario.BASELINE, Map.of()), tree.statements());
    List<Relaxation> all = new ArrayList<>(List.of(baseline));
    for (Statement.Scenario scenario : tree.all(Statement.Scenario.class)) {
      Expr.Name name = scenario.name();
      if (all.size() > Limits.SCENARIOS) {
        diagnostics.error(
            name.span(),
            "a plan may have at most " + Limits.SCENARIOS + " scenarios",
            "use a grid or a sweep");
        break;
      }
      if (scenario.members().isEmpty()) {
        diagnostics.warn(name.span(), "the scenario '" + name.text() + "' changes nothing", "");
      }
      scenario.members().stream()
          .filter(Statement.Assume.class::isInstance)
          .forEach(
              assume ->
                  diagnostics.error(
                      assume.span(),
                      "a scenario of a weighting plan cannot add an assumption",
                      "assume it in the plan itself, and relax it by entropy here"));
      all.add(apply(new Relaxation(name.text(), baseline.entropies()), scenario.members()));
    }
    return List.copyOf(all);
  }

  private Relaxation apply(Relaxation start, List<Statement> statements) {
    Relaxation relaxation = start;
    Set<Score> changed = new HashSet<>();
    for (Statement statement : statements) {
      List<Expr.Name> names =
          statement instanceof Statement.Relax r
              ? r.assumptions()
              : statement instanceof Statement.Drop d ? d.assumptions() : List.of();
      Optional<Entropy> entropy =
          statement instanceof Statement.Relax relax ? amount(relax) : Optional.empty();
      for (Expr.Name name : names) {
        for (Score score : scores(List.of(name))) {
          if (!changed.add(score)) {
            diagnostics.error(
                name.span(), "'" + name.text() + "' is already relaxed or dropped here");
          } else if (statement instanceof Statement.Drop) {
            dropped.putIfAbsent(score, name);
          } else if (entropy.isPresent() && !entropy.get().suits(score)) {
            entropies.unsuited(name.span(), entropy.get(), name.text());
          } else if (entropy.isPresent()) {
            relaxation = relaxation.with(List.of(score), entropy.get());
          }
        }
      }
    }
    return relaxation;
  }

  private Optional<Entropy> amount(Statement.Relax relax) {
    if (relax.byEntropy()) {
      return entropies.check(relax.amount());
    }
    diagnostics.error(
        relax.amount().span(),
        "an 'ignorable' assumption is relaxed by entropy, not by a share",
        "for example: by entropy 0.05");
    return Optional.empty();
  }

  /** Refuses a target that rests on an assumption which the plan lacks or a scenario drops. */
  void require(Expr.Name bound, Contrast target) {
    List<String> lacking = new ArrayList<>();
    for (Score score : Score.values()) {
      if (roles.subject(score).isEmpty() || !target.reads(score)) {
        continue;
      }
      Expr.Name drop = dropped.get(score);
      if (!names().containsKey(score)) {
        lacking.add(roles.claim(score));
      } else if (drop != null) {
        diagnostics.error(
            drop.span(),
            "'"
                + drop.text()
                + "' cannot be dropped: '"
                + bound.text()
                + "' needs '"
                + roles.claim(score)
                + "'",
            "relax it by entropy instead");
      }
    }
    if (!lacking.isEmpty() && !faulty) {
      diagnostics.error(
          bound.span(),
          "'"
              + bound.text()
              + "' needs "
              + Suggestions.quoted(lacking)
              + ", which the plan does not assume",
          "add: assume NAME: " + lacking.get(0));
    }
  }
}
