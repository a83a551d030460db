package bracket.grammar.format;

import static bracket.grammar.format.ExpressionPrinter.list;

import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints one statement of the text form on one line, without its comments. */
public final class StatementPrinter {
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
    if (statement instanceof Statement.Title s) {
      return "plan " + Words.quote(s.text());
    } else if (statement instanceof Statement.Data s) {
      return s.file() == null ? "data" : "data " + Words.quote(s.file());
    } else if (statement instanceof Statement.Inference) {
      return "inference";
    } else if (statement instanceof Statement.Simulation) {
      return "simulation";
    } else if (statement instanceof Statement.Population) {
      return "population";
    } else if (statement instanceof Statement.Share s) {
      return text(s.share()) + ": " + text(s.condition());
    } else if (statement instanceof Statement.Setting s) {
      return (s.key().text().equals("adjust for") ? "adjust for" : text(s.key()))
          + " "
          + list(s.values());
    } else if (statement instanceof Statement.Declaration
        || statement instanceof Statement.ColumnBlock) {
      return String.join(" ", columns(statement));
    } else if (statement instanceof Statement.Stratum s) {
      return named("stratum", s) + text(s.condition());
    } else if (statement instanceof Statement.Assume s) {
      return named("assume", s) + text(s.claim());
    } else if (statement instanceof Statement.Relax s) {
      return "relax " + list(s.assumptions()) + " by " + amount(s);
    } else if (statement instanceof Statement.Drop s) {
      return "drop " + list(s.assumptions());
    } else if (statement instanceof Statement.Bound s) {
      return named("bound", s) + text(s.target()) + clause("using", s.method());
    } else if (statement instanceof Statement.Test s) {
      return named("test", s) + text(s.claim()) + clause("using", s.method());
    } else if (statement instanceof Statement.Estimate s) {
      return named("estimate", s) + text(s.value()) + clause("se", s.standardError());
    } else if (statement instanceof Statement.Scenario s) {
      return "scenario " + text(s.name());
    } else if (statement instanceof Statement.Sweep s) {
      return named("sweep", s)
          + text(s.subject())
          + " relaxing "
          + list(s.relaxing())
          + clause("from", s.from())
          + clause("to", s.to())
          + clause("step", s.step());
    } else if (statement instanceof Statement.Breakdown s) {
      return named("breakdown", s) + text(s.conclusion()) + " relaxing " + list(s.relaxing());
    }
    Statement.Grid s = (Statement.Grid) statement;
    return named("grid", s)
        + "relaxing "
        + list(s.relaxing())
        + " by entropy "
        + list(s.entropies());
  }

  static String amount(Statement.Relax relax) {
    return (relax.byEntropy() ? "entropy " : "") + text(relax.amount());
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
              + (s.cuts().isEmpty() ? "" : " cut at " + list(s.cuts())));
    } else if (statement instanceof Statement.ColumnBlock s) {
      return List.of(
          s.isMediators() ? "mediators" : "covariates",
          text(s.name()) + parents(s.parents()),
          "from " + list(s.columns()));
    }
    return List.of();
  }

  private static String parents(List<Expr.Name> parents) {
    return parents.isEmpty() ? "" : "(" + list(parents) + ")";
  }

  private static String named(String keyword, Statement.Named statement) {
    return keyword + " " + text(statement.name()) + ": ";
  }

  private static String clause(String keyword, @Nullable Expr expr) {
    return expr == null ? "" : " " + keyword + " " + text(expr);
  }

  private static String text(Expr expr) {
    return ExpressionPrinter.print(expr);
  }
}
