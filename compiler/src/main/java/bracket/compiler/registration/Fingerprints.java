package bracket.compiler.registration;

import bracket.compiler.CheckedPlan;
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
    return "sha256:" + Hashes.of(text);
  }
}
