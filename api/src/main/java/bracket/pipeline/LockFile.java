package bracket.pipeline;

import bracket.compiler.plan.Clause;
import bracket.compiler.registration.Lock;
import bracket.reports.typeset.RecordFields;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a lock, and refuses one that was damaged or edited. It uses Jackson's streaming parser
 * alone, because starting the data binder would double the time of a small run.
 */
public final class LockFile {
  private static final int LARGEST = 64 << 20;

  private final Path path;

  private LockFile(Path path) {
    this.path = path;
  }

  /** Where a plan's lock is kept. */
  public static Path beside(PlanFile file) {
    return file.path().resolveSibling(file.name() + ".lock");
  }

  /** A link that leads nowhere is an error, not the absence of a lock. */
  public static Optional<Lock> find(Path path) {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS)
        ? Optional.of(read(path))
        : Optional.empty();
  }

  public static Lock read(Path path) {
    return new LockFile(path).read();
  }

  private Lock read() {
    Map<?, ?> fields = as(Map.class, json(), "its content");
    int format = field(fields, "format", Integer.class);
    if (format > Lock.FORMAT) {
      throw new RefusedException(
          path
              + ": error: this lock has format "
              + format
              + ", so a later release of Bracket wrote it, or it was edited\n  upgrade Bracket");
    }
    Lock lock =
        new Lock(
            format,
            field(fields, "fingerprint", String.class),
            field(fields, "checksum", String.class),
            list(fields, "history", Map.class).stream().map(this::registered).toList());
    Optional<String> fault = lock.fault();
    if (fault.isPresent() || !RecordFields.of(lock).equals(fields)) {
      throw damaged(fault.orElse("it has a field that no lock has"));
    }
    return lock;
  }

  private Lock.Version registered(Map<?, ?> fields) {
    return new Lock.Version(
        field(fields, "version", Integer.class),
        optional(fields, "reason"),
        field(fields, "fingerprint", String.class),
        field(fields, "checksum", String.class),
        list(fields, "statements", Map.class).stream().map(this::clause).toList(),
        field(fields, "syntax", String.class),
        list(fields, "text", String.class));
  }

  private Clause clause(Map<?, ?> fields) {
    return new Clause(
        field(fields, "kind", String.class),
        field(fields, "name", String.class),
        optional(fields, "within"),
        field(fields, "form", String.class),
        field(fields, "fingerprint", String.class));
  }

  private @Nullable String optional(Map<?, ?> fields, String key) {
    return fields.containsKey(key) ? field(fields, key, String.class) : null;
  }

  private <T> List<T> list(Map<?, ?> fields, String key, Class<T> kind) {
    List<?> items = field(fields, key, List.class);
    return items.stream().map(item -> as(kind, item, "an item of '" + key + "'")).toList();
  }

  private <T> T field(Map<?, ?> fields, String key, Class<T> kind) {
    return as(kind, fields.get(key), "'" + key + "'");
  }

  private <T> T as(Class<T> kind, @Nullable Object value, String what) {
    if (!kind.isInstance(value)) {
      throw damaged(what + " is missing or of the wrong kind");
    }
    return kind.cast(value);
  }

  private Object json() {
    JsonFactory factory =
        JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(LARGEST + 1);
      if (bytes.length > LARGEST) {
        throw damaged("it has over " + LARGEST + " bytes");
      }
      try (JsonParser parser = factory.createParser(bytes)) {
        if (parser.nextToken() == null) {
          throw damaged("it is empty");
        }
        Object value = value(parser);
        if (parser.nextToken() != null) {
          throw damaged("something follows its end");
        }
        return value;
      }
    } catch (JsonProcessingException e) {
      throw damaged(
          "it is not valid JSON"
              + (e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr()));
    } catch (IOException e) {
      throw RefusedException.of(path, "read the lock", e);
    }
  }

  private static Object value(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> fields = new HashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        fields.put(key, value(parser));
      }
      return fields;
    } else if (token == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(parser));
      }
      return items;
    }
    return token == JsonToken.VALUE_STRING
        ? parser.getText()
        : token.isNumeric() ? parser.getNumberValue() : token;
  }

  private RefusedException damaged(String why) {
    return new RefusedException(
        path
            + ": error: this lock is damaged or was edited: "
            + why
            + "\n  restore it from git or from the registry; to change a registered plan, use"
            + " 'bracket register --amend REASON'");
  }

  /** One version of a lock as a plan, checked again. */
  static PlanFile plan(Path lock, Lock.Version registered) {
    return PlanFile.of(
        lock.resolveSibling(lock.getFileName() + "." + registered.syntax()), registered.source());
  }
}
