package bracket.runtime.data.file;

import java.nio.ByteOrder;

/** Decodes SAS's numbers, which lose their last bytes in a variable shorter than eight. */
final class SasNumbers {
  private static final long FRACTION = (1L << 56) - 1;

  /** By a variable's length: decimals of fewer digits than this never share their stored bytes. */
  private static final double[] DISTINCT = {0, 0, 1e1, 1e3, 1e6, 1e8, 1e10, 1e13};

  private SasNumbers() {}

  /** All 28 missing values are NaNs. */
  static double ieee(byte[] row, SasColumn column, ByteOrder order) {
    double value = Double.longBitsToDouble(bits(row, column, order));
    return restore(value, Math.scalb(Math.ulp(value), 64 - 8 * column.width()), column.width());
  }

  /** IBM's form has a sign, a power of 16 that is 64 too high, and a fraction of 56 bits. */
  static double ibm(byte[] row, SasColumn column) {
    long bits = bits(row, column, ByteOrder.BIG_ENDIAN);
    int first = (int) (bits >>> 56);
    if ((bits & FRACTION) == 0) {
      boolean isMissing = first == '.' || first == '_' || (first >= 'A' && first <= 'Z');
      return isMissing ? Double.NaN : 0;
    }
    double sign = bits < 0 ? -1 : 1;
    // Writers put the largest number in place of any that is too large.
    if ((bits & Long.MAX_VALUE) == Long.MAX_VALUE) {
      return sign * Double.POSITIVE_INFINITY;
    }
    int power = 4 * ((first & 0x7F) - 64) - 56;
    double value = Math.scalb(sign * (double) (bits & FRACTION), power);
    return restore(value, Math.scalb(1.0, power + 64 - 8 * column.width()), column.width());
  }

  private static long bits(byte[] row, SasColumn column, ByteOrder order) {
    boolean big = order.equals(ByteOrder.BIG_ENDIAN);
    long bits = 0;
    for (int i = 0; i < column.width(); i++) {
      bits = bits << 8 | (row[column.offset() + (big ? i : column.width() - 1 - i)] & 0xFF);
    }
    return bits << (64 - 8 * column.width());
  }

  /**
   * The short decimal that was cut to this value, if there is one: four bytes keep 0.1 as
   * 0.09999996, which would fail {@code x >= 0.1}. It is less than a step from the value, so order
   * and ties are kept.
   */
  private static double restore(double value, double step, int width) {
    if (width < 8 && value != Math.rint(value)) {
      double size = Math.abs(value);
      for (double scale = 10; scale <= 1e22 && size * scale < DISTINCT[width]; scale *= 10) {
        double decimal = Math.ceil(size * scale) / scale;
        if (decimal >= size && decimal < size + step) {
          return Math.copySign(decimal, value);
        }
      }
    }
    return value + 0.0;
  }
}
