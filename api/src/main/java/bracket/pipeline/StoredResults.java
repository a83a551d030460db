package bracket.pipeline;

import bracket.compiler.numerics.Tolerance;
import bracket.reports.typeset.JsonReport;
import bracket.runtime.exact.Audit;
import bracket.runtime.results.Attained;
import bracket.runtime.results.Digest;
import bracket.runtime.results.ExactCertificate;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.results.StratumShare;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads a results.json back. Nothing in it is taken to be well formed. */
final class StoredResults {
  /** A field that is missing, or is not what a run writes there. */
  static final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Malformed(String field, String expected) {
      super("'" + field + "' is not " + expected);
    }
  }

  private static final Pattern FRACTION =
      Pattern.compile("-?[0-9]{1,20000}(/[1-9][0-9]{0,20000})?");

  // With a repeated field, a reader and this check might see different values.
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private static final double LAST_DIGIT = 2 * Tolerance.LAST_DIGIT;

  private StoredResults() {}

  static JsonNode read(Path path) {
    JsonNode root;
    try (InputStream in = Files.newInputStream(path)) {
      root = MAPPER.readTree(in);
    } catch (JacksonException e) {
      String place =
          e.getLocation() == null
              ? ""
              : ":" + e.getLocation().getLineNr() + ":" + e.getLocation().getColumnNr();
      throw new RefusedException(
          path + place + ": error: this is not well-formed JSON, or it repeats a field");
    } catch (IOException e) {
      throw RefusedException.of(path, "read the results", e);
    }
    if (!root.path("results").isArray() || !root.path("plan").path("fingerprint").isTextual()) {
      throw new RefusedException(
          path + ": error: this is not a results.json that 'bracket run' wrote");
    }
    if (!root.path("format").isInt() || root.path("format").asInt() != Results.FORMAT) {
      throw new RefusedException(
          path + ": error: this version of Bracket reads only format " + Results.FORMAT);
    }
    return root;
  }

  /** Whether a file holds a record, up to the last digit that formulas are rounded to. */
  static boolean holds(JsonNode file, Record record) {
    JsonNode fresh = stored(record);
    double size =
        fresh.findValues("coefficients").stream()
            .flatMap(JsonNode::valueStream)
            .mapToDouble(
                fraction -> Math.abs(Double.parseDouble(fraction.asText().replaceFirst("/.*", ""))))
            .reduce(1, Math::max);
    return fresh.equals(
        (a, b) ->
            a.equals(b)
                    || (a.isNumber()
                        && b.isNumber()
                        && Math.abs(a.asDouble() - b.asDouble())
                            <= LAST_DIGIT * Math.max(size, Math.abs(a.asDouble())))
                ? 0
                : 1,
        file);
  }

  /** A record as a run would have stored it. */
  static JsonNode stored(Record record) {
    try {
      return MAPPER.readTree(JsonReport.of(record));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The digest of what a file now holds. */
  static Digest digest(JsonNode run) {
    return Digests.of(MAPPER.convertValue(run, Map.class));
  }

  static Audit.Stated bound(JsonNode result) {
    Status status =
        Arrays.stream(Status.values())
            .filter(s -> s.name().toLowerCase(Locale.ROOT).equals(result.path("status").asText()))
            .findFirst()
            .orElseThrow(() -> new Malformed("status", "a status"));
    if (status != Status.OK && (result.has("lower") || result.has("upper"))) {
      throw new Malformed("status", "that of a bound with ends");
    }
    JsonNode certificate = result.path("certificate");
    JsonNode attained = result.path("attained_by");
    JsonNode share = result.path("stratum_share");
    return new Audit.Stated(
        result.path("name").asText(),
        result.path("scenario").asText(),
        status,
        status == Status.OK ? end(result, "lower", Double.NEGATIVE_INFINITY) : Double.NaN,
        status == Status.OK ? end(result, "upper", Double.POSITIVE_INFINITY) : Double.NaN,
        result.path("exact").asBoolean(),
        certificate.isMissingNode()
            ? null
            : new ExactCertificate(
                proof(certificate.path("lower")),
                proof(certificate.path("upper")),
                certificate.has("minimum") ? proof(certificate.path("minimum")) : null),
        attained.isMissingNode()
            ? null
            : new Attained(
                list(attained, "potential_values", JsonNode::asText),
                list(attained, "lower", StoredResults::attainedType),
                list(attained, "upper", StoredResults::attainedType)),
        share.isMissingNode()
            ? null
            : new StratumShare(
                number(share, "lower"),
                number(share, "upper"),
                share.path("may_be_empty").asBoolean()));
  }

  private static double end(JsonNode result, String field, double infinity) {
    return result.path(field).isNull() ? infinity : number(result, field);
  }

  private static double number(JsonNode owner, String field) {
    if (!owner.path(field).isNumber()) {
      throw new Malformed(field, "a number");
    }
    return owner.path(field).asDouble();
  }

  private static Attained.Type attainedType(JsonNode type) {
    return new Attained.Type(number(type, "share"), list(type, "values", JsonNode::asText));
  }

  private static ExactCertificate.Proof proof(JsonNode proof) {
    return new ExactCertificate.Proof(
        fraction(proof.path("value"), "value"),
        list(
            proof,
            "population",
            type ->
                new ExactCertificate.Type(
                    fraction(type.path("share"), "share"),
                    list(type, "levels", level -> level.isInt() ? level.asInt() : -1))),
        list(proof, "cell_prices", price -> fraction(price, "cell_prices")),
        list(proof, "assumption_prices", price -> fraction(price, "assumption_prices")));
  }

  private static String fraction(JsonNode node, String field) {
    if (!node.isTextual() || !FRACTION.matcher(node.asText()).matches()) {
      throw new Malformed(field, "written in fractions");
    }
    return node.asText();
  }

  private static <T> List<T> list(JsonNode owner, String field, Function<JsonNode, T> read) {
    if (!owner.path(field).isArray()) {
      throw new Malformed(field, "a list");
    }
    List<T> items = new ArrayList<>();
    owner.path(field).forEach(item -> items.add(read.apply(item)));
    return items;
  }
}
