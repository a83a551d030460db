package bracket.compiler.design;

import bracket.compiler.CheckedPlan;
import bracket.compiler.PlanChecker;
import bracket.compiler.registration.CanonicalPlan;
import bracket.compiler.registration.Clause;
import bracket.compiler.registration.Dependencies;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Cuts a plan down to what one replication needs. */
public final class Excerpts {
  private Excerpts() {}

  /** Every name that could be a column which the plan reads, in order. */
  public static List<String> words(CheckedPlan plan) {
    List<Expr> readers = new ArrayList<>();
    for (Statement statement : plan.tree().statements()) {
      if (statement instanceof Statement.Data s) {
        s.members().forEach(setting -> readers.addAll(setting.values()));
      } else if (statement instanceof Statement.Declaration s) {
        readers.add(s.from() == null ? s.name() : s.from());
      } else if (statement instanceof Statement.ColumnBlock s) {
        readers.addAll(s.columns());
      } else if (statement instanceof Statement.Estimate s) {
        readers.add(s.value());
      }
    }
    return readers.stream().flatMap(Excerpts::words).sorted().distinct().toList();
  }

  private static Stream<String> words(Expr expr) {
    return expr instanceof Expr.Name name
        ? Stream.of(name.text())
        : expr.children().stream().flatMap(Excerpts::words);
  }

  /**
   * The plan under another seed, without its sensitivity analyses, and with only the bounds and
   * tests that some names need. Every estimate stays, since each may drop rows for all.
   */
  public static CheckedPlan of(CheckedPlan plan, Set<String> names, long seed) {
    SyntaxTree tree = plan.tree();
    Set<Clause.Key> needed =
        new Dependencies(CanonicalPlan.of(plan))
            .reach(names.stream().map(Clause.Key::analysis).toList());
    Span span = tree.source().span(0, 0);
    List<Statement.Setting> settings = new ArrayList<>();
    settings.add(
        new Statement.Setting(
            new Expr.Name("seed", span),
            List.of(new Expr.Numeral(Long.toString(seed), span)),
            span));
    List<Statement> kept = new ArrayList<>();
    for (Statement s : tree.statements()) {
      if (s instanceof Statement.Inference block) {
        block.members().stream().filter(m -> !m.key().text().equals("seed")).forEach(settings::add);
      } else if (s instanceof Statement.Bound || s instanceof Statement.Test) {
        // Every bound of a model stays, since a plan-wide method must fit one of them.
        if ((s instanceof Statement.Bound && plan.model() != null)
            || needed.contains(Clause.Key.analysis(((Statement.Named) s).name().text()))) {
          kept.add(s);
        }
      } else if (!(s instanceof Statement.Sweep
          || s instanceof Statement.Breakdown
          || s instanceof Statement.Grid
          || s instanceof Statement.Simulation
          || s instanceof Statement.Population)) {
        kept.add(s);
      }
    }
    kept.add(new Statement.Inference(settings, span));
    return PlanChecker.check(
            new SyntaxTree(tree.source(), kept, List.of()), program -> true, new Diagnostics())
        .orElseThrow();
  }
}
