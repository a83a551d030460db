package bracket.compiler.check.weighting;

import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.Roles;
import bracket.compiler.weighting.Score;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** Checks the ignorability assumptions, and that each target has those it needs. */
final class AssumptionChecker {

  private final Roles roles;

  private final Diagnostics diagnostics;
  private final Map<String, Score> stated = new LinkedHashMap<>();
  private final Map<Score, Expr.Name> dropped = new TreeMap<>();
  private boolean faulty;

  AssumptionChecker(SyntaxTree tree, Roles roles, Diagnostics diagnostics) {
    this.roles = roles;
    this.diagnostics = diagnostics;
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

  /** The score of an assumption; it is an error if there is none of that name. */
  Optional<Score> score(Expr.Name name) {
    if (!stated.containsKey(name.text())) {
      diagnostics.unknown(name.span(), "assumption", name.text(), stated.keySet());
    }
    return Optional.ofNullable(stated.get(name.text()));
  }

  /** The scores of the named assumptions; unknown names are skipped. */
  List<Score> scores(List<String> names) {
    return names.stream().map(stated::get).filter(Objects::nonNull).toList();
  }

  void drop(Expr.Name name) {
    score(name).ifPresent(score -> dropped.putIfAbsent(score, name));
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
