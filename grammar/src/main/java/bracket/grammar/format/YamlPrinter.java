package bracket.grammar.format;

import bracket.grammar.tree.Comment;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Notes;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints a plan as YAML. Statements of one kind gather in one section, in their order. */
public final class YamlPrinter {
  private static final Pattern UNSAFE =
      Pattern.compile(
          "^[\\s\\[\\]{}&*!|>'\"%@`#,?:\\u2018\\u201C\\u201E]|^-(\\s|$)|: |:$|"
              + " #|\\s$|[\\p{C}\\p{Zl}\\p{Zp}\\u00A0]|^$");
  // Other YAML readers would take these for booleans, null or octal numbers.
  private static final Pattern MISREAD = Pattern.compile("(?i)y|n|yes|no|on|off|true|false|null");

  private final SyntaxTree tree;
  private final Page page = new Page();

  private YamlPrinter(SyntaxTree tree) {
    this.tree = tree;
  }

  public static String print(SyntaxTree tree) {
    YamlPrinter printer = new YamlPrinter(tree);
    printer.sections(tree.statements(), 0);
    printer.page.lines(0, tree.footer());
    return printer.page.text();
  }

  static String section(Statement statement) {
    if (statement instanceof Statement.Declaration || statement instanceof Statement.ColumnBlock) {
      return "variables";
    }
    String keyword = StatementPrinter.head(statement).split(" ", 2)[0];
    return switch (keyword) {
      case "stratum" -> "strata";
      case "plan", "data", "inference", "simulation", "population", "assume", "relax", "drop" ->
          keyword;
      default -> keyword + "s";
    };
  }

  private void sections(List<? extends Statement> statements, int depth) {
    Map<String, List<Statement>> sections = new LinkedHashMap<>();
    statements.forEach(s -> sections.computeIfAbsent(section(s), key -> new ArrayList<>()).add(s));
    sections.forEach(
        (key, members) -> {
          if (depth == 0) {
            page.line(0, "");
          }
          if (key.equals("drop")) {
            drops(members, depth);
          } else if (List.of("plan", "data", "inference", "simulation", "population")
              .contains(key)) {
            members.forEach(member -> single(key, member));
          } else {
            page.line(depth, key + ":");
            page.openBlock();
            members.forEach(member -> entry(member, depth + 1));
          }
        });
  }

  private void drops(List<Statement> drops, int depth) {
    drops.forEach(drop -> page.lines(depth, tree.notes(drop).above()));
    page.line(
        depth,
        "drop: "
            + names(
                drops.stream().flatMap(s -> ((Statement.Drop) s).assumptions().stream()).toList()),
        drops.stream()
            .map(drop -> tree.notes(drop).trailing())
            .collect(Collectors.joining(" "))
            .strip());
  }

  private Notes comments(Statement statement, int depth) {
    Notes notes = tree.notes(statement);
    page.lines(depth, notes.above().stream().filter(line -> !Comment.isProse(line)).toList());
    return notes;
  }

  private void about(Notes notes, int depth) {
    List<String> lines = notes.prose().lines().toList();
    if (lines.size() == 1
        || lines.stream().anyMatch(line -> line.codePoints().anyMatch(Character::isISOControl))) {
      page.line(depth, "about: " + scalar(notes.prose()));
    } else if (!lines.isEmpty()) {
      page.line(depth, "about: |");
      page.lines(depth + 1, lines);
    }
  }

  private void single(String key, Statement statement) {
    Notes notes = comments(statement, 0);
    if (statement instanceof Statement.Title title) {
      page.line(0, "plan: " + scalar(title.text()), notes.trailing());
      about(notes, 0);
      return;
    }
    page.line(0, key + ":", notes.trailing());
    page.openBlock();
    about(notes, 1);
    if (statement instanceof Statement.Data data && data.file() != null) {
      page.line(1, "file: " + scalar(data.file()));
    }
    for (Statement member : statement.members()) {
      if (member instanceof Statement.Share share) {
        page.lines(1, tree.notes(member).above());
        page.line(
            1,
            expression(share.condition()) + ": " + share.share().text(),
            tree.notes(member).trailing());
        continue;
      }
      Statement.Setting setting = (Statement.Setting) member;
      String name = setting.key().text().replace(' ', '_');
      Function<Expr, String> item =
          Words.LITERAL_SETTINGS.contains(name) ? YamlPrinter::literal : YamlPrinter::item;
      boolean alone = setting.values().size() == 1 && !Words.LITERAL_SETTINGS.contains(name);
      page.lines(1, tree.notes(member).above());
      page.line(
          1,
          name
              + ": "
              + (alone ? expression(setting.values().get(0)) : list(setting.values(), item)),
          tree.notes(member).trailing());
    }
    page.lines(1, notes.closing());
  }

  private void entry(Statement statement, int depth) {
    Notes notes = comments(statement, depth);
    String key =
        scalar(
            statement instanceof Statement.Named named
                ? named.name().text()
                : ((Statement.Relax) statement)
                    .assumptions().stream()
                        .map(YamlPrinter::listed)
                        .collect(Collectors.joining(", ")));
    Map<String, String> fields = fields(statement);
    if (fields.size() == 1 && notes.prose().isEmpty()) {
      page.line(depth, key + ": " + fields.values().iterator().next(), notes.trailing());
      return;
    }
    page.line(depth, key + ":", notes.trailing());
    page.openBlock();
    about(notes, depth + 1);
    fields.forEach((field, value) -> page.line(depth + 1, field + ": " + value));
    sections(statement.members(), depth + 1);
    page.lines(depth + 1, notes.closing());
  }

  private static Map<String, String> fields(Statement statement) {
    Map<String, String> fields = new LinkedHashMap<>();
    BiConsumer<String, @Nullable Expr> put =
        (key, value) -> {
          if (value != null) {
            fields.put(key, expression(value));
          }
        };
    if (statement instanceof Statement.Declaration s) {
      declaration(s, fields);
      put.accept("from", s.from());
      put.accept("bins", s.bins());
      fields.put("cut_at", list(s.cuts(), YamlPrinter::literal));
    } else if (statement instanceof Statement.ColumnBlock s) {
      fields.put("role", s.isMediators() ? "mediators" : "covariates");
      fields.put("parents", names(s.parents()));
      fields.put("from", list(s.columns(), YamlPrinter::item));
    } else if (statement instanceof Statement.Stratum s) {
      put.accept("condition", s.condition());
    } else if (statement instanceof Statement.Assume s) {
      put.accept("that", s.claim());
    } else if (statement instanceof Statement.Relax s) {
      fields.put("by", scalar(StatementPrinter.amount(s)));
    } else if (statement instanceof Statement.Bound s) {
      put.accept("target", s.target());
      put.accept("using", s.method());
    } else if (statement instanceof Statement.Test s) {
      put.accept("claim", s.claim());
      put.accept("using", s.method());
    } else if (statement instanceof Statement.Estimate s) {
      put.accept("value", s.value());
      put.accept("se", s.standardError());
    } else if (statement instanceof Statement.Sweep s) {
      fields.put("of", scalar(s.subject().text()));
      fields.put("relaxing", names(s.relaxing()));
      put.accept("from", s.from());
      put.accept("to", s.to());
      put.accept("step", s.step());
    } else if (statement instanceof Statement.Breakdown s) {
      put.accept("conclusion", s.conclusion());
      fields.put("relaxing", names(s.relaxing()));
    } else if (statement instanceof Statement.Grid s) {
      fields.put("relaxing", names(s.relaxing()));
      fields.put("entropy", list(s.entropies(), YamlPrinter::item));
    }
    fields.values().removeIf("[]"::equals);
    return fields;
  }

  private static void declaration(Statement.Declaration s, Map<String, String> fields) {
    fields.put("role", s.role().keyword());
    if (s.randomized()) {
      fields.put("randomized", "true");
    }
    fields.put("parents", names(s.parents()));
    if (s.domain() instanceof Expr.Between range) {
      fields.put("range", list(List.of(range.low(), range.high()), YamlPrinter::literal));
    } else {
      fields.put(
          "in",
          s.domain() instanceof Expr.SetOf set
              ? list(set.items(), YamlPrinter::literal)
              : expression(s.domain()));
    }
  }

  /** A name in a string that commas part. */
  private static String listed(Expr.Name name) {
    String text = name.text();
    return text.contains(",") || !text.equals(text.strip()) ? "`" + text + "`" : text;
  }

  private static String names(List<Expr.Name> names) {
    return list(names, name -> inList(name.text()));
  }

  private static <T> String list(List<? extends T> items, Function<T, String> print) {
    return items.stream().map(print).collect(Collectors.joining(", ", "[", "]"));
  }

  private static String literal(Expr expr) {
    if (expr instanceof Expr.Text text) {
      return quoted(text.value());
    }
    return expr instanceof Expr.Name name && !Words.isIdentifier(name.text())
        ? quoted(name.text())
        : expr instanceof Expr.Name name ? name.text() : item(expr);
  }

  private static String item(Expr expr) {
    return inList(ExpressionPrinter.print(expr));
  }

  private static String inList(String text) {
    return text.chars().anyMatch(c -> ",[]{}:?".indexOf(c) >= 0) ? quoted(text) : scalar(text);
  }

  private static String expression(Expr expr) {
    return scalar(ExpressionPrinter.print(expr));
  }

  private static String scalar(String text) {
    return UNSAFE.matcher(text).find() || (text.length() > 1 && MISREAD.matcher(text).matches())
        ? quoted(text)
        : text;
  }

  private static String quoted(String text) {
    Pattern control = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u00A0\\uFEFF\\uFFFE\\uFFFF]");
    if (text.contains("\"") && !control.matcher(text).find()) {
      return "'" + text.replace("'", "''") + "'";
    }
    return control
        .matcher(Words.quote(text))
        .replaceAll(
            found -> String.format(Locale.ROOT, "\\\\u%04X", (int) found.group().charAt(0)));
  }
}
