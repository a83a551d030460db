package bracket.pipeline.starter;

import bracket.grammar.source.Printable;
import bracket.grammar.tree.Words;
import bracket.runtime.data.ColumnProfile;
import bracket.runtime.results.Numbers;
import bracket.runtime.table.DataError;
import bracket.runtime.table.MissingCodes;
import bracket.runtime.table.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A column as a plan declares it: its domain, its values, and a comment on what it holds.
 *
 * @param isExpression whether the profile's name is an expression over columns
 * @param isFactor whether the user marked it as a category
 */
record InferredColumn(String file, ColumnProfile profile, boolean isExpression, boolean isFactor) {
  private static final int LEVELS = 10;
  private static final Pattern BASELINE =
      Pattern.compile(
          "control.*|placebo|comparison|usual care|no|n|none|never|not .*|no"
              + " .*|un(treated|exposed|employed)|lost|low|sham.*|standard.*|usual.*|routine.*|wait.?list.*|ctrl|tau|absent|negative");
  private static final Pattern AMOUNT = Pattern.compile("[0-9]+(\\.[0-9]+)?");
  private static final Pattern CODE = Pattern.compile("-[1-9]|-?(7{2,}|8{2,}|9+[6-9])");

  /** The names of columns whose numbers tell places or blocks apart, and measure nothing. */
  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "(.* )?((school|site|block|strat(um|a)|village|cent(er|re)|clinic|hospital|district|county|state|region|pair|cohort|cluster)"
              + " ?(id|code|no|num)?|id|code)");

  String column() {
    return isExpression ? profile.name() : Words.name(profile.name());
  }

  private String operand() {
    return isExpression ? "(" + column() + ")" : column();
  }

  boolean isDiscrete() {
    return profile.values().size() <= LEVELS;
  }

  boolean isLabelled() {
    List<ColumnProfile.Value> values = profile.values();
    return profile.hasText()
        || (isDiscrete()
            && values.stream()
                    .map(ColumnProfile.Value::label)
                    .filter(Objects::nonNull)
                    .filter(label -> !label.isEmpty())
                    .distinct()
                    .count()
                == values.size());
  }

  /** The values as a plan writes them. Text that sounds like a baseline comes first. */
  List<String> values() {
    checkUsable();
    if (!isDiscrete()) {
      throw fault(
          "has more than " + LEVELS + " values, and only an outcome can be continuous",
          "name a grouped column; in the plan, an expression such as 'from "
              + operand()
              + " > 0' also serves");
    }
    if (!isLabelled()) {
      return profile.values().stream().map(value -> Words.number(value.number())).toList();
    }
    Stream<String> labels =
        profile.values().stream().map(value -> Objects.requireNonNull(value.label()));
    return (profile.hasText() ? labels.sorted(textOrder()) : labels)
        .map(label -> Words.quote(label))
        .toList();
  }

  /** Alphabetical order would put "10 mg" before "5 mg", and "5-10" before "<5". */
  private static Comparator<String> textOrder() {
    return Comparator.comparing((String label) -> !BASELINE.matcher(Spelling.fold(label)).matches())
        .thenComparingDouble(
            label ->
                AMOUNT
                    .matcher(label)
                    .results()
                    .findFirst()
                    .map(m -> Double.parseDouble(m.group()))
                    .orElse(0.0))
        .thenComparing(label -> !label.matches("(?i)(<|≤|under|less).*"));
  }

  String first() {
    return values().get(0);
  }

  String last() {
    return values().get(values().size() - 1);
  }

  /** {@code in DOMAIN from COLUMN}, for a variable with levels. */
  String discrete() {
    return "in {" + String.join(", ", values()) + "} from " + column();
  }

  /** The same for a variable that must be 0 or 1. */
  String binary() {
    return "in {0, 1} from " + indicator();
  }

  /** An expression that is 1 at the second of its two values. */
  String indicator() {
    if (values().size() > 2) {
      throw fault(
          "has " + values().size() + " values, and this design needs two",
          "name a column with two values");
    }
    return values().equals(List.of("0", "1")) ? column() : operand() + " == " + last();
  }

  /** A few values are listed, those of a category are left to the data, and a measure is binned. */
  String covariate() {
    checkUsable();
    return isDiscrete()
        ? discrete()
        : isCategory() ? "in data from " + column() : real() + " bins 4";
  }

  /** A comment line on how {@link #covariate} chose, if there was a choice. */
  String covariateAdvice() {
    if (isDiscrete()) {
      return "";
    }
    return isCategory()
        ? "# Each value that occurs makes a cell of its own.\n"
        : "# This is cut at its quartiles. If its numbers only name groups, its domain should be"
            + " 'data',\n"
            + "# without bins.\n";
  }

  private boolean isCategory() {
    return profile.hasText()
        || profile.values().stream().allMatch(value -> value.label() != null)
        || (IDENTIFIER.matcher(Spelling.columnKey(profile.name())).matches()
            && profile.values().stream()
                .allMatch(value -> value.number() == Math.rint(value.number())));
  }

  String real() {
    checkUsable();
    if (profile.hasText()) {
      throw fault(
          "holds text, such as "
              + Spelling.shown(String.valueOf(profile.values().get(0).label()))
              + ", and this outcome must be a number",
          "name a column of numbers, without units or signs such as % and $");
    }
    return "in real from " + column();
  }

  String predictor() {
    checkUsable();
    return isFactor || (isLabelled() && profile.values().size() > 2)
        ? "factor(" + column() + ")"
        : column();
  }

  private void checkUsable() {
    if (profile.values().size() < 2) {
      throw fault(
          profile.values().isEmpty() ? "has no value" : "has only one value",
          "name another column");
    }
    ColumnProfile.Value last = profile.values().get(profile.values().size() - 1);
    if (last.isText() && !profile.values().get(0).isText()) {
      throw fault(
          "holds both numbers and text, such as " + Spelling.shown(String.valueOf(last.label())),
          "if that marks a missing value, pass it to --missing");
    }
    if (isDiscrete()
        && profile.values().stream()
            .anyMatch(value -> String.valueOf(value.label()).matches("(?s).*[\\n\\r].*"))) {
      throw fault("has a label with a line break", "remove the line break from the data");
    }
  }

  private DataError fault(String what, String hint) {
    return new DataError(
        file,
        (isExpression ? "the expression '" : "the column '") + profile.name() + "' " + what,
        hint);
  }

  /** Comment lines on what was seen, and on what to check. */
  String comment() {
    List<String> lines = new ArrayList<>();
    lines.add(
        profile.name()
            + ": "
            + (profile.hasMany() ? "over " + ColumnProfile.LISTED : profile.values().size())
            + " values"
            + (isLabelled()
                ? ""
                : ", from " + Numbers.brief(profile.low()) + " to " + Numbers.brief(profile.high()))
            + "; missing in "
            + profile.missing()
            + " of "
            + profile.rows()
            + " rows.");
    if (isLabelled()) {
      lines.add(
          "Check the order of the labels: comparisons follow it, and the first is the baseline.");
      profile.values().stream()
          .map(ColumnProfile.Value::label)
          .filter(Objects::nonNull)
          .filter(MissingCodes::soundsMissing)
          .map(label -> Words.quote(label))
          .forEach(
              label ->
                  lines.add(
                      "If "
                          + label
                          + " marks a missing value, run init again with --missing "
                          + label));
    } else if (!isExpression) {
      // A lone negative among whole numbers, or a number like 99, is often a missing-value code.
      DoubleStream.of(profile.low(), profile.high())
          .mapToObj(Words::number)
          .filter(end -> CODE.matcher(end).matches())
          .forEach(
              end ->
                  lines.add(
                      "If "
                          + end
                          + " marks a missing value, add to the data block: missing "
                          + end));
    }
    return lines.stream()
        .map(line -> "# " + Printable.of(line) + "\n")
        .collect(Collectors.joining());
  }
}
