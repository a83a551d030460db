package bracket.pipeline;

import bracket.compiler.plan.Hashes;
import bracket.reports.typeset.RecordFields;
import bracket.runtime.results.Digest;
import bracket.runtime.results.Results;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Hashes a run's findings. The hash is of values, so a tool may lay the file out anew. It is no
 * signature: anyone can compute it.
 */
final class Digests {
  private Digests() {}

  static Results added(Results results) {
    return results.with(results.results(), List.of(of(RecordFields.of(results))));
  }

  /** The plan and the data are left out: they have hashes of their own, and are checked afresh. */
  static Digest of(Map<?, ?> run) {
    Map<?, ?> findings = new TreeMap<>(run);
    List.of(Digest.KEY, "plan", "data").forEach(findings::remove);
    MessageDigest hash = Hashes.begin();
    feed(hash, findings);
    return new Digest("sha256:" + Hashes.finish(hash));
  }

  // Stored results hold this encoding's hashes, so it can never change.
  private static void feed(MessageDigest hash, @Nullable Object value) {
    if (value instanceof Map<?, ?> fields) {
      mark(hash, '{', fields.size());
      new TreeMap<>(fields)
          .forEach(
              (name, field) -> {
                feed(hash, name);
                feed(hash, field);
              });
    } else if (value instanceof List<?> items) {
      mark(hash, '[', items.size());
      items.forEach(item -> feed(hash, item));
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      mark(hash, '#', Double.doubleToLongBits(number.doubleValue() + 0.0));
    } else if (value == null || value instanceof Number) {
      mark(hash, '-', 0);
    } else if (value instanceof Boolean truth) {
      mark(hash, '?', truth ? 1 : 0);
    } else {
      byte[] text = value.toString().getBytes(StandardCharsets.UTF_8);
      mark(hash, '"', text.length);
      hash.update(text);
    }
  }

  private static void mark(MessageDigest hash, char kind, long content) {
    hash.update(ByteBuffer.allocate(1 + Long.BYTES).put((byte) kind).putLong(content).array());
  }
}
