package bracket.grammar.format;

import static bracket.grammar.format.ExpressionPrinter.list;

import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints one statement of the text form on one line, without its comments. */
public final class StatementPrinter implements Statement.Visitor<String> {
  private StatementPrinter() {}

  public static String print(Statement statement) {
    return head(statement)
        + (hasBlock(statement)
            ? " { "
                + statement.members().stream()
                    .map(StatementPrinter::print)
                    .collect(Collectors.joining("; "))
                + " }"
            : "");
  }

  static boolean hasBlock(Statement statement) {
    return !statement.members().isEmpty()
        || statement instanceof Statement.Scenario
        || statement instanceof Statement.Inference
        || statement instanceof Statement.Simulation
        || statement instanceof Statement.Population;
  }

  /** The statement up to its block. */
  public static String head(Statement statement) {
    return statement.accept(new StatementPrinter());
  }

  @Override
  public String visit(Statement.Title s) {
    return "plan " + Words.quote(s.text());
  }

  @Override
  public String visit(Statement.Edition s) {
    return "edition " + text(s.number());
  }

  @Override
  public String visit(Statement.Label s) {
    return "label "
        + text(s.variable())
        + " "
        + Words.quote(s.text())
        + (s.values().isEmpty()
            ? ""
            : s.values().stream()
                .map(v -> text(v.value()) + ": " + Words.quote(v.text()))
                .collect(Collectors.joining(", ", " {", "}")));
  }

  @Override
  public String visit(Statement.Family s) {
    return named(s) + list(s.tests());
  }

  @Override
  public String visit(Statement.Data s) {
    return "data"
        + (s.name() == null ? "" : " " + text(s.name()))
        + (s.file() == null ? "" : " " + Words.quote(s.file()));
  }

  @Override
  public String visit(Statement.Inference s) {
    return "inference";
  }

  @Override
  public String visit(Statement.Simulation s) {
    return "simulation";
  }

  @Override
  public String visit(Statement.Population s) {
    return "population";
  }

  @Override
  public String visit(Statement.Share s) {
    return text(s.share()) + ": " + text(s.condition());
  }

  @Override
  public String visit(Statement.Setting s) {
    return (Words.isTwoWordSetting(s.key().text()) ? s.key().text() : text(s.key()))
        + " "
        + list(s.values());
  }

  @Override
  public String visit(Statement.Stratum s) {
    return named(s) + text(s.condition());
  }

  @Override
  public String visit(Statement.Assume s) {
    return named(s) + text(s.claim()) + by(s.by());
  }

  @Override
  public String visit(Statement.Relax s) {
    return "relax " + list(s.assumptions()) + " by " + amount(s);
  }

  @Override
  public String visit(Statement.Drop s) {
    return "drop " + list(s.assumptions());
  }

  @Override
  public String visit(Statement.Bound s) {
    return named(s) + text(s.target()) + by(s.by()) + clause("using", s.method());
  }

  @Override
  public String visit(Statement.Test s) {
    return named(s) + text(s.claim()) + by(s.by()) + clause("using", s.method());
  }

  @Override
  public String visit(Statement.Estimate s) {
    return named(s) + text(s.value()) + clause("se", s.standardError());
  }

  @Override
  public String visit(Statement.Scenario s) {
    return "scenario " + text(s.name());
  }

  @Override
  public String visit(Statement.Sweep s) {
    return named(s)
        + text(s.subject())
        + " relaxing "
        + list(s.relaxing())
        + (s.byOdds() ? " by odds" : "")
        + clause("from", s.from())
        + clause("to", s.to())
        + clause("step", s.step());
  }

  @Override
  public String visit(Statement.Breakdown s) {
    return named(s)
        + text(s.conclusion())
        + " relaxing "
        + list(s.relaxing())
        + (s.byOdds() ? " by odds" : "");
  }

  @Override
  public String visit(Statement.Declaration s) {
    return String.join(" ", columns(s));
  }

  @Override
  public String visit(Statement.ColumnBlock s) {
    return String.join(" ", columns(s));
  }

  @Override
  public String visit(Statement.Grid s) {
    return named(s)
        + "relaxing "
        + list(s.relaxing())
        + " by "
        + s.measure().prefix()
        + list(s.amounts());
  }

  static String amount(Statement.Relax relax) {
    return relax.measure().prefix() + text(relax.amount());
  }

  /**
   * A declaration as its role, its name and the rest, for aligning; nothing for other statements.
   */
  static List<String> columns(Statement statement) {
    if (statement instanceof Statement.Declaration s) {
      return List.of(
          (s.randomized() ? "randomized " : "") + s.role().keyword(),
          text(s.name()) + parents(s.parents()),
          "in "
              + text(s.domain())
              + clause("from", s.from())
              + clause("bins", s.bins())
              + (s.cuts().isEmpty() ? "" : " cut at " + list(s.cuts()))
              + (s.unobserved() ? " unobserved" : "")
              + clause("seen if", s.seenIf()));
    } else if (statement instanceof Statement.ColumnBlock s) {
      return List.of(
          s.isMediators() ? "mediators" : "covariates",
          text(s.name()) + parents(s.parents()),
          "from " + list(s.columns()));
    }
    return List.of();
  }

  private static String by(List<Expr.Name> covariates) {
    return covariates.isEmpty() ? "" : " by " + list(covariates);
  }

  private static String parents(List<Expr.Name> parents) {
    return parents.isEmpty() ? "" : "(" + list(parents) + ")";
  }

  private static String named(Statement.Named statement) {
    return statement.kind().keyword() + " " + text(statement.name()) + ": ";
  }

  private static String clause(String keyword, @Nullable Expr expr) {
    return expr == null ? "" : " " + keyword + " " + text(expr);
  }

  private static String text(Expr expr) {
    return ExpressionPrinter.print(expr);
  }
}
