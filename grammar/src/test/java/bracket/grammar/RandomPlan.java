package bracket.grammar;

import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A plan that parses, with awkward names, labels, layout and comments. It need not make sense. */
final class RandomPlan {
  private static final List<String> WORDS =
      List.of(
          ("D Y x1 no on off yes null true y n größe 治疗 плацебо a.b _u E P e5 about file role that"
               + " using plan data test treatment outcome from by to step se at cut bins for adjust"
               + " given ignorable entropy relaxing drop relax scenario population randomized")
              .split(" "));
  private static final List<String> ODD =
      List.of(
          "Head Start",
          "010",
          "1e3",
          "-1",
          "no",
          "~",
          "a: b",
          "a, b",
          "x #1",
          "#",
          "it's",
          "say \"x\"",
          "C:\\new",
          " edge ",
          "[a]",
          "{b}",
          "*c",
          "&d",
          "!e",
          "- f",
          "? g",
          "|",
          ">",
          "%",
          "@",
          "“q”",
          "‘s’",
          "😀",
          "a\tb",
          "and",
          "not",
          "in",
          "<<",
          "=",
          "---",
          "a:");
  private static final List<String> NUMBERS =
      List.of("0", "1", "010", "0.50", ".5", "1e-3", "-2", "12345678901234567890");

  private final Random random;
  private final Set<String> taken = new HashSet<>();
  private final List<String> comments = new ArrayList<>();
  private final String text;

  RandomPlan(long seed) {
    random = new Random(seed);
    List<String> statements = new ArrayList<>();
    List<Supplier<String>> once =
        List.of(
            () -> "plan " + Words.quote(any(ODD)),
            () ->
                "data "
                    + (random.nextBoolean() ? Words.quote(any(ODD)) + " " : "")
                    + block(dataSettings()),
            () ->
                "inference "
                    + block(List.of("level " + any(NUMBERS), "intervals fsst(lambda: 0.5)")),
            () -> "simulation " + block(List.of("sizes " + several(() -> any(NUMBERS)))),
            () ->
                "population "
                    + block(
                        List.of(
                            "0.4: " + expression(2) + " == 1", "0.6: " + expression(1) + " > 2")));
    once.stream().filter(kind -> random.nextBoolean()).forEach(kind -> statements.add(kind.get()));
    for (int i = random.nextInt(8); i > 0; i--) {
      statements.add(statement());
    }
    Collections.shuffle(statements, random);
    text = statements.stream().map(this::noted).collect(Collectors.joining()) + notes();
  }

  String text() {
    return text;
  }

  /** What each comment says; each is found nowhere else in the plan. */
  List<String> comments() {
    return comments;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String several(Supplier<String> item) {
    return Stream.generate(item).limit(1 + random.nextInt(3)).collect(Collectors.joining(", "));
  }

  private String maybe(Supplier<String> part) {
    return random.nextBoolean() ? part.get() : "";
  }

  private String name() {
    return random.nextInt(4) == 0 ? "`" + any(ODD) + "`" : any(WORDS);
  }

  private String fresh() {
    return Stream.generate(this::name)
        .filter(name -> taken.add(name.replace("`", "")))
        .findFirst()
        .orElseThrow();
  }

  private String literal() {
    return any(List.of(any(WORDS), any(NUMBERS), Words.quote(any(ODD)), "\" \"", "\"\""));
  }

  private String comment(String marks) {
    comments.add(
        maybe(() -> any(ODD).strip() + " ")
            + "note"
            + comments.size()
            + "."
            + maybe(() -> " " + any(ODD).strip()));
    return marks + comments.get(comments.size() - 1);
  }

  private String notes() {
    return Stream.generate(
            () ->
                random.nextInt(4) == 0
                    ? any(List.of("", "", "##", "#", "####"))
                    : comment(any(List.of("# ", "## ", "##   "))))
        .limit(random.nextInt(2) * random.nextInt(4))
        .map(line -> line + "\n")
        .collect(Collectors.joining());
  }

  private String lineEnd() {
    return (random.nextInt(4) == 0 ? comment(any(List.of(" # ", " ## "))) : "") + "\n";
  }

  private String noted(String statement) {
    return notes() + any(List.of("", "", "\t")) + statement + lineEnd();
  }

  private String block(List<String> members) {
    return random.nextBoolean()
        ? "{" + String.join("; ", members) + "}"
        : "{"
            + lineEnd()
            + members.stream().map(this::noted).collect(Collectors.joining())
            + notes()
            + "}";
  }

  private List<String> dataSettings() {
    return Stream.<Supplier<String>>of(
            () -> "where " + expression(2),
            () -> "missing " + several(this::literal),
            () -> "adjust for " + several(() -> expression(1)),
            () -> "thousands " + literal())
        .filter(setting -> random.nextBoolean())
        .map(Supplier::get)
        .toList();
  }

  private String change(boolean inScenario) {
    return switch (random.nextInt(inScenario ? 4 : 3)) {
      case 0 -> "assume " + fresh() + ": " + expression(3);
      case 1 ->
          "assume "
              + fresh()
              + ": ignorable "
              + name()
              + maybe(() -> " given " + several(this::name));
      case 2 ->
          "relax "
              + several(this::fresh)
              + " by "
              + any(List.of("0.1", "minimum", "entropy (0.1, 0.2)", "entropy omitting(M, 1)"));
      default -> "drop " + several(this::name);
    };
  }

  private String statement() {
    String named = " " + fresh();
    Supplier<String> parents = () -> maybe(() -> "(" + several(this::name) + ")");
    return switch (random.nextInt(12)) {
      case 0, 1 ->
          any(List.of("instrument", "randomized treatment", "mediator", "selection", "outcome"))
              + named
              + parents.get()
              + " in "
              + any(List.of("{" + several(this::literal) + "}", "-1..4", "real", "[-0.5, 1e2]"))
              + maybe(() -> " from " + expression(1))
              + any(List.of("", " bins 5", " cut at -1, 0.5"));
      case 2 ->
          any(List.of("mediators", "covariates"))
              + named
              + parents.get()
              + " from "
              + several(() -> expression(1));
      case 3 -> "stratum" + named + ":" + maybe(this::lineEnd) + maybe(() -> " ") + expression(4);
      case 4 ->
          any(List.of("bound", "test"))
              + named
              + ": "
              + expression(3)
              + maybe(() -> " using " + name());
      case 5 -> "estimate" + named + ": " + expression(1) + maybe(() -> " se " + any(NUMBERS));
      case 6 ->
          "sweep"
              + named
              + ": "
              + name()
              + " relaxing "
              + several(this::name)
              + " from 0 to .5 step 1e-1";
      case 7 -> "breakdown" + named + ": " + name() + " > -1 relaxing " + several(this::name);
      case 8 ->
          "grid" + named + ": relaxing " + several(this::name) + " by entropy 0.1, (1, 2), probit";
      case 9 ->
          "scenario"
              + named
              + " "
              + block(Stream.generate(() -> change(true)).limit(random.nextInt(4)).toList());
      default -> change(false);
    };
  }

  private String expression(int depth) {
    if (depth == 0) {
      return random.nextBoolean() ? name() : literal();
    }
    Supplier<String> inner = () -> "(" + expression(random.nextInt(depth)) + ")";
    return switch (random.nextInt(11)) {
      case 0 -> any(List.of("-", "not ")) + inner.get();
      case 1 -> name() + "(" + several(inner) + ")";
      case 2 -> any(List.of("E[", "P[")) + inner.get() + maybe(() -> " | " + inner.get()) + "]";
      case 3 ->
          inner.get()
              + any(List.of(" in ", " not in "))
              + any(List.of("{" + several(this::literal) + "}", "0..2", name()));
      case 4 ->
          any(List.of("forall ", "exists "))
              + several(() -> name() + " in " + name())
              + ": "
              + inner.get();
      case 5 -> "(" + inner.get() + "," + maybe(() -> lineEnd() + notes()) + inner.get() + ")";
      case 6 ->
          "mean(" + inner.get() + " | " + inner.get() + ", " + name() + ": " + inner.get() + ")";
      default ->
          inner.get()
              + several(
                      () ->
                          " "
                              + any(List.of("+ - * / == != < <= > >= and or implies".split(" ")))
                              + " "
                              + inner.get()
                              + "\0")
                  .replace("\0, ", "")
                  .replace("\0", "");
    };
  }
}
