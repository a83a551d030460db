package bracket.compiler.registration;

import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.plan.Clause;
import bracket.compiler.plan.Fingerprints;
import bracket.grammar.source.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's registration and its amendments. Its components, in snake case, are the fields of a lock
 * file.
 *
 * <p>Each version's checksum covers the one before it, and the lock's covers the last, so no part
 * can be changed, removed or reordered unnoticed. They are no signature: whoever replaces a whole
 * lock is found out only by the copy in a registry or in git.
 *
 * @param fingerprint that of the last version
 */
public record Lock(int format, String fingerprint, String checksum, List<Version> history) {
  public static final int FORMAT = 1;

  /**
   * The plan as it was registered, or as one amendment left it.
   *
   * @param reason why it was amended
   * @param syntax {@code bracket} or {@code yaml}
   * @param text the plan's lines
   */
  public record Version(
      int version,
      @Nullable String reason,
      String fingerprint,
      String checksum,
      List<Clause> statements,
      String syntax,
      List<String> text) {
    public String source() {
      return String.join("\n", text);
    }
  }

  public static Lock of(CheckedPlan plan) {
    return closed(List.of(registered(List.of(), null, plan)));
  }

  public Lock amended(CheckedPlan plan, String reason) {
    return closed(
        Stream.concat(history.stream(), Stream.of(registered(history, reason, plan))).toList());
  }

  public Version latest() {
    return history.get(history.size() - 1);
  }

  /** The first part that does not match its checksum, if any. */
  public Optional<String> fault() {
    if (history.isEmpty()) {
      return Optional.of("its history is empty");
    }
    for (int i = 0; i < history.size(); i++) {
      Version e = history.get(i);
      List<Clause> clauses =
          e.statements().stream()
              .map(c -> Clause.of(c.kind(), c.name(), c.within(), c.form()))
              .toList();
      if (!e.equals(sealed(history.subList(0, i), e.reason(), clauses, e.syntax(), e.text()))) {
        return Optional.of("version " + (i + 1) + " does not match its checksum");
      }
    }
    return equals(closed(history))
        ? Optional.empty()
        : Optional.of("its history does not match its checksum");
  }

  private static Version registered(
      List<Version> before, @Nullable String reason, CheckedPlan plan) {
    Source source = plan.source();
    return sealed(
        before,
        reason,
        plan.canonical().clauses(),
        source.isYaml() ? "yaml" : "bracket",
        List.of(source.text().split("\n", -1)));
  }

  private static Version sealed(
      List<Version> before,
      @Nullable String reason,
      List<Clause> clauses,
      String syntax,
      List<String> text) {
    List<@Nullable String> parts = new ArrayList<>();
    parts.add(before.isEmpty() ? null : before.get(before.size() - 1).checksum());
    parts.add(reason);
    parts.add(syntax);
    parts.add(Integer.toString(clauses.size()));
    clauses.forEach(c -> parts.addAll(Arrays.asList(c.kind(), c.name(), c.within(), c.form())));
    parts.addAll(text);
    // Each part is hashed by itself, so that none can run into the next.
    String checksum =
        Fingerprints.hash(
            parts.stream()
                .map(part -> part == null ? "" : Fingerprints.hash(part))
                .collect(Collectors.joining("\n")));
    return new Version(
        before.size() + 1, reason, Fingerprints.of(clauses), checksum, clauses, syntax, text);
  }

  private static Lock closed(List<Version> history) {
    Version last = history.get(history.size() - 1);
    return new Lock(FORMAT, last.fingerprint(), Fingerprints.hash(last.checksum()), history);
  }
}
