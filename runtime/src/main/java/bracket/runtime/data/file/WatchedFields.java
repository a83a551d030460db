package bracket.runtime.data.file;

import bracket.runtime.table.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks in each row for a column's name or a word such as "Total". What a field's letters may be is
 * remembered by their hash, so that an ordinary row makes no string.
 */
final class WatchedFields {
  /** A label and the column in which it stands. */
  record LabelledField(int column, String text, SummaryLabel label) {}

  private static final int SLOTS = 1 << 12;
  private static final Pattern NOT_A_LETTER = Pattern.compile("\\P{L}");
  private static final byte NAME = 1;
  private static final byte SUMMARY = 2;

  private final int[] columns;
  private final Set<String> names;
  private final boolean[] isHashed;
  private final boolean hasNoHash;
  private final long[] hashes = new long[SLOTS];
  private final byte[] kinds = new byte[SLOTS];
  private final Map<String, Optional<SummaryLabel>> labels = new HashMap<>();

  WatchedFields(List<String> header, List<String> wanted) {
    Set<String> keys = wanted.stream().map(Spelling::columnKey).collect(Collectors.toSet());
    columns =
        IntStream.range(0, header.size())
            .filter(c -> c < GridRows.LEADING || keys.contains(Spelling.columnKey(header.get(c))))
            .toArray();
    names = header.stream().map(WatchedFields::lettersAlone).collect(Collectors.toSet());
    isHashed = new boolean[header.size()];
    for (int column : columns) {
      char[] name = header.get(column).toCharArray();
      isHashed[column] = GridRows.letterHash(name, 0, name.length) != 0;
    }
    hasNoHash = columns.length > 0 && IntStream.of(columns).noneMatch(column -> isHashed[column]);
  }

  int[] columns() {
    return columns;
  }

  /** An ASCII fast path, since a column of names has new text in every row. */
  private static String lettersAlone(String text) {
    char[] letters = new char[text.length()];
    int length = 0;
    for (int i = 0; i < text.length(); i++) {
      int lower = text.charAt(i) | 0x20;
      if (text.charAt(i) > '~') {
        return NOT_A_LETTER.matcher(Spelling.letters(text)).replaceAll("");
      } else if (lower >= 'a' && lower <= 'z') {
        letters[length++] = (char) lower;
      }
    }
    return new String(letters, 0, length);
  }

  private int kind(GridRows rows, int column) {
    long hash = rows.letterHash(column);
    if (hash == 0) {
      return 0;
    }
    int slot = (int) (hash >>> 40) & (SLOTS - 1);
    if (hashes[slot] != hash) {
      String letters = lettersAlone(rows.ownText(column));
      hashes[slot] = hash;
      kinds[slot] =
          (byte)
              ((names.contains(letters) ? NAME : 0) | (SummaryLabel.mayBe(letters) ? SUMMARY : 0));
    }
    return kinds[slot];
  }

  /** False for a row that surely is no header, such as one whose first field is not its name. */
  boolean mayBeHeader(GridRows rows) {
    boolean hasName = false;
    for (int column : columns) {
      if (rows.letterHash(column) != 0) {
        if ((kind(rows, column) & NAME) == 0) {
          return false;
        }
        hasName = true;
      } else if (isHashed[column]) {
        return false;
      }
    }
    return hasName || (hasNoHash && !Double.isFinite(rows.peek(columns[0])));
  }

  /** The first label in the row's first filled field or in a watched one. */
  @Nullable LabelledField label(GridRows rows) {
    int first = rows.firstFilled();
    LabelledField found = first < rows.columns().size() ? label(rows, first) : null;
    for (int i = 0; found == null && i < columns.length; i++) {
      found = columns[i] > first ? label(rows, columns[i]) : null;
    }
    return found;
  }

  private @Nullable LabelledField label(GridRows rows, int column) {
    if ((kind(rows, column) & SUMMARY) == 0) {
      return null;
    }
    if (labels.size() > SLOTS) {
      labels.clear();
    }
    String text = rows.ownText(column);
    return labels
        .computeIfAbsent(text, field -> Optional.ofNullable(SummaryLabel.of(field)))
        .map(label -> new LabelledField(column, text, label))
        .orElse(null);
  }
}
