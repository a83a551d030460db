package bracket.compiler.words;

import bracket.compiler.model.Wording;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.format.StatementPrinter;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads statements aloud, for a referee who has never seen the language. */
public final class PlainWords {
  private final Map<String, List<Expr.Name>> parents = new HashMap<>();
  private final Set<String> strata = new HashSet<>();

  private final BinComparisons bins;

  /** What follows a question whose population an adjustment changes; otherwise empty. */
  private final String population;

  public PlainWords(SyntaxTree tree) {
    bins = new BinComparisons(tree);
    population = SettingWords.adjustedPopulation(tree);
    tree.all(Statement.Declaration.class).forEach(d -> parents.put(d.name().text(), d.parents()));
    tree.all(Statement.ColumnBlock.class).forEach(d -> parents.put(d.name().text(), d.parents()));
    tree.all(Statement.Stratum.class).forEach(s -> strata.add(s.name().text()));
  }

  public static Wording of(SyntaxTree tree, Statement statement) {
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
    PlainWords words = new PlainWords(tree);
    return new Wording(formula, words.sentence(statement), prose, words.binned(statement));
  }

  private List<String> binned(Statement statement) {
    return statement instanceof Statement.Bound s
        ? bins.in(s.target())
        : statement instanceof Statement.Test s
            ? bins.in(s.claim())
            : statement instanceof Statement.Assume s ? bins.in(s.claim()) : List.of();
  }

  public String sentence(Statement statement) {
    if (statement instanceof Statement.Declaration s) {
      return declaration(s);
    } else if (statement instanceof Statement.ColumnBlock s) {
      return s.name().text()
          + " is a block of "
          + (s.isMediators() ? "mediators" : "covariates")
          + ": "
          + ExpressionPrinter.list(s.columns())
          + ".";
    } else if (statement instanceof Statement.Setting s) {
      return SettingWords.sentence(s);
    } else if (statement instanceof Statement.Stratum s) {
      return "The units for whom " + say(s.condition()) + ".";
    } else if (statement instanceof Statement.Assume s) {
      return (isAboutUnits(s.claim()) ? "For every unit, " : "In the population, ")
          + say(s.claim())
          + ".";
    } else if (statement instanceof Statement.Relax s) {
      return relax(s);
    } else if (statement instanceof Statement.Drop s) {
      return names(s.assumptions())
          + (s.assumptions().size() == 1 ? " is" : " are")
          + " not assumed.";
    } else if (statement instanceof Statement.Bound s) {
      return "Bounds on " + say(s.target()) + population + ".";
    } else if (statement instanceof Statement.Test s) {
      return test(s);
    } else if (statement instanceof Statement.Estimate s) {
      return s.standardError() == null
          ? "An estimate of " + say(s.value()) + "."
          : "A reported estimate of "
              + say(s.value())
              + ", with standard error "
              + say(s.standardError())
              + ".";
    } else if (statement instanceof Statement.Scenario s) {
      return s.members().stream().map(this::sentence).collect(Collectors.joining(" "));
    } else if (statement instanceof Statement.Sweep s) {
      return "How "
          + s.subject().text()
          + " changes as "
          + relaxing(s.relaxing())
          + ", from "
          + say(s.from())
          + " to "
          + say(s.to())
          + " in steps of "
          + say(s.step())
          + ".";
    } else if (statement instanceof Statement.Breakdown s) {
      return "The point at which the conclusion "
          + ExpressionPrinter.print(s.conclusion())
          + " is first lost, as "
          + relaxing(s.relaxing())
          + ".";
    } else if (statement instanceof Statement.Grid s) {
      return "Every bound, with each subset of "
          + names(s.relaxing())
          + " relaxed by each of these entropies: "
          + ExpressionPrinter.list(s.entropies())
          + ".";
    }
    return line(statement);
  }

  /** A data file is named without its folder, so that no path of a machine reaches the results. */
  private static String line(Statement statement) {
    return StatementPrinter.print(
        statement instanceof Statement.Data data && data.file() != null
            ? new Statement.Data(
                data.file().replaceFirst("(?s).*[/\\\\]", ""), data.members(), data.span())
            : statement);
  }

  private static boolean isAboutUnits(Expr claim) {
    return !claim.contains(e -> e instanceof Expr.Moment || e instanceof Expr.Ignorable);
  }

  private static String declaration(Statement.Declaration s) {
    String name = s.name().text();
    String role =
        (s.role() == Role.INSTRUMENT || s.role() == Role.OUTCOME ? "an " : "a ")
            + s.role().keyword()
            + (s.role() == Role.SELECTION ? " variable" : "");
    String values =
        s.domain() instanceof Expr.Name
            ? "real values"
            : "values in " + ExpressionPrinter.print(s.domain());
    String bins =
        s.bins() != null
            ? ", cut into " + s.bins().text() + " quantile bins"
            : s.cuts().isEmpty() ? "" : ", cut at " + ExpressionPrinter.list(s.cuts());
    String causes =
        s.randomized() || s.role() == Role.INSTRUMENT
            ? "It is assigned independently of how units respond."
            : s.parents().isEmpty()
                ? "It is self-selected."
                : "Of the plan's variables, it depends directly only on "
                    + names(s.parents())
                    + ".";
    return name
        + " is "
        + role
        + " with "
        + values
        + bins
        + ", read from "
        + (s.from() == null ? name : ExpressionPrinter.print(s.from()))
        + ". "
        + causes
        + (s.role() == Role.SELECTION ? " Outcomes are seen only where it is 1." : "");
  }

  private String relax(Statement.Relax s) {
    String which = (s.assumptions().size() > 1 ? "each of " : "") + names(s.assumptions());
    if (s.byEntropy()) {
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
        + (model ? "" : " and that " + say(s.claim()) + population)
        + ".";
  }

  private static String relaxing(List<Expr.Name> names) {
    return names(names) + (names.size() == 1 ? " is" : " are") + " relaxed";
  }

  private static String names(List<Expr.Name> names) {
    return Suggestions.quoted(names.stream().map(Expr.Name::text).toList()).replace("'", "");
  }

  public String say(Expr expr) {
    if (expr instanceof Expr.Name e && strata.contains(e.text())) {
      return "the unit is in the stratum " + e.text();
    } else if (expr instanceof Expr.Name e && parents.containsKey(e.text())) {
      return "the realised " + e.text();
    } else if (expr instanceof Expr.Call e) {
      return call(e);
    } else if (expr instanceof Expr.Moment e) {
      String among =
          e.condition() == null
              ? ""
              : e.condition() instanceof Expr.Name name
                  ? ", in the stratum " + name.text()
                  : ", among those for whom " + say(e.condition());
      if (e.isProbability() && e.body() instanceof Expr.Name name) {
        return "the share of the stratum " + name.text() + among;
      }
      return (e.isProbability() ? "the share of units for whom " : "the mean of ")
          + say(e.body())
          + among;
    } else if (expr instanceof Expr.Not e) {
      return "it is false that " + part(e.operand(), e);
    } else if (expr instanceof Expr.Binary e) {
      return binary(e);
    } else if (expr instanceof Expr.Comparison e) {
      return IntStream.range(0, e.relations().size())
          .mapToObj(
              i ->
                  compared(
                      e.operands().get(i),
                      relation(e.relations().get(i)),
                      e.operands().get(i + 1),
                      e))
          .collect(Collectors.joining(" and "));
    } else if (expr instanceof Expr.Membership e) {
      boolean byBins = bins.byBins(e.element(), e.collection());
      return (byBins ? "the bin of " : "")
          + part(e.element(), e)
          + (byBins ? " is that of one of " : " is one of ")
          + ExpressionPrinter.print(e.collection());
    } else if (expr instanceof Expr.Quantified e) {
      return e.bindings().stream()
              .map(
                  b ->
                      (e.isUniversal() ? "for every " : "for some ")
                          + b.name().text()
                          + (b.collection() instanceof Expr.Name ? " among the values of " : " in ")
                          + ExpressionPrinter.print(b.collection()))
              .collect(Collectors.joining(" and "))
          + ", "
          + say(e.body());
    } else if (expr instanceof Expr.Ignorable e) {
      return e.subject().text()
          + " is as good as randomly assigned"
          + (e.given().isEmpty() ? "" : " given " + names(e.given()));
    }
    return ExpressionPrinter.print(expr);
  }

  private String compared(Expr left, String relation, Expr right, Expr whole) {
    String bin = bins.byBins(left, right) ? "the bin of " : "";
    return bin + part(left, whole) + relation + bin + part(right, whole);
  }

  private String binary(Expr.Binary e) {
    String left =
        ExpressionPrinter.strength(e.left()) == ExpressionPrinter.strength(e)
                && e.operator() != Operator.IMPLIES
            ? say(e.left())
            : part(e.left(), e);
    String right = part(e.right(), e);
    return switch (e.operator()) {
      case IMPLIES -> "if " + left + ", then " + right;
      case OR, AND -> left + " " + e.operator().symbol() + " " + right;
      case PLUS -> left + " plus " + right;
      case MINUS -> left + " minus " + right;
      case TIMES -> left + " times " + right;
      case DIVIDE -> left + " divided by " + right;
    };
  }

  /** In brackets where the words alone would not show the grouping. */
  private String part(Expr part, Expr whole) {
    return ExpressionPrinter.strength(part) <= ExpressionPrinter.strength(whole)
        ? "(" + say(part) + ")"
        : say(part);
  }

  private static String relation(Relation relation) {
    return switch (relation) {
      case EQUAL -> " equals ";
      case UNEQUAL -> " differs from ";
      case LESS -> " is below ";
      case AT_MOST -> " is at most ";
      case GREATER -> " is above ";
      case AT_LEAST -> " is at least ";
    };
  }

  private String call(Expr.Call call) {
    String name = call.callee().text();
    List<Expr> arguments = call.arguments();
    List<Expr.Name> causes = parents.get(name);
    if (causes != null && causes.size() == arguments.size()) {
      return name
          + IntStream.range(0, causes.size())
              .mapToObj(
                  i -> causes.get(i).text() + " were " + ExpressionPrinter.print(arguments.get(i)))
              .collect(Collectors.joining(" and ", " (if ", ")"));
    }
    if (name.equals("full_mediation")) {
      return "the treatment affects the outcome"
          + (bins.binned().isEmpty() ? "" : "'s bin")
          + " only through "
          + ExpressionPrinter.list(arguments);
    }
    if ((name.equals("same_sign") || name.equals("opposite_sign")) && arguments.size() >= 2) {
      boolean cone =
          arguments.stream()
              .anyMatch(
                  a -> a instanceof Expr.Option option && option.name().text().equals("cone"));
      return ExpressionPrinter.print(arguments.get(0))
          + " and "
          + ExpressionPrinter.print(arguments.get(1))
          + (cone
              ? " lie in the given cone or its mirror image"
              : name.equals("same_sign") ? " have the same sign" : " have opposite signs");
    }
    return ExpressionPrinter.print(call);
  }
}
