package bracket.runtime.data;

import bracket.compiler.model.Formula;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Words;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Compares columns with numbers, text and each other. A comparison with a misspelt label is valid
 * and silently keeps or drops the wrong rows, so each is watched for whether it ever matches.
 */
final class Comparisons {
  private static final Pattern DATE =
      Pattern.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][0-9:.]+Z?)?");
  private static final int DAY = "2000-01-01".length();
  private static final int REMEMBERED = 500;

  private final Fields fields;
  private final Function<Formula, DoubleSupplier> numbers;
  private final Map<String, Watch> watches = new TreeMap<>();

  /** What a column is tested for, and what it held in the rows where it was tested. */
  private static final class Watch {
    final Map<String, boolean[]> matched = new LinkedHashMap<>();
    final List<String> words = new ArrayList<>();
    final Map<String, String> near = new TreeMap<>();
    final Map<String, String> doubtful = new TreeMap<>();
    boolean tested;
    boolean heldText;

    boolean[] flag(String value) {
      return matched.computeIfAbsent(value, first -> new boolean[1]);
    }
  }

  Comparisons(Fields fields, Function<Formula, DoubleSupplier> numbers) {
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
    return Spelling.fold(Objects.requireNonNullElse(left.label(), a))
            .equals(Spelling.fold(Objects.requireNonNullElse(right.label(), b)))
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
    return () -> {
      double value = field.numberIfAny();
      if (Double.isNaN(value)) {
        // Text is expected only in a column that the plan also compares with text.
        return !ordered && !watch.words.isEmpty() && field.text() != null ? 1 : field.number();
      }
      double sign = Floats.same(value, stored) ? 0 : sign(value, number);
      watch.tested = true;
      matched[0] |= sign == 0;
      return sign;
    };
  }

  private DoubleSupplier withText(Field field, String written, boolean ordered) {
    String text = Spelling.clean(written);
    if (DATE.matcher(text).matches() && text.length() == DAY) {
      return () -> withDate(field, text);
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
    String bare = letters(text);
    Map<String, Boolean> known = new HashMap<>();
    return () -> {
      String value = field.text();
      if (value == null) {
        return Double.NaN;
      }
      Boolean same = known.get(value);
      if (same == null) {
        same =
            codes.isEmpty()
                ? Spelling.fold(value).equals(key)
                    || (isNumber && !isPadded(value) && Floats.same(field.numberIfAny(), number))
                : codes.contains(field.numberIfAny());
        watch.tested = true;
        watch.heldText |= Double.isNaN(Spelling.number(value));
        matched[0] |= same;
        if (!same && !isNumber && letters(value).equals(bare) && !bare.isEmpty()) {
          watch.near.merge(text, value, BinaryOperator.minBy(Comparator.naturalOrder()));
        }
        String said = Objects.requireNonNullElse(field.label(), value);
        if (Spelling.soundsMissing(said)) {
          watch.doubtful.merge(
              Spelling.fold(said), said, BinaryOperator.minBy(Comparator.naturalOrder()));
        }
        if (known.size() < REMEMBERED && value.length() < REMEMBERED) {
          known.put(value, same);
        }
      }
      return same ? 0 : 1;
    };
  }

  /** Text without its accents, punctuation and spaces. */
  private static String letters(String text) {
    StringBuilder letters = new StringBuilder();
    Normalizer.normalize(Spelling.fold(text), Normalizer.Form.NFD)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(letters::appendCodePoint);
    return letters.toString();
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
    if (value != null && !DATE.matcher(value).matches()) {
      throw new DataError(
          fields.table().place(),
          Spelling.shown(value) + " in '" + field.name() + "' cannot be compared with " + date,
          "save the dates as year-month-day, since 01/02/2020 can be read in two ways");
    }
    return value == null ? Double.NaN : Integer.signum(value.substring(0, DAY).compareTo(date));
  }

  void review() {
    watches.forEach(
        (name, watch) -> {
          watch.near.forEach(
              (text, value) -> {
                if (!watch.matched.containsKey(Words.quote(value))) {
                  fields.note(
                      "In '"
                          + name
                          + "', "
                          + Spelling.shown(value)
                          + " was not taken for "
                          + Words.quote(text)
                          + ".");
                }
              });
          // Under 'from alive == "Yes"', a row that says "N/A" would silently count as dead.
          Set<String> named =
              watch.matched.keySet().stream().map(Spelling::fold).collect(Collectors.toSet());
          watch.doubtful.forEach(
              (key, value) -> {
                if (!named.contains(Words.quote(key))) {
                  fields.note("In '" + name + "', " + Categories.takenAsValue(value));
                }
              });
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
