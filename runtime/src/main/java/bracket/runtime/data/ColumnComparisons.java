package bracket.runtime.data;

import bracket.compiler.model.Formula;
import bracket.compiler.numerics.Floats;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Words;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Dates;
import bracket.runtime.table.MissingCodes;
import bracket.runtime.table.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Compares columns with numbers, text and each other. A comparison with a misspelt label is valid
 * and silently keeps or drops the wrong rows, so each is watched for whether it ever matches.
 */
final class ColumnComparisons {
  private static final int SHOWN = 12;
  private static final int REMEMBERED = 500;

  private final BoundColumns fields;
  private final Function<Formula, DoubleSupplier> numbers;
  private final Map<String, Watch> watches = new TreeMap<>();

  /** What a column is tested for, and what it held in the rows where it was tested. */
  private static final class Watch {
    final Map<String, boolean[]> matched = new LinkedHashMap<>();
    final List<String> words = new ArrayList<>();
    final Set<Double> numbers = new HashSet<>();
    final Map<String, TreeSet<String>> variants = new TreeMap<>();
    final TreeSet<String> doubtful = new TreeSet<>();
    boolean tested;
    boolean heldText;

    boolean[] flag(String value) {
      return matched.computeIfAbsent(value, first -> new boolean[1]);
    }

    /** Whether some comparison of the column is with this value, so that the plan knows of it. */
    boolean names(String value) {
      return numbers.contains(Spelling.number(value))
          || matched.keySet().stream()
              .map(Spelling::fold)
              .anyMatch(Spelling.fold(Words.quote(value))::equals);
    }

    /** Keeps the first values in alphabetical order, whatever the order of the rows. */
    void suspect(NavigableSet<String> values, String value) {
      if (!names(value) && values.add(value) && values.size() > SHOWN + 1) {
        values.pollLast();
      }
    }
  }

  ColumnComparisons(BoundColumns fields, Function<Formula, DoubleSupplier> numbers) {
    this.fields = fields;
    this.numbers = numbers;
  }

  DoubleSupplier of(Formula.Compare compare) {
    boolean swap = !(compare.left() instanceof Formula.Column);
    Relation relation = swap ? compare.relation().mirrored() : compare.relation();
    DoubleSupplier sign =
        swap
            ? sign(compare.right(), compare.left(), relation.isOrder())
            : sign(compare.left(), compare.right(), relation.isOrder());
    return () -> {
      double value = sign.getAsDouble();
      return Double.isNaN(value) ? value : relation.holds((int) value) ? 1 : 0;
    };
  }

  /** The sign of left minus right, or NaN if either is missing. */
  private DoubleSupplier sign(Formula left, Formula right, boolean ordered) {
    if (left instanceof Formula.Column column) {
      Field field = fields.get(column.name());
      if (right instanceof Formula.Literal literal) {
        return withNumber(field, literal.value(), ordered);
      } else if (right instanceof Formula.Text text) {
        return withText(field, text.value(), ordered);
      } else if (right instanceof Formula.Column other && !ordered) {
        return () -> between(field, fields.get(other.name()));
      }
    }
    DoubleSupplier a = numbers.apply(left);
    DoubleSupplier b = numbers.apply(right);
    return () -> sign(a.getAsDouble(), b.getAsDouble());
  }

  private static double sign(double a, double b) {
    return Floats.same(a, b) ? 0 : Math.signum(a - b);
  }

  private static double between(Field left, Field right) {
    double sign = sign(left.numberIfAny(), right.numberIfAny());
    if (!Double.isNaN(sign)) {
      return sign;
    }
    String a = left.text();
    String b = right.text();
    if (a == null || b == null) {
      return Double.NaN;
    }
    // Labelled text equals the same code, or else the label in a column that has none itself.
    boolean byCode = !left.textLabels().isEmpty() && !right.textLabels().isEmpty();
    return Spelling.fold(a).equals(Spelling.fold(b))
            || (!byCode
                && Spelling.fold(Objects.requireNonNullElse(left.label(), a))
                    .equals(Spelling.fold(Objects.requireNonNullElse(right.label(), b))))
        ? 0
        : 1;
  }

  private Watch watch(Field field) {
    return watches.computeIfAbsent(field.name(), name -> new Watch());
  }

  private DoubleSupplier withNumber(Field field, double number, boolean ordered) {
    double stored = Floats.stored(number);
    Watch watch = watch(field);
    boolean[] matched = ordered ? new boolean[1] : watch.flag(Words.number(number));
    if (!ordered) {
      watch.numbers.add(number);
    }
    boolean[] mayMeanDate = {Spelling.of(number).matches("(19|20)[0-9]{2}([01][0-9][0-3][0-9])?")};
    return () -> {
      double value = field.numberIfAny();
      if (Double.isNaN(value)) {
        // Text is expected only in a column that the plan also compares with text.
        return !ordered && !watch.words.isEmpty() && field.text() != null ? 1 : field.number();
      }
      if (mayMeanDate[0]) {
        mayMeanDate[0] = false;
        warnIfDate(field, number);
      }
      double sign = Floats.same(value, stored) ? 0 : sign(value, number);
      watch.tested = true;
      matched[0] |= sign == 0;
      return sign;
    };
  }

  /**
   * Warns when a date column, stored as a count of days or the like, is compared with a number such
   * as 2020 or 20200601.
   */
  private void warnIfDate(Field field, double number) {
    String day = Dates.day(field.written());
    if (day != null && field.numberIfAny() != Spelling.number(day.substring(0, 4))) {
      fields.warn(
          "'"
              + field.name()
              + "' holds dates, and was compared with the number "
              + Spelling.of(number)
              + ", as which the file stores another date. A date goes in quotes, as in"
              + " \"2020-03-31\".");
    }
  }

  private DoubleSupplier withText(Field field, String written, boolean ordered) {
    String text = Spelling.clean(written);
    String day = text.contains(":") ? null : Dates.day(text);
    if (day != null && (ordered || day.equals(text))) {
      return () -> withDate(field, day);
    }
    String key = Spelling.fold(text);
    Set<Double> codes = codes(field, key);
    if (ordered) {
      if (codes.size() != 1) {
        throw new DataError(
            fields.table().name(),
            "'" + field.name() + "' cannot be ordered against the text " + Spelling.shown(text),
            "only numbers, value labels and dates such as \"2020-03-31\" have an order; list"
                + " labels with 'in {...}'");
      }
      return withNumber(field, codes.iterator().next(), true);
    }
    if (Spelling.isMissing(text)) {
      throw new DataError(
          fields.table().name(),
          Spelling.shown(text) + " marks a missing value, which no comparison matches",
          "write missing(" + Words.name(field.name()) + "), or put 'not' before that");
    }
    double number = Spelling.number(text);
    // "1" and "TRUE" match 1.0, but "010" is a label.
    boolean isNumber =
        codes.isEmpty()
            && !Double.isNaN(number)
            && (text.equals(Spelling.of(number)) || Character.isLetter(text.charAt(0)));
    Watch watch = watch(field);
    boolean[] matched = watch.flag(Words.quote(text));
    if (!isNumber && codes.isEmpty()) {
      watch.words.add(text);
    }
    if (isNumber) {
      watch.numbers.add(number);
    }
    LabelVariants variants = new LabelVariants(text);
    boolean isLabel =
        field.textLabels().values().stream().map(Spelling::fold).anyMatch(key::equals);
    Map<String, Boolean> known = new HashMap<>();
    return () -> {
      String value = field.text();
      if (value == null) {
        return Double.NaN;
      }
      if (day != null && day.equals(Dates.day(value))) {
        matched[0] = true;
        return 0;
      }
      Boolean same = known.get(value);
      if (same == null) {
        String said = isLabel ? field.textLabels().getOrDefault(value, value) : value;
        same =
            codes.isEmpty()
                ? Spelling.fold(said).equals(key)
                    || (isNumber && !isPadded(value) && Floats.same(field.numberIfAny(), number))
                : codes.contains(field.numberIfAny());
        watch.tested = true;
        watch.heldText |= Double.isNaN(Spelling.number(value));
        matched[0] |= same;
        if (!same && !fields.isQuiet()) {
          suspect(field, value, text, variants);
        }
        if (known.size() < REMEMBERED && value.length() < REMEMBERED) {
          known.put(value, same);
        }
      }
      return same ? 0 : 1;
    };
  }

  /** Under 'from alive == "Yes"', a row that says "Y" or "N/A" would silently count as dead. */
  private void suspect(Field field, String value, String label, LabelVariants variants) {
    Watch watch = watch(field);
    String said = Objects.requireNonNullElse(field.label(), value);
    boolean amongWords = variants.isYesOrNo() || Double.isNaN(Spelling.number(label));
    // Among two-letter codes, DK is a country and not "don't know".
    boolean isCode = label.length() == 2 && said.length() == 2 && !variants.isYesOrNo();
    if ((MissingCodes.soundsMissing(said) && !isCode)
        || (amongWords && MissingCodes.isUsualCode(Spelling.number(said)))) {
      watch.suspect(watch.doubtful, said);
    } else if (variants.includes(said)) {
      watch.suspect(watch.variants.computeIfAbsent(label, first -> new TreeSet<>()), said);
    }
  }

  private static boolean isPadded(String code) {
    return code.length() > 1 && code.charAt(0) == '0' && Character.isDigit(code.charAt(1));
  }

  private static Set<Double> codes(Field field, String key) {
    return field.labels().entrySet().stream()
        .filter(label -> Spelling.fold(label.getValue()).equals(key))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  private double withDate(Field field, String date) {
    String value = field.text();
    String day = value == null ? null : Dates.day(value);
    if (value != null && day == null) {
      throw new DataError(
          fields.table().place(),
          Spelling.shown(value) + " in '" + field.name() + "' cannot be compared with " + date,
          MissingCodes.soundsMissing(value)
              ? "if it marks a missing value, add to the data block: missing " + Words.quote(value)
              : Double.isNaN(field.numberIfAny())
                  ? "save the dates as year-month-day, since 01/02/2020 can be read in two ways"
                  : "the column holds numbers: give it a date's format, or save it as"
                      + " year-month-day");
    }
    return day == null ? Double.NaN : Integer.signum(day.compareTo(date));
  }

  private void warnOfSuspects(String name, Watch watch) {
    watch.variants.forEach(
        (label, values) -> {
          if (!values.isEmpty()) {
            fields.warn(
                "In '"
                    + name
                    + "', "
                    + listed(values)
                    + " not taken for "
                    + Words.quote(label)
                    + ". If they mean the same, correct the file or write: "
                    + Words.name(name)
                    + " in {"
                    + Words.quote(label)
                    + ", "
                    + quoted(values)
                    + "}.");
          }
        });
    if (!watch.doubtful.isEmpty()) {
      fields.warn(
          "In '"
              + name
              + "', "
              + listed(watch.doubtful)
              + " read as a value that differs from "
              + Suggestions.list(watch.matched.keySet())
              + ". If that marks a missing value, add to the data block: missing "
              + quoted(watch.doubtful)
              + ".");
    }
  }

  private static String listed(Set<String> values) {
    return Suggestions.list(values.stream().map(Spelling::shown).toList())
        + (values.size() == 1 ? " was" : " were");
  }

  private static String quoted(Set<String> values) {
    return Suggestions.list(values.stream().map(Words::quote).toList());
  }

  void review() {
    watches.forEach(
        (name, watch) -> {
          warnOfSuspects(name, watch);
          List<String> unmatched =
              watch.matched.keySet().stream().filter(value -> !watch.flag(value)[0]).toList();
          if (!watch.tested || unmatched.isEmpty()) {
            return;
          }
          Collection<String> labels = new TreeMap<>(fields.get(name).labels()).values();
          for (String word : watch.words) {
            if (!watch.heldText && unmatched.contains(Words.quote(word))) {
              throw new DataError(
                  fields.table().name(),
                  "'" + name + "' holds only numbers, so it never equals " + Words.quote(word),
                  labels.isEmpty()
                      ? "compare it with a number"
                      : "it has no such value label; " + Suggestions.hint(word, labels));
            }
          }
          fields.note(
              "The plan compares '"
                  + name
                  + "' with "
                  + Suggestions.list(unmatched)
                  + ", which no row tested has.");
        });
  }
}
