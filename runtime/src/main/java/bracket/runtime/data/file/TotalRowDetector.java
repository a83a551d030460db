package bracket.runtime.data.file;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.data.file.WatchedFields.LabelledField;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells rows of totals from a category that happens to be named "Total" or "Mean". All rows with
 * one label in one column are judged together, in a second pass that starts only when such a label
 * is met. They are totals if their numbers sum up other rows, or if they are placed as only totals
 * are, such as last in the table.
 */
final class TotalRowDetector implements AutoCloseable {
  private static final int SUMMED_COLUMNS = 40;

  /** A label that follows itself this often is a category, and the pass need not go on. */
  private static final int RUNS = 50;

  /** Rows such as "SD" and "N" may follow a total, at the foot of a table of some length. */
  private static final int FOOT = 8;

  private static final int BODY = 20;

  private final GridRows rows;
  private final WatchedFields watched;
  private final FirstRows first;
  private final int[] summed;
  private final Map<String, Group> groups = new HashMap<>();
  private final DoubleSummaryStatistics[] all;
  private DoubleSummaryStatistics[] block;
  private final String[] above;
  private final BitSet doubtful = new BitSet();
  private long row;
  private long ordinary;
  private long lastOrdinary;
  private boolean blockEnded;
  private boolean ended;

  /** The rows that have one kind of label in one column. */
  private final class Group {
    final DoubleSummaryStatistics[] values = statistics();
    final BitSet mismatched = new BitSet();
    final BitSet telling = new BitSet();
    long count;
    long last;
    long runs;
    boolean leads = true;
    boolean namesRowAbove = true;
  }

  TotalRowDetector(GridRows rows, WatchedFields watched, FirstRows first) {
    this.rows = rows;
    this.watched = watched;
    this.first = first;
    summed =
        IntStream.concat(IntStream.of(watched.columns()), IntStream.range(0, rows.columns().size()))
            .distinct()
            .filter(first::holdsNumbers)
            .limit(SUMMED_COLUMNS)
            .toArray();
    all = statistics();
    block = statistics();
    above = new String[GridRows.LEADING];
  }

  private DoubleSummaryStatistics[] statistics() {
    return Stream.generate(DoubleSummaryStatistics::new)
        .limit(summed.length)
        .toArray(DoubleSummaryStatistics[]::new);
  }

  private Group group(LabelledField field) {
    return groups.computeIfAbsent(field.column() + field.label().kind(), key -> new Group());
  }

  boolean isTotal(LabelledField field) {
    Group group = group(field);
    while (!ended && group.runs < RUNS) {
      ended = !rows.next();
      if (!ended) {
        see();
      }
    }
    if (group.runs >= RUNS) {
      return false;
    }
    SummaryLabel label = field.label();
    if (IntStream.range(0, summed.length).anyMatch(c -> sumsUp(group, c, label))) {
      return true;
    }
    if (label.isVague()) {
      return false;
    }
    boolean isLast = group.last > lastOrdinary;
    boolean closes = isLast || (group.last > BODY && row - group.last < FOOT);
    // A rare word in a numeric column, such as one of identifiers, is not a category.
    return (isRare(group) && group.leads && first.holdsNumbers(field.column()))
        || (label.rest().isEmpty()
            ? group.count == 1 && group.leads && closes
            : group.namesRowAbove && group.runs == 0 && group.count > 1 && isLast);
  }

  private boolean isRare(Group group) {
    return 2 * group.count <= ordinary + 1;
  }

  private boolean sumsUp(Group group, int column, SummaryLabel label) {
    DoubleSummaryStatistics own = group.values[column];
    if (own.getCount() < group.count) {
      return false;
    }
    // A unit's small number, such as its identifier, may equal the sum above it by chance.
    boolean stands = group.count > 1 || group.leads || isExtreme(own, all[column]);
    if (!group.mismatched.get(column) && group.telling.get(column) && stands) {
      return !label.isVague() || isExtreme(own, all[column]);
    }
    // Wherever they stand, subtotals add up to the whole, or with a grand total to twice that.
    double whole = all[column].getSum();
    return !label.isMean()
        && isRare(group)
        && isExtreme(own, all[column])
        && (isClose(own.getSum(), whole, 0)
            || (group.count > 2 && isClose(own.getSum(), 2 * whole, 0)));
  }

  private static boolean isExtreme(DoubleSummaryStatistics own, DoubleSummaryStatistics others) {
    return own.getMax() > others.getMax() || own.getMin() < Math.min(0, others.getMin());
  }

  private void see() {
    LabelledField field = watched.label(rows);
    if (field == null && rows.filledCount() < Math.min(2, rows.columns().size())) {
      return;
    }
    row++;
    if (field != null) {
      seeLabelled(field);
      blockEnded = true;
      return;
    }
    block = blockEnded ? statistics() : block;
    blockEnded = false;
    ordinary++;
    lastOrdinary = row;
    for (int c = 0; c < summed.length; c++) {
      double value = number(summed[c]);
      if (Double.isFinite(value)) {
        all[c].accept(value);
        block[c].accept(value);
      }
    }
    for (int column = 0; column < Math.min(above.length, rows.columns().size()); column++) {
      above[column] = rows.letterHash(column) == 0 ? "" : rows.ownText(column);
    }
  }

  /** A column whose marks are in doubt is no reason to stop, since the plan may not read it. */
  private double number(int column) {
    try {
      return doubtful.get(column) ? rows.peek(column) : rows.number(column);
    } catch (DataError unreadable) {
      doubtful.set(column);
      return rows.peek(column);
    }
  }

  private void seeLabelled(LabelledField field) {
    Group group = group(field);
    group.runs += group.count++ > 0 && group.last == row - 1 ? 1 : 0;
    group.last = row;
    group.leads &= field.column() == rows.firstFilled();
    group.namesRowAbove &=
        Stream.of(above)
            .anyMatch(text -> text != null && Spelling.letters(text).equals(field.label().rest()));
    for (int c = 0; c < summed.length; c++) {
      double value = number(summed[c]);
      if (Double.isFinite(value)) {
        group.values[c].accept(value);
        boolean isMean = field.label().isMean();
        boolean ofBlock = matches(value, block[c], isMean);
        if (!ofBlock && !matches(value, all[c], isMean)) {
          group.mismatched.set(c);
        } else if (isTelling(value, ofBlock ? block[c] : all[c])) {
          group.telling.set(c);
        }
      }
    }
  }

  /**
   * A match is evidence only if the value differs from the others' extremes: an ordinary row could
   * equal a sum of zeros and a one, or a mean of equal values.
   */
  private static boolean isTelling(double value, DoubleSummaryStatistics others) {
    return value != others.getMax() && value != others.getMin();
  }

  /**
   * Whether a value is the sum or the mean of others. Under a label such as "Total", a mean counts
   * only if it has decimals, since a whole number could match by chance.
   */
  private static boolean matches(double value, DoubleSummaryStatistics others, boolean isMean) {
    int decimals = BigDecimal.valueOf(value).stripTrailingZeros().scale();
    double rounding = decimals > 0 ? 0.5 * Math.pow(10, -decimals) : 0;
    return others.getCount() > 0
        && ((!isMean && isClose(value, others.getSum(), rounding))
            || ((isMean || decimals > 0) && isClose(value, others.getAverage(), rounding)));
  }

  private static boolean isClose(double a, double b, double rounding) {
    return Math.abs(a - b) <= rounding + Tolerance.NEGLIGIBLE * Math.abs(b);
  }

  @Override
  public void close() {
    rows.close();
  }
}
