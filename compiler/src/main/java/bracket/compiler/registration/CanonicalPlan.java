package bracket.compiler.registration;

import bracket.compiler.CheckedPlan;
import bracket.compiler.design.Design;
import bracket.compiler.model.Delimiter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A plan as clauses: all of it that can change a number, spelt in one way, and nothing else. */
public final class CanonicalPlan {
  private final CheckedPlan plan;
  private final Spelling types;
  private final Map<Clause.Key, Clause> clauses = new LinkedHashMap<>();
  private final Map<Clause.Key, Statement> statements = new HashMap<>();

  private CanonicalPlan(CheckedPlan plan) {
    this.plan = plan;
    types = Spelling.over(plan.tree());
    defaults("inference", Defaults.inference(plan));
    if (plan.design() != null) {
      defaults("simulation", Design.DEFAULTS);
    }
    plan.tree().statements().forEach(statement -> add(statement, null));
  }

  public static CanonicalPlan of(CheckedPlan plan) {
    return new CanonicalPlan(plan);
  }

  public CheckedPlan plan() {
    return plan;
  }

  /** In the order of their forms. */
  public List<Clause> clauses() {
    return clauses.values().stream().sorted(Comparator.comparing(Clause::form)).toList();
  }

  public Optional<Clause> find(Clause.Key key) {
    return Optional.ofNullable(clauses.get(key));
  }

  /** The statement that a clause comes from; a default has none. */
  public Optional<Statement> statement(Clause.Key key) {
    return Optional.ofNullable(statements.get(key));
  }

  private void defaults(String block, Map<String, String> values) {
    values.forEach(
        (key, value) -> {
          Clause clause = setting(block, key, value);
          clauses.put(clause.key(), clause);
        });
  }

  private static Clause setting(String block, String key, String value) {
    return Clause.of(block, key, null, block + " { " + key + " " + value + " }");
  }

  private void put(Clause clause, Statement statement) {
    clauses.put(clause.key(), clause);
    statements.put(clause.key(), statement);
  }

  private void put(
      String kind, String name, @Nullable String within, String form, Statement statement) {
    String whole =
        within == null ? form : "scenario " + Spelling.name(within) + " { " + form + " }";
    put(Clause.of(kind, name, within, whole), statement);
  }

  private void add(Statement statement, @Nullable String within) {
    if (statement instanceof Statement.Data s) {
      settings("data", s.members());
    } else if (statement instanceof Statement.Inference s) {
      settings("inference", s.members());
    } else if (statement instanceof Statement.Simulation s) {
      settings("simulation", s.members());
    } else if (statement instanceof Statement.Population s) {
      String shares =
          s.members().stream()
              .map(line -> Spelling.decimal(line.share()) + ": " + types.of(line.condition()))
              .sorted()
              .collect(Collectors.joining("; "));
      put("population", "", null, "population { " + shares + " }", s);
    } else if (statement instanceof Statement.Relax s) {
      for (Expr.Name name : s.assumptions()) {
        put(
            "relax",
            name.text(),
            within,
            "relax " + Spelling.name(name.text()) + " by " + amount(s.byEntropy(), s.amount()),
            new Statement.Relax(List.of(name), s.byEntropy(), s.amount(), s.span()));
      }
    } else if (statement instanceof Statement.Drop s) {
      for (Expr.Name name : s.assumptions()) {
        put(
            "drop",
            name.text(),
            within,
            "drop " + Spelling.name(name.text()),
            new Statement.Drop(List.of(name), s.span()));
      }
    } else if (statement instanceof Statement.Scenario s) {
      put("scenario", s.name().text(), null, "scenario " + Spelling.name(s.name().text()), s);
      s.members().forEach(member -> add(member, s.name().text()));
    } else if (statement instanceof Statement.Declaration s) {
      put("variable", s.name().text(), null, declaration(s), s);
    } else if (statement instanceof Statement.ColumnBlock s) {
      String form =
          (s.isMediators() ? "mediators " : "covariates ")
              + signature(s.name(), s.parents())
              + " from "
              + Spelling.COLUMNS.list(s.columns());
      put("variable", s.name().text(), null, form, s);
    } else if (statement instanceof Statement.Named s) {
      Body body = body(s);
      String name = s.name().text();
      put(body.kind, name, within, body.kind + " " + Spelling.name(name) + ": " + body.text, s);
    } else if (!(statement instanceof Statement.Title)) {
      throw new IllegalStateException("a statement has no canonical form");
    }
  }

  private void settings(String block, List<Statement.Setting> settings) {
    for (Statement.Setting setting : settings) {
      String key = setting.key().text();
      // 'intervals' is written out in each bound, and a pilot's path counts as little as the
      // data's.
      if (key.equals("intervals") || key.equals("pilot")) {
        continue;
      }
      List<Expr> values =
          Words.LITERAL_SETTINGS.contains(key)
              ? Spelling.asText(setting.values())
              : setting.values();
      if (key.equals("delimiter")) {
        String written = Objects.requireNonNull(plan.data().format().get(key));
        put(setting(block, key, Delimiter.of(written).orElseThrow().name()), setting);
        continue;
      }
      if (!block.equals("data")) {
        values = values.stream().map(CanonicalPlan::unpadded).toList();
      }
      // The order of 'adjust for' sorts the units, and so picks the random draws.
      boolean unordered = Set.of("missing", "sizes", "mixing").contains(key);
      put(
          setting(
              block, key, unordered ? Spelling.COLUMNS.set(values) : Spelling.COLUMNS.list(values)),
          setting);
    }
  }

  /** Outside the data block a leading zero marks no code: the seed 0123 is the seed 123. */
  private static Expr unpadded(Expr value) {
    return value instanceof Expr.Numeral n
        ? new Expr.Numeral(Spelling.decimal(n), n.span())
        : value;
  }

  private static String declaration(Statement.Declaration s) {
    return (s.randomized() && s.role() != Role.INSTRUMENT ? "randomized " : "")
        + s.role().keyword()
        + " "
        + signature(s.name(), s.parents())
        + " in "
        + Spelling.domain(s.domain())
        + " from "
        + Spelling.COLUMNS.of(s.from() == null ? s.name() : s.from())
        + (s.bins() == null ? "" : " bins " + Spelling.decimal(s.bins()))
        + (s.cuts().isEmpty() ? "" : " cut at " + Spelling.PLAIN.list(s.cuts()));
  }

  private static String signature(Expr.Name name, List<Expr.Name> parents) {
    return Spelling.name(name.text())
        + (parents.isEmpty() ? "" : "(" + Spelling.PLAIN.list(parents) + ")");
  }

  /** One entropy for each arm is, if they are equal, one for both. */
  private static String amount(boolean byEntropy, Expr amount) {
    boolean alike =
        amount instanceof Expr.Tuple pair
            && pair.items().stream().map(Spelling.PLAIN::of).distinct().count() == 1;
    return (byEntropy ? "entropy " : "")
        + Spelling.PLAIN.of(alike ? amount.children().get(0) : amount);
  }

  private record Body(String kind, String text) {}

  private Body body(Statement.Named statement) {
    Spelling plain = Spelling.PLAIN;
    if (statement instanceof Statement.Stratum s) {
      return new Body("stratum", types.of(s.condition()));
    } else if (statement instanceof Statement.Assume s) {
      return new Body("assume", types.of(s.claim()));
    } else if (statement instanceof Statement.Bound s) {
      return new Body(
          "bound", types.of(s.target()) + " using " + Defaults.method(plan, s, s.method()));
    } else if (statement instanceof Statement.Test s) {
      return new Body(
          "test",
          (s.signs().isPresent() ? plain.of(Defaults.signs(plan, s)) : types.of(s.claim()))
              + " using "
              + Defaults.method(plan, s, s.method()));
    } else if (statement instanceof Statement.Estimate s) {
      return new Body(
          "estimate",
          plain.of(s.value())
              + (s.standardError() == null ? "" : " se " + plain.of(s.standardError())));
    } else if (statement instanceof Statement.Sweep s) {
      return new Body(
          "sweep",
          plain.of(s.subject())
              + (" relaxing " + plain.set(s.relaxing()))
              + (" from " + Spelling.decimal(s.from()))
              + (" to " + Spelling.decimal(s.to()))
              + (" step " + Spelling.decimal(s.step())));
    } else if (statement instanceof Statement.Breakdown s) {
      return new Body(
          "breakdown", plain.of(s.conclusion()) + " relaxing " + plain.set(s.relaxing()));
    }
    Statement.Grid s = (Statement.Grid) statement;
    return new Body(
        "grid",
        "relaxing " + plain.list(s.relaxing()) + " by entropy " + plain.list(s.entropies()));
  }
}
