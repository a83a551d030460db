package bracket.grammar.yaml;

import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.source.Suggestions;
import bracket.grammar.text.Fragment;
import bracket.grammar.text.SyntaxError;
import bracket.grammar.text.TextReader;
import bracket.grammar.tree.Comment;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the YAML form into the same tree as the text form. */
public final class YamlReader {
  private final Diagnostics diagnostics;
  private final List<Comment> comments = new ArrayList<>();

  private YamlReader(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  public static SyntaxTree read(Source source, Diagnostics diagnostics) {
    YamlReader reader = new YamlReader(diagnostics);
    List<Statement> statements = new ArrayList<>();
    try {
      YamlDocument document = new YamlDocument(source, diagnostics);
      List<Node.Entry> sections = Values.entries(document.read());
      reader.comments.addAll(document.comments());
      statements.addAll(reader.each(sections, section -> reader.section(section, sections)));
      TextReader.checkCount(statements);
    } catch (SyntaxError error) {
      error.reportTo(diagnostics);
      statements.clear();
    }
    return new SyntaxTree(source, statements, reader.comments);
  }

  /** Reads every entry, so that each can have its own error. */
  private <T> List<T> each(List<Node.Entry> entries, Function<Node.Entry, List<? extends T>> read) {
    List<T> all = new ArrayList<>();
    for (Node.Entry entry : entries) {
      try {
        all.addAll(read.apply(entry));
      } catch (SyntaxError error) {
        error.reportTo(diagnostics);
        diagnostics.excuse(entry.key().text());
      }
    }
    return all;
  }

  private List<Statement> named(
      Node.Entry section,
      Statement.Kind kind,
      boolean hasShorthand,
      Function<YamlEntry, Statement> read) {
    return each(
        Values.entries(section.value()),
        entry -> {
          YamlEntry fields =
              new YamlEntry(
                  entry, hasShorthand ? kind.keys().get(0) : null, kind.keys(), diagnostics);
          fields.optional("about").ifPresent(about -> prose(about, entry));
          return List.of(read.apply(fields));
        });
  }

  private void prose(Node about, Node.Entry owner) {
    Values.scalar(about)
        .text()
        .strip()
        .lines()
        .forEach(
            line -> comments.add(new Comment(("## " + line).strip(), owner.span().start(), false)));
  }

  private List<Statement> section(Node.Entry section, List<Node.Entry> all) {
    String key = section.key().text();
    return switch (key) {
      case "plan" -> List.of(new Statement.Title(Values.line(section.value()), section.span()));
      case "about" -> {
        prose(
            section.value(),
            all.stream()
                .filter(e -> e.key().text().equals("plan"))
                .findFirst()
                .orElseThrow(
                    () ->
                        new SyntaxError(
                            section.key().span(),
                            "'about' describes the plan, which has no title",
                            "add 'plan: A title'")));
        yield List.of();
      }
      case "edition" ->
          List.of(new Statement.Edition(Values.number(section.value()), section.span()));
      case "data" -> List.of(data(null, section));
      case Statement.Data.SAMPLES ->
          each(
              Values.entries(section.value()),
              sample -> List.of(data(Values.name(sample.key()), sample)));
      case "inference" ->
          List.of(
              new Statement.Inference(
                  settings(section, Values.entries(section.value())), section.span()));
      case "simulation" ->
          List.of(
              new Statement.Simulation(
                  settings(section, Values.entries(section.value())), section.span()));
      case "population" ->
          List.of(
              new Statement.Population(
                  each(Values.entries(section.value()), entry -> share(section, entry)),
                  section.span()));
      case "variables" -> named(section, Statement.Kind.VARIABLE, false, Variables::read);
      case "strata" ->
          named(
              section,
              Statement.Kind.STRATUM,
              true,
              f ->
                  new Statement.Stratum(
                      f.name(), Values.expression(f.required("condition")), f.span()));
      case "labels" -> named(section, Statement.Kind.LABEL, true, Variables::label);
      case "assume", "relax" -> changes(section);
      case "families" ->
          named(
              section,
              Statement.Kind.FAMILY,
              true,
              f -> new Statement.Family(f.name(), Values.names(f.required("tests")), f.span()));
      case "scenarios" -> each(Values.entries(section.value()), entry -> List.of(scenario(entry)));
      default -> questions(section);
    };
  }

  private List<Statement> questions(Node.Entry section) {
    String key = section.key().text();
    return switch (key) {
      case "estimates" ->
          named(
              section,
              Statement.Kind.ESTIMATE,
              true,
              f ->
                  new Statement.Estimate(
                      f.name(),
                      Values.expression(f.required("value")),
                      f.optional("se").map(Values::expression).orElse(null),
                      f.span()));
      case "bounds" ->
          named(
              section,
              Statement.Kind.BOUND,
              true,
              f -> {
                Fragment.Question question = question(f, "target");
                return new Statement.Bound(
                    f.name(), question.subject(), question.by(), question.method(), f.span());
              });
      case "tests" ->
          named(
              section,
              Statement.Kind.TEST,
              true,
              f -> {
                Fragment.Question question = question(f, "claim");
                return new Statement.Test(
                    f.name(), question.subject(), question.by(), question.method(), f.span());
              });

      case "sweeps" ->
          named(
              section,
              Statement.Kind.SWEEP,
              false,
              f ->
                  new Statement.Sweep(
                      f.name(),
                      Values.name(f.required("of")),
                      Values.names(f.required("relaxing")),
                      byOdds(f),
                      Values.number(f.required("from")),
                      Values.number(f.required("to")),
                      Values.number(f.required("step")),
                      f.span()));
      case "breakdowns" ->
          named(
              section,
              Statement.Kind.BREAKDOWN,
              false,
              f ->
                  new Statement.Breakdown(
                      f.name(),
                      Values.expression(f.required("conclusion")),
                      Values.names(f.required("relaxing")),
                      byOdds(f),
                      f.span()));
      case "grids" -> named(section, Statement.Kind.GRID, false, YamlReader::grid);
      default ->
          throw new SyntaxError(
              section.key().span(),
              "unknown key '" + key + "'",
              Suggestions.hint(key, Statement.Kind.sections()));
    };
  }

  private static Statement grid(YamlEntry fields) {
    Optional<Node> odds = fields.optional("odds");
    if (odds.isPresent() && fields.optional("entropy").isPresent()) {
      throw new SyntaxError(odds.get().span(), "give 'entropy' or 'odds', not both", "");
    }
    return new Statement.Grid(
        fields.name(),
        Values.names(fields.required("relaxing")),
        odds.isPresent() ? Statement.Measure.ODDS : Statement.Measure.ENTROPY,
        Values.expressions(odds.orElseGet(() -> fields.required("entropy"))),
        fields.span());
  }

  private static boolean byOdds(YamlEntry fields) {
    Optional<Node> by = fields.optional("by");
    if (by.isPresent() && !Values.line(by.get()).equals("odds")) {
      throw new SyntaxError(
          by.get().span(),
          "here 'by' can only be 'odds'",
          "leave it out to move a share or an entropy");
    }
    return by.isPresent();
  }

  private static Fragment.Question grouped(YamlEntry fields, Fragment.Question inline) {
    Optional<Node> by = fields.optional("by");
    if (by.isPresent() && !inline.by().isEmpty()) {
      throw new SyntaxError(by.get().span(), "'by' is given twice", "");
    }
    return by.map(
            names -> new Fragment.Question(inline.subject(), Values.names(names), inline.method()))
        .orElse(inline);
  }

  private static Fragment.Question question(YamlEntry fields, String key) {
    Fragment.Question inline = grouped(fields, Values.fragment(fields.required(key)).question());
    Optional<Node> using = fields.optional("using");
    if (using.isPresent() && inline.method() != null) {
      throw new SyntaxError(using.get().span(), "the method is given twice", "");
    }
    return using
        .map(
            method ->
                new Fragment.Question(inline.subject(), inline.by(), Values.expression(method)))
        .orElse(inline);
  }

  private List<Statement.Share> share(Node.Entry section, Node.Entry entry) {
    if (entry.key().text().equals("about")) {
      prose(entry.value(), section);
      return List.of();
    }
    return List.of(
        new Statement.Share(
            Values.number(entry.value()), Values.expression(entry.key()), entry.span()));
  }

  private Statement data(Expr.@Nullable Name name, Node.Entry section) {
    if (section.value() instanceof Node.Scalar file) {
      return new Statement.Data(
          name, file.text().isEmpty() ? null : Values.line(file), List.of(), section.span());
    }
    List<Node.Entry> entries = new ArrayList<>(Values.entries(section.value()));
    Optional<Node.Entry> file =
        entries.stream().filter(e -> e.key().text().equals("file")).findFirst();
    file.ifPresent(entries::remove);
    return new Statement.Data(
        name,
        file.map(e -> Values.line(e.value())).orElse(null),
        settings(section, entries),
        section.span());
  }

  private List<Statement.Setting> settings(Node.Entry section, List<Node.Entry> entries) {
    return each(
        entries,
        entry -> {
          String key = entry.key().text();
          if (key.equals("about")) {
            prose(entry.value(), section);
            return List.of();
          }
          List<Expr> values =
              Words.LITERAL_SETTINGS.contains(key)
                  ? Values.items(entry.value()).stream().map(Values::literal).toList()
                  : Values.expressions(entry.value());
          return List.of(
              new Statement.Setting(
                  Words.isTwoWordSetting(Words.settingKey(key))
                      ? new Expr.Name(Words.settingKey(key), entry.key().span())
                      : Values.name(entry.key()),
                  values,
                  entry.span()));
        });
  }

  private Statement scenario(Node.Entry entry) {
    List<Statement> members =
        each(
            Values.entries(entry.value()),
            change -> {
              if (change.key().text().equals("about")) {
                prose(change.value(), entry);
                return List.of();
              }
              return changes(change);
            });
    return new Statement.Scenario(Values.name(entry.key()), members, entry.span());
  }

  private List<Statement> changes(Node.Entry section) {
    String key = section.key().text();
    return switch (key) {
      case "assume" ->
          named(
              section,
              Statement.Kind.ASSUME,
              true,
              f -> {
                Fragment.Question claim = grouped(f, Values.fragment(f.required("that")).claim());
                return new Statement.Assume(f.name(), claim.subject(), claim.by(), f.span());
              });
      case "relax" ->
          named(
              section,
              Statement.Kind.RELAX,
              true,
              f -> {
                Fragment.Amount amount = Values.fragment(f.required("by")).amount();
                return new Statement.Relax(f.names(), amount.measure(), amount.value(), f.span());
              });
      case "drop" -> List.of(new Statement.Drop(Values.names(section.value()), section.span()));
      default ->
          throw new SyntaxError(
              section.key().span(),
              "unknown key '" + key + "'",
              Suggestions.hint(key, List.of("relax", "drop", "assume", "about")));
    };
  }
}
