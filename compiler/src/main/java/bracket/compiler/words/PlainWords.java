package bracket.compiler.words;

import bracket.compiler.model.Edition;
import bracket.compiler.model.Wording;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.format.StatementPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts statements into plain words, for a referee who has never seen the language. */
public final class PlainWords implements Statement.Visitor<String> {
  private final SyntaxTree tree;
  private final ExpressionWords expressions;

  private final BinComparisons bins;

  /** What follows a question whose population an adjustment changes; otherwise empty. */
  private final String population;

  public PlainWords(SyntaxTree tree) {
    bins = new BinComparisons(tree);
    population = SettingWords.adjustedPopulation(tree);
    this.tree = tree;
    expressions = new ExpressionWords(tree, bins);
  }

  public Wording of(Statement statement) {
    String text = line(statement);
    String formula =
        statement instanceof Statement.Scenario
            ? statement.members().stream()
                .map(StatementPrinter::print)
                .collect(Collectors.joining("; "))
            : statement instanceof Statement.Named named
                    && text.contains(Words.name(named.name().text()) + ": ")
                ? text.substring(
                    text.indexOf(Words.name(named.name().text()) + ": ")
                        + Words.name(named.name().text()).length()
                        + 2)
                : text;
    String prose =
        Stream.concat(Stream.of(statement), statement.members().stream())
            .map(s -> tree.notes(s).prose())
            .filter(p -> !p.isEmpty())
            .collect(Collectors.joining("\n\n"));
    return new Wording(formula, sentence(statement), prose, binned(statement));
  }

  private List<String> binned(Statement statement) {
    return statement instanceof Statement.Bound s
        ? bins.in(s.target())
        : statement instanceof Statement.Test s
            ? bins.in(s.claim())
            : statement instanceof Statement.Assume s ? bins.in(s.claim()) : List.of();
  }

  public String sentence(Statement statement) {
    return statement.accept(this);
  }

  @Override
  public String visit(Statement.Declaration s) {
    return declaration(s);
  }

  @Override
  public String visit(Statement.ColumnBlock s) {
    return s.name().text()
        + " is a block of "
        + (s.isMediators() ? "mediators" : "covariates")
        + ": "
        + ExpressionPrinter.list(s.columns())
        + ".";
  }

  @Override
  public String visit(Statement.Setting s) {
    return SettingWords.sentence(s);
  }

  @Override
  public String visit(Statement.Stratum s) {
    return "The units for whom " + say(s.condition()) + ".";
  }

  @Override
  public String visit(Statement.Assume s) {
    return (!s.by().isEmpty()
            ? "Within each value of " + expressions.variables(s.by()) + ", "
            : ExpressionWords.isAboutUnits(s.claim()) ? "For every unit, " : "In the population, ")
        + say(s.claim())
        + ".";
  }

  @Override
  public String visit(Statement.Relax s) {
    return relax(s);
  }

  @Override
  public String visit(Statement.Drop s) {
    return ExpressionWords.names(s.assumptions())
        + (s.assumptions().size() == 1 ? " is" : " are")
        + " not assumed.";
  }

  @Override
  public String visit(Statement.Bound s) {
    return "Bounds on " + say(s.target()) + population + subgroups(s.by()) + ".";
  }

  @Override
  public String visit(Statement.Test s) {
    return test(s);
  }

  @Override
  public String visit(Statement.Estimate s) {
    return s.standardError() == null
        ? "An estimate of " + say(s.value()) + "."
        : "A reported estimate of "
            + say(s.value())
            + ", with standard error "
            + say(s.standardError())
            + ".";
  }

  @Override
  public String visit(Statement.Scenario s) {
    return s.members().stream().map(this::sentence).collect(Collectors.joining(" "));
  }

  @Override
  public String visit(Statement.Sweep s) {
    return "How "
        + s.subject().text()
        + " changes as "
        + relaxing(s.relaxing())
        + (s.byOdds() ? " by an odds factor" : "")
        + ", from "
        + say(s.from())
        + " to "
        + say(s.to())
        + " in steps of "
        + say(s.step())
        + ".";
  }

  @Override
  public String visit(Statement.Breakdown s) {
    return "The point at which the conclusion "
        + ExpressionPrinter.print(s.conclusion())
        + " is first lost, as "
        + relaxing(s.relaxing())
        + (s.byOdds() ? " by an odds factor." : ".");
  }

  @Override
  public String visit(Statement.Grid s) {
    return "Every bound, with each subset of "
        + ExpressionWords.names(s.relaxing())
        + " relaxed by each of these "
        + (s.measure() == Statement.Measure.ODDS ? "odds factors: " : "entropies: ")
        + ExpressionPrinter.list(s.amounts())
        + ".";
  }

  @Override
  public String visit(Statement.Title s) {
    return line(s);
  }

  @Override
  public String visit(Statement.Edition s) {
    return Edition.of(s.number().value()).map(Edition::words).orElse(line(s));
  }

  @Override
  public String visit(Statement.Label s) {
    return s.variable().text() + " is called " + s.text() + ".";
  }

  @Override
  public String visit(Statement.Family s) {
    return "The p-values of "
        + ExpressionWords.names(s.tests())
        + " are adjusted together, by Holm's rule, which limits the chance of any false rejection"
        + " among them.";
  }

  @Override
  public String visit(Statement.Data s) {
    return s.name() == null ? line(s) : SettingWords.sample(s.name().text(), s);
  }

  @Override
  public String visit(Statement.Inference s) {
    return line(s);
  }

  @Override
  public String visit(Statement.Simulation s) {
    return line(s);
  }

  @Override
  public String visit(Statement.Population s) {
    return line(s);
  }

  @Override
  public String visit(Statement.Share s) {
    return line(s);
  }

  /** A data file is named without its folder, so that no path of a machine reaches the results. */
  private static String line(Statement statement) {
    return StatementPrinter.print(
        statement instanceof Statement.Data data && data.file() != null
            ? new Statement.Data(
                data.name(),
                data.file().replaceFirst("(?s).*[/\\\\]", ""),
                data.members(),
                data.span())
            : statement);
  }

  private String say(Expr expr) {
    return expressions.say(expr);
  }

  private String subgroups(List<Expr.Name> by) {
    return by.isEmpty() ? "" : ", overall and for each value of " + expressions.variables(by);
  }

  private String declaration(Statement.Declaration s) {
    String name = s.name().text();
    String role =
        (s.role() == Role.INSTRUMENT || s.role() == Role.OUTCOME ? "an " : "a ")
            + s.role().keyword()
            + (s.role() == Role.SELECTION ? " variable" : "");
    String values =
        s.domain() instanceof Expr.Name word
            ? (word.text().equals("data") ? "the values that occur in the data" : "real values")
            : "values in " + ExpressionPrinter.print(s.domain());
    String bins =
        s.bins() != null
            ? ", cut into " + s.bins().text() + " quantile bins"
            : s.cuts().isEmpty() ? "" : ", cut at " + ExpressionPrinter.list(s.cuts());
    List<Expr.Name> covariates =
        tree.all(Statement.Declaration.class).stream()
            .filter(d -> d.role() == Role.COVARIATE)
            .map(Statement.Declaration::name)
            .sorted(Comparator.comparing(Expr.Name::text))
            .toList();
    String causes =
        s.role() == Role.COVARIATE
            ? "It is fixed before assignment, and both the units' responses and the chance of each"
                + " arm may differ by it."
            : s.randomized() || s.role() == Role.INSTRUMENT
                ? "It is assigned independently of how units respond"
                    + (covariates.isEmpty()
                        ? "."
                        : ", within each value of " + ExpressionWords.names(covariates) + ".")
                : s.parents().isEmpty()
                    ? "It is self-selected."
                    : "Of the plan's variables, it depends directly only on "
                        + ExpressionWords.names(s.parents())
                        + ".";
    return name
        + " is "
        + role
        + " with "
        + values
        + bins
        + (s.unobserved()
            ? ", which is never observed"
            : ", read from " + (s.from() == null ? name : ExpressionPrinter.print(s.from())))
        + (s.seenIf() == null ? "" : " only where " + ExpressionPrinter.print(s.seenIf()))
        + ". "
        + causes
        + (s.seenIf() != null && (s.randomized() || s.role() == Role.INSTRUMENT)
            ? " It is drawn only for those units, with the same chances for all of them in an arm."
            : "")
        + (s.role() == Role.SELECTION ? " Outcomes are seen only where it is 1." : "");
  }

  private String relax(Statement.Relax s) {
    String which =
        (s.assumptions().size() > 1 ? "each of " : "") + ExpressionWords.names(s.assumptions());
    if (s.measure() == Statement.Measure.ODDS) {
      return "Under "
          + which
          + ", a unit's true odds may be off from the fitted ones by a factor of up to "
          + say(s.amount())
          + ", either way.";
    } else if (s.measure() == Statement.Measure.ENTROPY) {
      return "The entropy that relaxes " + which + " is " + entropy(s.amount()) + ".";
    }
    return s.amount() instanceof Expr.Numeral share
        ? "At most a share " + share.text() + " of the population violates " + which + "."
        : "No more of the population violates " + which + " than the data require.";
  }

  private static String entropy(Expr amount) {
    List<Expr> parts = amount.children();
    if (amount instanceof Expr.Tuple && parts.size() == 2) {
      return ExpressionPrinter.print(parts.get(0))
          + " in the first arm and "
          + ExpressionPrinter.print(parts.get(1))
          + " in the second";
    } else if (amount instanceof Expr.Name link) {
      return "calibrated by changing the link to " + link.text();
    } else if (amount instanceof Expr.Call && !parts.isEmpty()) {
      Expr last = parts.get(parts.size() - 1);
      return "calibrated by leaving out "
          + (last instanceof Expr.Numeral rank
              ? "the predictor in "
                  + ExpressionPrinter.print(parts.get(0))
                  + " that ranks "
                  + rank.text()
                  + " in strength"
              : ExpressionPrinter.print(last));
    }
    return ExpressionPrinter.print(amount);
  }

  private String test(Statement.Test s) {
    if (s.claim() instanceof Expr.Call call && call.callee().text().endsWith("_sign")) {
      return "Tests the null that " + say(call) + ".";
    }
    boolean model = s.claim() instanceof Expr.Name name && name.text().equals("model");
    return "Tests the null that the assumptions hold"
        + (model
            ? (tree.all(Statement.Data.class).size() > 1
                ? " in one population, from which all the samples are drawn"
                : "")
            : " and that " + say(s.claim()) + population)
        + subgroups(s.by())
        + ".";
  }

  private static String relaxing(List<Expr.Name> names) {
    return ExpressionWords.names(names) + (names.size() == 1 ? " is" : " are") + " relaxed";
  }
}
