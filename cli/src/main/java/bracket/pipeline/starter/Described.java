package bracket.pipeline.starter;

import bracket.grammar.tree.Words;
import bracket.runtime.data.ColumnProfile;
import bracket.runtime.data.DataError;
import bracket.runtime.data.Spelling;
import bracket.runtime.results.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** A column as a plan declares it: its domain, its values, and a comment on what it holds. */
record Described(String file, ColumnProfile profile) {
  private static final int LEVELS = 10;
  private static final Pattern BASELINE =
      Pattern.compile(
          "control.*|placebo|comparison|usual care|no|n|none|never|not .*|no"
              + " .*|un(treated|exposed|employed)|lost|low");
  private static final Pattern CODE = Pattern.compile("-[1-9]|-?(7{2,}|8{2,}|9+[6-9])");

  String column() {
    return Words.name(profile.name());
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
              + column()
              + " > 0' also serves");
    }
    if (!isLabelled()) {
      return profile.values().stream().map(value -> Words.number(value.number())).toList();
    }
    return profile.values().stream()
        .map(value -> Objects.requireNonNull(value.label()))
        .sorted(
            Comparator.comparing(
                label -> !(profile.hasText() && BASELINE.matcher(Spelling.fold(label)).matches())))
        .map(label -> Words.quote(label))
        .toList();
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
    if (values().size() > 2) {
      throw fault(
          "has " + values().size() + " values, and this design needs two",
          "name a column with two values");
    }
    return "in {0, 1} from "
        + column()
        + (values().equals(List.of("0", "1")) ? "" : " == " + last());
  }

  String real() {
    checkUsable();
    if (profile.hasText()) {
      throw fault("holds text, and this outcome must be a number", "name a column of numbers");
    }
    return "in real from " + column();
  }

  String predictor() {
    checkUsable();
    return isLabelled() && profile.values().size() > 2 ? "factor(" + column() + ")" : column();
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
    return new DataError(file, "the column '" + profile.name() + "' " + what, hint);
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
    } else {
      // A lone negative among whole numbers, or 99 and its kin, is often a survey's code.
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
        .map(line -> "# " + line.replaceAll("\\p{Cc}", " ") + "\n")
        .collect(Collectors.joining());
  }
}
