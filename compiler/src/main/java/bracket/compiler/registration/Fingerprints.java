package bracket.compiler.registration;

import bracket.compiler.CheckedPlan;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/** Fingerprints of a plan's meaning. docs/registration.md defines them, and they never change. */
public final class Fingerprints {
  private Fingerprints() {}

  /** The same for any layout, comments, title, order of statements, form and data path. */
  public static String of(CheckedPlan plan) {
    return of(CanonicalPlan.of(plan).clauses());
  }

  static String of(List<Clause> clauses) {
    return hash(
        clauses.stream()
            .map(clause -> clause.fingerprint() + "\n")
            .sorted()
            .collect(Collectors.joining()));
  }

  static String hash(String text) {
    try {
      return "sha256:"
          + HexFormat.of()
              .formatHex(
                  MessageDigest.getInstance("SHA-256")
                      .digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
