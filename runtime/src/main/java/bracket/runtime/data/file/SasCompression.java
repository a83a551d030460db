package bracket.runtime.data.file;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The two ways in which SAS packs a row. A command is the high half of a byte. */
enum SasCompression {
  /** {@code COMPRESS=CHAR}. */
  RUN_LENGTH,
  /** {@code COMPRESS=BINARY}, which is Ross's method. */
  ROSS;

  /** The bytes that have commands of their own for runs. */
  private static final byte[] COMMON = {'@', ' ', 0};

  static @Nullable SasCompression namedIn(String text) {
    return text.contains("SASYZCRL") ? RUN_LENGTH : text.contains("SASYZCR2") ? ROSS : null;
  }

  /** False unless the packed bytes fill the row exactly. */
  boolean unpack(byte[] packed, byte[] row) {
    ByteBuffer in = ByteBuffer.wrap(packed);
    ByteBuffer out = ByteBuffer.wrap(row);
    try {
      boolean valid = true;
      while (valid && in.hasRemaining()) {
        valid = this == RUN_LENGTH ? runLengthCommand(in, out) : rossGroup(in, out);
      }
      return valid && !out.hasRemaining();
    } catch (BufferUnderflowException | BufferOverflowException e) {
      return false;
    }
  }

  private static boolean runLengthCommand(ByteBuffer in, ByteBuffer out) {
    int control = next(in);
    int command = control >> 4;
    int low = control & 15;
    switch (command) {
      case 0, 1 -> copy(in, out, 64 + (control << 8) + next(in));
      case 2 -> copy(in, out, 96 + low);
      case 4 -> repeat(out, 18 + (low << 8) + next(in), in.get());
      case 5, 6, 7 -> repeat(out, 17 + (low << 8) + next(in), COMMON[command - 5]);
      case 8, 9, 10, 11 -> copy(in, out, control - 127);
      case 12 -> repeat(out, 3 + low, in.get());
      case 13, 14, 15 -> repeat(out, 2 + low, COMMON[command - 13]);
      default -> {
        return false;
      }
    }
    return true;
  }

  /** Sixteen bits tell which of the next sixteen items are commands, and which plain bytes. */
  private static boolean rossGroup(ByteBuffer in, ByteBuffer out) {
    int commands = in.getShort();
    for (int bit = 15; bit >= 0 && in.hasRemaining(); bit--) {
      int control = next(in);
      int command = control >> 4;
      int low = control & 15;
      if (((commands >> bit) & 1) == 0) {
        out.put((byte) control);
      } else if (command < 2) {
        repeat(out, command == 0 ? 3 + low : 19 + low + (next(in) << 4), in.get());
      } else {
        int back = 3 + low + (next(in) << 4);
        if (back > out.position()) {
          return false;
        }
        for (int left = command == 2 ? 16 + next(in) : command; left > 0; left--) {
          out.put(out.get(out.position() - back));
        }
      }
    }
    return true;
  }

  private static int next(ByteBuffer in) {
    return in.get() & 0xFF;
  }

  private static void copy(ByteBuffer in, ByteBuffer out, int count) {
    for (int i = 0; i < count; i++) {
      out.put(in.get());
    }
  }

  private static void repeat(ByteBuffer out, int count, byte value) {
    for (int i = 0; i < count; i++) {
      out.put(value);
    }
  }
}
