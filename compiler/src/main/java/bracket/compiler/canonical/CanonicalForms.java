package bracket.compiler.canonical;

import bracket.compiler.estimates.SignTest;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Delimiter;
import bracket.compiler.model.Edition;
import bracket.compiler.model.Setting;
import bracket.compiler.plan.Clause;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spells each statement as its clauses. Any change to these forms would break every lock. */
final class CanonicalForms implements Statement.Visitor<List<CanonicalForms.Written>> {
  private static final CanonicalText PLAIN = CanonicalText.PLAIN;

  private final CanonicalText types;
  private final List<DataSpec> samples;
  private final Edition edition;
  private final Map<String, String> methods;
  private final Map<String, SignTest> signTests;

  /** A clause, and the statement that says just what it does. */
  record Written(Clause clause, Statement statement) {}

  /** The {@code methods} are those of the bounds and tests, by name and already spelt. */
  CanonicalForms(
      SyntaxTree tree,
      List<DataSpec> samples,
      Edition edition,
      Map<String, String> methods,
      Map<String, SignTest> signTests) {
    types = CanonicalText.over(tree);
    this.samples = samples;
    this.edition = edition;
    this.methods = methods;
    this.signTests = signTests;
  }

  private static List<Written> one(Statement statement, String name, String form) {
    return List.of(new Written(Clause.of(statement.kind().keyword(), name, null, form), statement));
  }

  private static List<Written> named(Statement.Named statement, String body) {
    String name = statement.name().text();
    return one(
        statement, name, statement.kind().keyword() + " " + CanonicalText.name(name) + ": " + body);
  }

  static Clause setting(Setting.Block block, Setting setting, String value) {
    return Clause.of(
        block.keyword(),
        setting.key(),
        null,
        block.keyword() + " { " + setting.key() + " " + value + " }");
  }

  /** Settings outside a data block are read with {@link DataSpec#NONE}. */
  private List<Written> settings(
      Setting.Block block, List<Statement.Setting> settings, DataSpec data) {
    List<Written> clauses = new ArrayList<>();
    for (Statement.Setting written : settings) {
      Setting setting = Setting.of(written.key().text()).orElseThrow();
      List<Expr> values =
          Words.LITERAL_SETTINGS.contains(setting.key())
              ? CanonicalText.asText(written.values())
              : written.values();
      if (block != Setting.Block.DATA) {
        values = values.stream().map(CanonicalForms::unpadded).toList();
      }
      String value =
          setting == Setting.DELIMITER
              ? Delimiter.of(Objects.requireNonNull(data.format().get(setting.key())))
                  .orElseThrow()
                  .name()
              : setting.has(Setting.Trait.UNORDERED)
                  ? CanonicalText.COLUMNS.set(values)
                  : CanonicalText.COLUMNS.list(values);
      boolean isImplied =
          setting.has(Setting.Trait.BY_EDITION) && edition.fallback(setting).contains(value);
      if (!setting.has(Setting.Trait.NOT_IN_FINGERPRINT) && !isImplied) {
        clauses.add(
            new Written(
                data.name().isEmpty()
                    ? setting(block, setting, value)
                    : Clause.of(
                        "data",
                        setting.key() + " of " + data.name(),
                        null,
                        "data " + data.name() + " { " + setting.key() + " " + value + " }"),
                written));
      }
    }
    return clauses;
  }

  /** Outside the data block a leading zero marks no code: the seed 0123 is the seed 123. */
  private static Expr unpadded(Expr value) {
    return value instanceof Expr.Numeral n
        ? new Expr.Numeral(CanonicalText.decimal(n), n.span())
        : value;
  }

  private static String by(List<Expr.Name> covariates) {
    return covariates.isEmpty() ? "" : " by " + PLAIN.set(covariates);
  }

  private static String signature(Expr.Name name, List<Expr.Name> parents) {
    return CanonicalText.name(name.text())
        + (parents.isEmpty() ? "" : "(" + CanonicalText.PLAIN.list(parents) + ")");
  }

  /** A pair of equal entropies, one for each arm, is spelt as a single one. */
  private static String amount(Statement.Measure measure, Expr amount) {
    boolean alike =
        amount instanceof Expr.Tuple pair
            && pair.items().stream().map(CanonicalText.PLAIN::of).distinct().count() == 1;
    return measure.prefix() + CanonicalText.PLAIN.of(alike ? amount.children().get(0) : amount);
  }

  @Override
  public List<Written> visit(Statement.Title s) {
    return List.of();
  }

  /** A plan that names no edition is of the first, so naming that one changes nothing. */
  @Override
  public List<Written> visit(Statement.Edition s) {
    return edition == Edition.FIRST ? List.of() : one(s, "", "edition " + edition.number());
  }

  @Override
  public List<Written> visit(Statement.Family s) {
    return named(s, PLAIN.set(s.tests()));
  }

  /** It changes no number. */
  @Override
  public List<Written> visit(Statement.Label s) {
    return List.of();
  }

  @Override
  public List<Written> visit(Statement.Data s) {
    String name = s.name() == null ? "" : s.name().text();
    List<Written> clauses =
        settings(
            Setting.Block.DATA,
            s.members(),
            samples.stream()
                .filter(sample -> sample.name().equals(name))
                .findFirst()
                .orElseThrow());
    if (!name.isEmpty()) {
      clauses.add(new Written(Clause.of("sample", name, null, "data " + name), s));
    }
    return clauses;
  }

  @Override
  public List<Written> visit(Statement.Inference s) {
    return settings(Setting.Block.INFERENCE, s.members(), DataSpec.NONE);
  }

  @Override
  public List<Written> visit(Statement.Simulation s) {
    return settings(Setting.Block.SIMULATION, s.members(), DataSpec.NONE);
  }

  @Override
  public List<Written> visit(Statement.Population s) {
    return one(
        s,
        "",
        s.members().stream()
            .map(line -> CanonicalText.decimal(line.share()) + ": " + types.of(line.condition()))
            .sorted()
            .collect(Collectors.joining("; ", "population { ", " }")));
  }

  /** It is spelt with its block. */
  @Override
  public List<Written> visit(Statement.Share s) {
    return List.of();
  }

  /** It is spelt with its block. */
  @Override
  public List<Written> visit(Statement.Setting s) {
    return List.of();
  }

  @Override
  public List<Written> visit(Statement.Declaration s) {
    return one(
        s,
        s.name().text(),
        (s.randomized() && s.role() != Role.INSTRUMENT ? "randomized " : "")
            + s.role().keyword()
            + " "
            + signature(s.name(), s.parents())
            + " in "
            + CanonicalText.domain(s.domain())
            + (s.unobserved()
                ? " unobserved"
                : " from " + CanonicalText.COLUMNS.of(s.from() == null ? s.name() : s.from()))
            + (s.seenIf() == null ? "" : " seen if " + types.of(s.seenIf()))
            + (s.bins() == null ? "" : " bins " + CanonicalText.decimal(s.bins()))
            + (s.cuts().isEmpty() ? "" : " cut at " + CanonicalText.PLAIN.list(s.cuts())));
  }

  @Override
  public List<Written> visit(Statement.ColumnBlock s) {
    return one(
        s,
        s.name().text(),
        (s.isMediators() ? "mediators " : "covariates ")
            + signature(s.name(), s.parents())
            + " from "
            + CanonicalText.COLUMNS.list(s.columns()));
  }

  @Override
  public List<Written> visit(Statement.Relax s) {
    return s.assumptions().stream()
        .flatMap(
            name ->
                one(
                    new Statement.Relax(List.of(name), s.measure(), s.amount(), s.span()),
                    name.text(),
                    "relax "
                        + CanonicalText.name(name.text())
                        + " by "
                        + amount(s.measure(), s.amount()))
                    .stream())
        .toList();
  }

  @Override
  public List<Written> visit(Statement.Drop s) {
    return s.assumptions().stream()
        .flatMap(
            name ->
                one(
                    new Statement.Drop(List.of(name), s.span()),
                    name.text(),
                    "drop " + CanonicalText.name(name.text()))
                    .stream())
        .toList();
  }

  @Override
  public List<Written> visit(Statement.Scenario s) {
    String name = s.name().text();
    String head = "scenario " + CanonicalText.name(name);
    Stream<Written> lines =
        s.members().stream()
            .flatMap(member -> member.accept(this).stream())
            .map(
                line ->
                    new Written(
                        Clause.of(
                            line.clause.kind(),
                            line.clause.name(),
                            name,
                            head + " { " + line.clause.form() + " }"),
                        line.statement));
    return Stream.concat(one(s, name, head).stream(), lines).toList();
  }

  @Override
  public List<Written> visit(Statement.Stratum s) {
    return named(s, types.of(s.condition()));
  }

  @Override
  public List<Written> visit(Statement.Assume s) {
    return named(s, types.of(s.claim()) + by(s.by()));
  }

  @Override
  public List<Written> visit(Statement.Bound s) {
    return named(s, types.of(s.target()) + by(s.by()) + " using " + methods.get(s.name().text()));
  }

  @Override
  public List<Written> visit(Statement.Test s) {
    return named(
        s,
        s.signs()
            .map(call -> signs(call, Objects.requireNonNull(signTests.get(s.name().text()))))
            .orElseGet(
                () -> types.of(s.claim()) + by(s.by()) + " using " + methods.get(s.name().text())));
  }

  /** A sign test, with where its correlation comes from. */
  private static String signs(Expr.Call call, SignTest test) {
    List<Expr> arguments = new ArrayList<>(call.arguments());
    Span span = call.span();
    if (arguments.stream()
        .noneMatch(a -> a instanceof Expr.Option o && o.name().text().equals("correlation"))) {
      arguments.add(
          new Expr.Option(
              new Expr.Name("correlation", span),
              new Expr.Name(test.source().keyword(), span),
              span));
    }
    return PLAIN.of(new Expr.Call(call.callee(), arguments, span))
        + " using "
        + test.rule().keyword();
  }

  @Override
  public List<Written> visit(Statement.Estimate s) {
    return named(
        s,
        PLAIN.of(s.value())
            + (s.standardError() == null ? "" : " se " + PLAIN.of(s.standardError())));
  }

  @Override
  public List<Written> visit(Statement.Sweep s) {
    return named(
        s,
        PLAIN.of(s.subject())
            + (" relaxing " + PLAIN.set(s.relaxing()))
            + (s.byOdds() ? " by odds" : "")
            + (" from " + CanonicalText.decimal(s.from()))
            + (" to " + CanonicalText.decimal(s.to()))
            + (" step " + CanonicalText.decimal(s.step())));
  }

  @Override
  public List<Written> visit(Statement.Breakdown s) {
    return named(
        s,
        PLAIN.of(s.conclusion())
            + " relaxing "
            + PLAIN.set(s.relaxing())
            + (s.byOdds() ? " by odds" : ""));
  }

  @Override
  public List<Written> visit(Statement.Grid s) {
    return named(
        s,
        "relaxing "
            + PLAIN.list(s.relaxing())
            + " by "
            + s.measure().prefix()
            + PLAIN.list(s.amounts()));
  }
}
