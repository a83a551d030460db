package bracket.compiler.plan;

import java.util.List;
import java.util.stream.Collectors;

/** Fingerprints of a plan's meaning. docs/registration.md defines them, and they never change. */
public final class Fingerprints {
  private Fingerprints() {}

  public static String of(List<Clause> clauses) {
    return hash(
        clauses.stream()
            .map(clause -> clause.fingerprint() + "\n")
            .sorted()
            .collect(Collectors.joining()));
  }

  public static String hash(String text) {
    return "sha256:" + Hashes.of(text);
  }
}
