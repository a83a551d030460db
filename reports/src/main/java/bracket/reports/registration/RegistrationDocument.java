package bracket.reports.registration;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Citation;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Edition;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Model;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.plan.Outline;
import bracket.compiler.registration.Differences;
import bracket.compiler.registration.Lock;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.words.Explanation;
import bracket.grammar.tree.Words;
import bracket.reports.References;
import bracket.reports.document.Block;
import bracket.reports.document.Document;
import bracket.reports.formulas.Formulas;
import bracket.runtime.results.Derivation;
import bracket.runtime.results.DesignAnalysis;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What goes to a registry: a plan for readers who have never seen its language. */
public final class RegistrationDocument {
  private static final int MOST_LINES = 300;

  private final CheckedPlan plan;
  private final Lock lock;
  private final List<Outline.Entry> entries;
  private final Document document;

  private RegistrationDocument(CheckedPlan plan, Lock lock) {
    this.plan = plan;
    this.lock = lock;
    entries = plan.outline().entries();
    document = new Document(plan.title().isEmpty() ? "Analysis plan" : plan.title());
  }

  /**
   * The document of a lock's last version, which is {@code plan}.
   *
   * @param amendments what each version after the first changed
   * @param derivation the closed forms of the plan's model, as far as they are in reach
   */
  public static Document of(
      CheckedPlan plan,
      Lock lock,
      List<Differences> amendments,
      Derivation derivation,
      @Nullable DesignAnalysis design) {
    RegistrationDocument writer = new RegistrationDocument(plan, lock);
    Document document = writer.document;
    int version = lock.latest().version();
    document
        .text(
            (version == 1 ? "Pre-analysis plan" : "Pre-analysis plan, amended: version " + version)
                + ". Its fingerprint begins "
                + lock.fingerprint().substring(0, 19)
                + ".")
        .text(plan.prose());
    writer.section("Variables", "variable");
    writer.data();
    writer.section("Principal strata", "stratum");
    writer.assumptions();
    writer.section("Targets", "bound", "estimate");
    writer.section("Hypotheses", "test", "family");
    writer.quantiles();
    writer.types();
    writer.closedForms(derivation);
    writer.inference();
    if (!writer.section("Planned sensitivity analyses", "scenario", "sweep", "breakdown", "grid")) {
      document.section("Planned sensitivity analyses").text("None is planned.");
    }
    if (design != null) {
      document.section("Design analysis");
      DesignReport.add(document, plan, design);
    }
    writer.amendments(amendments);
    boolean mixes = design != null && design.curves().get(0).mixing() != null;
    List<String> references =
        References.of(plan, lock.latest().statements(), mixes).stream()
            .map(Citation::text)
            .toList();
    if (!references.isEmpty()) {
      document.section("References").items(references);
    }
    writer.fingerprint();
    return document;
  }

  private List<Outline.Entry> all(String... kinds) {
    return entries.stream().filter(entry -> List.of(kinds).contains(entry.kind())).toList();
  }

  private boolean section(String heading, String... kinds) {
    List<Outline.Entry> found = all(kinds);
    if (!found.isEmpty()) {
      document.section(heading);
      found.forEach(this::entry);
    }
    return !found.isEmpty();
  }

  private void entry(Outline.Entry entry) {
    boolean isScenario = entry.kind().equals("scenario");
    document.add(
        new Block.Entry(
            entry.kind().equals("variable") ? "" : entry.name(),
            (isScenario ? "Every bound and test runs again, with these changes. " : "")
                + entry.wording().words(),
            entry.mathematics(),
            Document.paragraphs(entry.wording().prose())));
  }

  private void data() {
    if (all("variable", "data").isEmpty()) {
      return;
    }
    List<String> rules = new ArrayList<>(plan.outline().dataRules());
    if (plan.samples().stream().allMatch(sample -> sample.where() == null)) {
      rules.add("No row is excluded by a condition.");
    }
    rules.add("An empty field, NA, NaN and Stata's missing values count as missing.");
    rules.add(
        "A row that lacks a value which the plan needs is dropped, and the report counts such rows"
            + " by cause. "
            + (plan.data().baseline().predictors().isEmpty()
                ? "Nothing is imputed."
                : "Only a baseline column's missing value is imputed, with an indicator; the unit"
                    + " stays."));
    rules.add("A value outside its variable's domain stops the analysis.");
    document.section("Exclusions and missing data");
    all("data").forEach(entry -> document.text(entry.wording().prose()));
    document.items(rules);
  }

  private void assumptions() {
    if (all("variable").isEmpty()) {
      return;
    }
    document.section("Assumptions");
    if (plan.model() != null) {
      document.text(
          "The variables' parents are assumptions too: leaving one out is an exclusion restriction."
              + " Whatever is not randomized may be confounded without limit."
              + (all("assume").isEmpty() ? " Nothing else is assumed." : ""));
    }
    all("assume", "relax").forEach(this::entry);
  }

  private void quantiles() {
    Model model = plan.model();
    if (model != null
        && model.analysis().questions().stream()
            .anyMatch(question -> question.about().filter(Target::isQuantile).isPresent())) {
      document.text(
          "The quantile Q(p) is the least value at which the distribution function reaches p. The"
              + " median is Q(0.5).");
    }
  }

  private void types() {
    Model model = plan.model();
    if (model == null) {
      return;
    }
    Explanation explanation = new Explanation(model);
    document
        .section("Admissible response types")
        .text("A response type gives a unit's value of every variable under every intervention.");
    for (Scenario<List<Assumption>> scenario : model.scenarios()) {
      boolean isBaseline = scenario.isBaseline();
      try {
        document.text(
            (isBaseline ? "" : "In the scenario " + scenario.name() + ": ")
                + String.join(" ", explanation.types(scenario)));
        document.table(isBaseline ? explanation.table(scenario) : List.of());
      } catch (ModelTooLargeException tooMany) {
        document.text("The types of " + scenario.name() + " are too intricate to count.");
      }
    }
  }

  private void closedForms(Derivation derivation) {
    if (derivation.scenarios().isEmpty()) {
      return;
    }
    Derivation untitled =
        new Derivation("", derivation.cells(), derivation.notation(), derivation.scenarios());
    List<String> lines = Formulas.text(untitled).strip().lines().toList();
    if (lines.size() > MOST_LINES) {
      lines =
          Stream.concat(
                  lines.stream().limit(MOST_LINES),
                  Stream.of("... 'bracket derive' prints all " + lines.size() + " lines."))
              .toList();
    }
    document
        .section("Closed forms and testable implications")
        .add(new Block.Display(lines, Formulas.mathml(derivation)));
  }

  private void inference() {
    Inference inference = plan.inference();
    document.section("Inference");
    all("inference").forEach(entry -> document.text(entry.wording().prose()));
    if (plan.data().isPopulation()) {
      document.text("The data are a population table, so there are no intervals or p-values.");
      return;
    }
    List<String> rules = new ArrayList<>();
    rules.add(
        "Intervals have the level "
            + Words.number(inference.level())
            + ", and tests reject at the significance level "
            + Words.number(inference.alpha())
            + (plan.families().isEmpty()
                ? ". No correction is made for multiple comparisons."
                : ". Tests are corrected for multiple comparisons only within their family."));
    all("edition").forEach(entry -> rules.add(entry.wording().words()));
    if (inference.isCorrected() != (inference.edition() != Edition.FIRST)) {
      rules.add(
          "The plan turns the corrections for small samples "
              + (inference.isCorrected() ? "on." : "off."));
    }
    if (inference.nestsBands() != (inference.edition() != Edition.FIRST)) {
      rules.add(
          inference.nestsBands()
              ? "A sweep's band is widened so that it never narrows."
              : "A sweep's band shows each point's own interval, and may narrow.");
    }
    rules.add(
        "Methods that resample or simulate take "
            + inference.draws()
            + " draws, from the seed "
            + inference.seed()
            + ".");
    if (!all("variable", "data").isEmpty()) {
      for (DataSpec sample : plan.samples()) {
        rules.add(
            (plan.samples().size() == 1 ? "" : "In '" + sample.name() + "': ")
                + (sample.cluster() == null
                    ? "Units are taken to be independent."
                    : "Inference is clustered by " + sample.cluster().text() + "."));
      }
    }
    rules.addAll(modelRules());
    if (plan.weighting() != null) {
      rules.add(
          "The propensity models have the "
              + inference.link().keyword()
              + " link. "
              + (inference.trim() == 0
                  ? "No unit is trimmed."
                  : "Units with a score within "
                      + Words.number(inference.trim())
                      + " of 0 or 1 are trimmed."));
    }
    List<List<String>> methods = new ArrayList<>(List.of(List.of("analysis", "of", "method")));
    lock.latest().statements().stream()
        .filter(clause -> !clause.method().isEmpty())
        .forEach(
            c ->
                methods.add(
                    List.of(c.kind().equals("bound") ? "interval" : "test", c.name(), c.method())));
    document.items(rules).table(methods);
  }

  private List<String> modelRules() {
    Model model = plan.model();
    List<String> rules = new ArrayList<>();
    if (model != null && !all("bound").isEmpty()) {
      rules.add(
          "If no population fits both the assumptions and the data, a bound is reported as refuted,"
              + " with the bounds at the nearest distribution that the assumptions allow.");
    }
    if (model != null
        && model.analysis().questions().stream().anyMatch(q -> !q.grouping().by().isEmpty())) {
      rules.add(
          "Every subgroup is reported. The subgroups' intervals and p-values are not adjusted for"
              + " multiplicity, even where their test is in a family.");
    }
    return rules;
  }

  private void amendments(List<Differences> amendments) {
    if (!amendments.isEmpty()) {
      document
          .section("Amendments")
          .text("Version 1 had the fingerprint " + lock.history().get(0).fingerprint() + ".");
    }
    for (int i = 0; i < amendments.size(); i++) {
      Lock.Version registered = lock.history().get(i + 1);
      document.subsection("Version " + registered.version()).text("Reason: " + registered.reason());
      if (amendments.get(i).same()) {
        document.text("Only the wording or the layout changed.");
      }
      document.items(
          amendments.get(i).differences().stream()
              .map(
                  d ->
                      d.words()
                          + (d.before() == null ? "" : " Before: " + d.before() + ".")
                          + (d.after() == null ? "" : " After: " + d.after() + "."))
              .toList());
    }
  }

  private void fingerprint() {
    document
        .section("Fingerprint")
        .add(new Block.Code("plan  " + lock.fingerprint() + "\nlock  " + lock.checksum()))
        .text(
            "The plan's fingerprint covers everything that can change a number, and every report"
                + " prints it. The lock's checksum also covers the prose and the amendments.")
        .text(
            "Neither proves when the plan was written, and the lock holds no date. The date is"
                + " proved by the registry that holds this document, or by a git commit of the lock"
                + " that was published before the data were seen.")
        .section("The plan as written")
        .add(new Block.Code(lock.latest().source()));
  }
}
