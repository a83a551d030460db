package bracket.compiler.check;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Question;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What is particular to one kind of analysis when its statements are checked. Each method reports
 * its own errors.
 *
 * @param <T> what a target is
 * @param <A> what a set of assumptions is
 */
public interface AnalysisRules<T, A> {
  A noAssumptions();

  A assume(A before, Statement.Assume statement, boolean inScenario);

  A relax(A before, Expr.Name name, Statement.Relax statement);

  A drop(A before, Expr.Name name);

  /** Checks that a sweep or a breakdown can move an assumption. */
  void checkRelaxable(A baseline, Expr.Name name);

  /** The furthest that an assumption can be relaxed. */
  double mostRelaxation();

  /** Checks that a sweep or a breakdown can move an odds factor. */
  void checkOdds(Expr.Name owner);

  Optional<Question.Bound<T>> bound(Statement.Bound statement);

  Optional<Question.Test<T>> test(Statement.Test statement, Map<String, Question.Bound<T>> bounds);

  /**
   * Whether relaxing some assumptions is known, without data, to leave a question's answer alone.
   */
  boolean ignores(Question<T> question, List<String> relaxing);

  Optional<Analysis.Grid<A>> grid(Statement.Grid statement, A baseline);
}
