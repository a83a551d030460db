package bracket.compiler.registration;

import bracket.compiler.CheckedPlan;
import bracket.grammar.format.StatementPrinter;
import bracket.grammar.tree.Statement;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fingerprints of a plan's meaning. */
public final class Fingerprints {
  private Fingerprints() {}

  /** The same for any layout, comments, order of statements, form and data path. */
  public static String of(CheckedPlan plan) {
    String canonical =
        plan.tree().statements().stream()
            .filter(s -> !(s instanceof Statement.Title))
            .flatMap(
                s ->
                    s.members().isEmpty() && !(s instanceof Statement.Data)
                        ? Stream.of(StatementPrinter.print(s))
                        : s.members().stream()
                            .map(
                                m ->
                                    (s instanceof Statement.Named named ? named.name().text() : "")
                                        + " "
                                        + StatementPrinter.print(m)))
            .sorted()
            .collect(Collectors.joining("\n"));
    try {
      return "sha256:"
          + HexFormat.of()
              .formatHex(
                  MessageDigest.getInstance("SHA-256")
                      .digest(canonical.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
