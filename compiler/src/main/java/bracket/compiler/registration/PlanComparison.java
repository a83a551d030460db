package bracket.compiler.registration;

import bracket.compiler.canonical.CanonicalText;
import bracket.compiler.model.Edition;
import bracket.compiler.plan.CanonicalPlan;
import bracket.compiler.plan.Clause;
import bracket.compiler.plan.Dependencies;
import bracket.compiler.plan.Fingerprints;
import bracket.compiler.program.Program;
import bracket.grammar.tree.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Pairs the clauses of two plans, and words each difference. */
final class PlanComparison {
  private final Differences.Side before;
  private final Differences.Side after;
  private final Map<Clause.Key, Clause> earlier;
  private final Map<Clause.Key, Clause> later;
  private final Set<Clause.Key> differing;
  private final ChangeClassifier classifier;

  PlanComparison(
      Differences.Side before, Differences.Side after, ToDoubleFunction<Program> optimum) {
    this.before = before;
    this.after = after;
    earlier = byKey(before);
    later = byKey(after);
    differing = Differences.keys(before.clauses(), after.clauses());
    classifier = new ChangeClassifier(before, after, optimum);
  }

  private static Map<Clause.Key, Clause> byKey(Differences.Side side) {
    Map<Clause.Key, Clause> clauses = new LinkedHashMap<>();
    side.clauses().forEach(clause -> clauses.put(clause.key(), clause));
    return clauses;
  }

  Differences differences() {
    List<Difference> all = new ArrayList<>();
    for (Clause old : before.clauses()) {
      Clause now = later.get(old.key());
      if (now == null) {
        all.add(lone(Difference.Change.REMOVED, old));
      } else if (differing.contains(old.key())) {
        all.add(changed(old, now, classifier.of(old, now), ""));
      } else if (namesChangedStratum(old)) {
        Strength strength = classifier.of(old, now);
        if (strength != Strength.REWORDED) {
          all.add(changed(old, now, strength, ", through a stratum that it names"));
        }
      }
    }
    after.clauses().stream()
        .filter(now -> !earlier.containsKey(now.key()))
        .forEach(now -> all.add(lone(Difference.Change.ADDED, now)));
    all.sort(
        Comparator.comparing(
                (Difference d) ->
                    Statement.Kind.of(d.within() == null ? d.kind() : "scenario")
                        .map(Enum::ordinal)
                        .orElse(-1))
            .thenComparing(d -> d.within() == null ? d.name() : d.within())
            .thenComparing(d -> d.within() != null));
    boolean assumptions =
        all.stream()
            .anyMatch(d -> d.within() == null && List.of("assume", "relax").contains(d.kind()));
    return new Differences(
        Lock.FORMAT,
        differing.isEmpty(),
        Fingerprints.of(before.clauses()),
        Fingerprints.of(after.clauses()),
        assumptions ? classifier.baseline() : null,
        all);
  }

  private boolean namesChangedStratum(Clause clause) {
    return after.plan() != null
        && differing.stream().anyMatch(key -> key.space().equals("stratum"))
        && List.of("assume", "bound", "test").contains(clause.kind())
        && new Dependencies(after.canonical())
            .reach(List.of(clause.key())).stream()
                .anyMatch(key -> key.space().equals("stratum") && differing.contains(key));
  }

  private Difference lone(Difference.Change change, Clause clause) {
    boolean added = change == Difference.Change.ADDED;
    if (clause.kind().equals(Statement.Kind.EDITION.keyword())) {
      return edition(clause, added);
    }
    String how =
        namesake(clause, added ? before : after)
            .map(
                other ->
                    added
                        ? " is a new name for '" + other.name() + "'"
                        : " was renamed '" + other.name() + "'")
            .orElse(added ? " was added" : " was removed");
    Strength strength = clause.kind().equals("relax") ? classifier.relaxation(clause.key()) : null;
    if (strength == Strength.WEAKER || strength == Strength.STRONGER) {
      how += ", so the assumption is " + strength.name().toLowerCase(Locale.ROOT);
    }
    return new Difference(
        change,
        clause.kind(),
        clause.name(),
        clause.within(),
        strength,
        added ? null : clause.form(),
        added ? clause.form() : null,
        sentence(clause, how),
        meaning(added ? after : before, clause));
  }

  /** A clause that only the other plan has, and that says the same under another name. */
  private Optional<Clause> namesake(Clause clause, Differences.Side other) {
    Function<Clause, String> nameless =
        c ->
            c.form().replace(c.kind() + " " + CanonicalText.name(c.name()) + ": ", c.kind() + ": ");
    return other.clauses().stream()
        .filter(c -> !(earlier.containsKey(c.key()) && later.containsKey(c.key())))
        .filter(c -> c.kind().equals(clause.kind()))
        .filter(c -> nameless.apply(c).equals(nameless.apply(clause)))
        .findFirst();
  }

  private Difference changed(Clause old, Clause now, @Nullable Strength strength, String cause) {
    return new Difference(
        Difference.Change.CHANGED,
        now.kind(),
        now.name(),
        now.within(),
        strength,
        old.form(),
        now.form(),
        sentence(now, how(old, now, strength) + cause),
        meaning(after, now));
  }

  private String how(Clause old, Clause now, @Nullable Strength strength) {
    if (!old.kind().equals(now.kind())) {
      return " was a " + old.kind();
    }
    if (strength == null) {
      return " changed" + particulars(old, now);
    }
    boolean isStratum = now.kind().equals("stratum");
    String subject =
        switch (now.kind()) {
          case "relax" -> " changed, so the assumption is ";
          case "test" -> " has a null that became ";
          default -> " became ";
        };
    return switch (strength) {
      case REWORDED -> " is only reworded";
      case STRONGER -> subject + (isStratum ? "narrower" : "stronger");
      case WEAKER -> subject + (isStratum ? "wider" : "weaker");
      case NEITHER -> " changed, and neither version implies the other";
      case UNDECIDED -> " changed in a way that cannot be ranked";
    };
  }

  private String particulars(Clause old, Clause now) {
    if (now.kind().equals("bound") || now.kind().equals("test")) {
      return old.subject().equals(now.subject()) && !old.equals(now) ? " its method" : "";
    }
    if (now.kind().equals("variable")
        && before.parents(old.name()).isPresent()
        && after.parents(now.name()).isPresent()) {
      Set<String> was = before.parents(old.name()).orElseThrow();
      Set<String> is = after.parents(now.name()).orElseThrow();
      if (!was.equals(is)) {
        return is.containsAll(was)
            ? ": it has more parents, so its exclusion restrictions are weaker"
            : was.containsAll(is)
                ? ": it has fewer parents, so its exclusion restrictions are stronger"
                : " its parents";
      }
    }
    return "";
  }

  private static String sentence(Clause clause, String predicate) {
    return "T" + clause.title().substring(1) + predicate + ".";
  }

  private static @Nullable String meaning(Differences.Side side, Clause clause) {
    return side.canonical().meaning(clause.key()).map(CanonicalPlan.Meaning::words).orElse(null);
  }

  /** A plan without this clause is of edition 1, so adding or removing it changes the edition. */
  private Difference edition(Clause clause, boolean added) {
    String first = clause.kind() + " " + Edition.FIRST.number();
    String was = added ? first : clause.form();
    String is = added ? clause.form() : first;
    return new Difference(
        Difference.Change.CHANGED,
        clause.kind(),
        clause.name(),
        null,
        null,
        was,
        is,
        "The plan moved from "
            + was
            + " to "
            + is
            + ". Its bounds are the same, but where it relies on the defaults, its intervals,"
            + " p-values and standard errors can differ.",
        added ? meaning(after, clause) : Edition.FIRST.words());
  }
}
