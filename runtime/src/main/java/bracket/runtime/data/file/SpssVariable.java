package bracket.runtime.data.file;

import java.util.ArrayList;
import java.util.List;

/**
 * A variable of an SPSS file, to which several records of the dictionary add. Its text is kept as
 * bytes, since the encoding is declared last.
 */
final class SpssVariable {
  /** A value is eight bytes of a number, or a string. */
  record Label(byte[] value, byte[] text) {}

  /** The place of its first eight bytes in a case. */
  final int slot;

  final int format;
  final List<byte[]> missing = new ArrayList<>();

  /** Variables share these lists, which may be long. */
  final List<List<Label>> labels = new ArrayList<>();

  /** With one character for each byte. */
  final String shortName;

  String name;

  /** Zero for a number, otherwise the string's bytes. */
  int width;

  /** The ends of the range of missing numbers, which is empty unless the file has one. */
  double lowestMissing = Double.POSITIVE_INFINITY;

  double highestMissing = Double.NEGATIVE_INFINITY;

  SpssVariable(String name, int slot, int width, int format) {
    shortName = name;
    this.name = name;
    this.slot = slot;
    this.width = width;
    this.format = format;
  }

  /** DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS are points in time. */
  boolean isDate() {
    return switch (format) {
      case 20, 22, 23, 24, 28, 29, 30, 38, 39, 41 -> true;
      default -> false;
    };
  }
}
