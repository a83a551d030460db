package bracket.runtime.data.file;

import bracket.runtime.table.DataLimits;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The header and the records that precede the cases of an SPSS system file. */
final class SpssDictionary {
  /** A case is made of slots of eight bytes. */
  static final int SLOT = 8;

  enum Compression {
    NONE,
    BYTECODE,
    ZLIB
  }

  final Compression compression;

  /** What a bytecode exceeds its number by. */
  final double bias;

  /** Negative if the file does not say. */
  final long cases;

  /** The variable that owns each slot. */
  final List<SpssVariable> slots = new ArrayList<>();

  final List<SpssVariable> variables;
  final SpssExtensions extensions;
  final @Nullable SpssVariable weight;

  private final Cursor in;
  private final List<SpssVariable> segments = new ArrayList<>();
  private int continuations;
  private long labelBytes;

  /** Leaves the cursor at the cases, and in the file's byte order. */
  SpssDictionary(Cursor in) throws IOException {
    this.in = in;
    try {
      in.seek(64);
      long layout = in.unsigned(4);
      if (layout == 2 << 24 || layout == 3 << 24) {
        in.order(ByteOrder.BIG_ENDIAN);
      } else if (layout != 2 && layout != 3) {
        throw new Damaged(in, "the header has no byte order");
      }
      in.skip(4);
      long packing = in.unsigned(4);
      long weightSlot = in.unsigned(4);
      int count = (int) in.unsigned(4);
      bias = Double.longBitsToDouble(in.unsigned(8));
      if (packing > 2 || bias != Math.rint(bias) || bias < 0 || bias > 251) {
        throw new Damaged(in, "the compression or the form of numbers is unknown");
      }
      compression = Compression.values()[(int) packing];
      in.seek(176);
      extensions = new SpssExtensions(in);
      readRecords();
      // Programs that cannot go back to the header leave -1 or 0 there.
      cases = count > 0 ? count : -1;
      weight = weightSlot > 0 && weightSlot <= slots.size() ? owner(weightSlot) : null;
    } catch (EOFException e) {
      throw BinaryFile.truncated(in, "among the variables and labels");
    }
    long start = in.position();
    variables = extensions.apply(segments);
    in.seek(start);
  }

  private void readRecords() throws IOException {
    for (long type = in.unsigned(4); type != 999; type = in.unsigned(4)) {
      switch ((int) type) {
        case 2 -> readVariable();
        case 3 -> readLabels();
        case 6 -> in.skip(80 * in.unsigned(4));
        case 7 -> extensions.read();
        default -> throw new Damaged(in, "a record has the unknown type " + type);
      }
    }
    in.skip(4);
    if (slots.isEmpty() || continuations > 0) {
      throw new Damaged(in, "the list of variables is incomplete");
    }
  }

  private void readVariable() throws IOException {
    int width = (int) in.unsigned(4);
    long hasLabel = in.unsigned(4);
    int missing = (int) in.unsigned(4);
    int format = (int) (in.unsigned(4) >> 16) & 0xFF;
    in.skip(4);
    String name = new String(in.string(SLOT), StandardCharsets.ISO_8859_1).trim();
    boolean isRange = width == 0 && (missing == -2 || missing == -3);
    // A string has one more record, of width -1, for each of its further slots.
    boolean fits = continuations > 0 ? width == -1 : width >= 0 && width <= 255;
    if (!fits || hasLabel > 1 || missing > 3 || (missing < 0 && !isRange)) {
      throw new Damaged(in, "a variable's record is malformed");
    }
    if (slots.size() >= DataLimits.TEXT_BYTES / SLOT || segments.size() > DataLimits.COLUMNS) {
      throw new Damaged(in, "there are too many variables");
    }
    if (hasLabel == 1) {
      in.skip((in.unsigned(4) + 3) / 4 * 4);
    }
    SpssVariable variable = new SpssVariable(name, slots.size(), width, format);
    if (isRange) {
      variable.lowestMissing = Double.longBitsToDouble(in.unsigned(SLOT));
      variable.highestMissing = Double.longBitsToDouble(in.unsigned(SLOT));
    }
    for (int i = isRange ? 2 : 0; i < Math.abs(missing); i++) {
      variable.missing.add(in.bytes(SLOT));
    }
    if (width < 0) {
      continuations--;
    } else {
      segments.add(variable);
      continuations = Math.max(width - 1, 0) / SLOT;
      slots.addAll(Collections.nCopies(1 + continuations, variable));
    }
  }

  private void readLabels() throws IOException {
    List<SpssVariable.Label> labels = new ArrayList<>();
    for (long left = in.unsigned(4); left > 0; left--) {
      byte[] value = in.bytes(SLOT);
      int length = (int) in.unsigned(1);
      labels.add(new SpssVariable.Label(value, in.bytes(length)));
      in.skip(Math.floorMod(-1 - length, SLOT));
      labelBytes += 2 * SLOT + length;
      if (labelBytes > DataLimits.TEXT_BYTES) {
        throw new Damaged(in, "the value labels are too large");
      }
    }
    if (in.unsigned(4) != 4) {
      throw new Damaged(in, "value labels name no variables");
    }
    Set<SpssVariable> owners = new HashSet<>();
    for (long left = in.unsigned(4); left > 0; left--) {
      owners.add(owner(in.unsigned(4)));
    }
    owners.forEach(variable -> variable.labels.add(labels));
  }

  /** The records count slots from 1. */
  private SpssVariable owner(long slot) throws Damaged {
    if (slot < 1 || slot > slots.size() || slots.get((int) slot - 1).slot != slot - 1) {
      throw new Damaged(in, "a record refers to no variable");
    }
    return slots.get((int) slot - 1);
  }
}
