package bracket.pipeline.starter;

import bracket.compiler.check.DataSettings;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Edition;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import bracket.pipeline.RefusedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes a commented first plan for a design, with domains taken from the data. */
public final class Starter {
  private final ColumnRoles cast;
  private final Function<String, InferredColumn> described;
  private final InferredColumn treatment;
  private final InferredColumn outcome;
  private final boolean asYaml;

  private Starter(ColumnRoles cast, Function<String, InferredColumn> described, boolean asYaml) {
    this.cast = cast;
    this.asYaml = asYaml;
    this.described = described;
    treatment = described.apply(cast.treatment());
    outcome = described.apply(cast.outcome());
  }

  /**
   * Reads the data, and gives the plan's text.
   *
   * @param file the data file as the plan is to name it
   * @param settings lines for the data block
   */
  public static String write(
      Path data, String file, List<String> settings, ColumnRoles cast, boolean asYaml) {
    Map<String, InferredColumn> columns = new ColumnReader(data, spec(settings), cast).read();
    Starter starter =
        new Starter(cast, column -> Objects.requireNonNull(columns.get(column)), asYaml);
    List<String> block = new ArrayList<>(settings);
    cast.settings()
        .forEach((key, column) -> block.add(key + " " + starter.described.apply(column).column()));
    if (cast.design() != StudyDesign.WEIGHTING && !cast.covariates().isEmpty()) {
      block.add("adjust for " + starter.predictors(cast.covariates()));
    }
    String text =
        fill(
            """
            # A starter plan. Its assumptions are the design's usual ones, not facts about these data:
            # keep only those that you can defend.
            plan %s

            # The edition fixes the defaults, so that later releases give the same numbers.
            edition %d

            data %s {
            %s
            }

            %s
            """,
            Words.quote(
                "The effect of "
                    + starter.treatment.profile().name()
                    + " on "
                    + starter.outcome.profile().name()),
            Edition.LATEST.number(),
            Words.quote(file),
            String.join("\n", block),
            starter.covariates() + starter.model());
    return Syntax.format(parse(text), asYaml);
  }

  /** The data block that some settings make; refuses if one is faulty. */
  public static DataSpec spec(List<String> settings) {
    Diagnostics diagnostics = new Diagnostics();
    DataSpec spec =
        DataSettings.check(parse("data {\n" + String.join("\n", settings) + "\n}"), diagnostics)
            .get(0);
    if (diagnostics.hasErrors()) {
      throw new RefusedException("error: " + diagnostics.all().get(0).message());
    }
    return spec;
  }

  private static SyntaxTree parse(String text) {
    Diagnostics diagnostics = new Diagnostics();
    SyntaxTree tree = Syntax.parse(new Source("the starter plan", text), diagnostics);
    if (diagnostics.hasErrors()) {
      throw new RefusedException(
          diagnostics.all().get(0).render()
              + "  a plan cannot name what holds a backtick or a line break; rename it");
    }
    return tree;
  }

  private static String fill(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }

  private String model() {
    return switch (cast.design()) {
      case INSTRUMENT -> instrument();
      case MECHANISM -> mechanism();
      case ATTRITION -> attrition();
      case WEIGHTING -> weighting();
    };
  }

  private String covariates() {
    if (cast.cells().isEmpty()) {
      return "";
    }
    List<String> names = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (String column : cast.cells()) {
      String name = cast.cells().size() == 1 ? "G" : "G" + (names.size() + 1);
      names.add(name);
      InferredColumn covariate = described.apply(column);
      String domain = covariate.covariate();
      text.append(
          covariate.comment()
              + covariate.covariateAdvice()
              + "covariate "
              + name
              + " "
              + domain
              + "\n\n");
    }
    return fill(
        """
        # A covariate must be fixed before assignment, and each combination of values needs every arm.
        # For results in each subgroup too, end a bound or a test with: by %s
        %s\
        """,
        String.join(", ", names), text);
  }

  private static String declare(String head, InferredColumn column, String rest) {
    return column.comment() + head + " " + rest + "\n\n";
  }

  private String outcome(String parents, String bins) {
    return declare(
        "outcome Y(" + parents + ")",
        outcome,
        outcome.isDiscrete() ? outcome.discrete() : outcome.real() + bins);
  }

  /**
   * The effect of the last treatment against the first; on a labelled outcome, for its last label.
   */
  private String effect() {
    String treated = "Y(" + treatment.last() + ")";
    String untreated = "Y(" + treatment.first() + ")";
    return outcome.isLabelled()
        ? fill("(%1$s == %3$s) - (%2$s == %3$s)", treated, untreated, outcome.last())
        : treated + " - " + untreated;
  }

  private String onEveryone() {
    return outcome.isDiscrete()
        ? "## The effect on everyone.\nbound ate: E[" + effect() + "]\n"
        : fill(
                "# A share, such as P[Y(%1$s) > Y(%2$s)], needs neither a range nor bins. A"
                    + " quantile, such as\n"
                    + "# Q(0.5)[Y(%1$s)], needs no bins, and a range only if too many of its values"
                    + " are unseen.\n",
                treatment.last(), treatment.first())
            + "# The mean effect on everyone is bounded only if the outcome is. Replace "
            + (asYaml
                ? "'in: real' by its range,\n"
                    + "# as in 'range: [0, 100]', and add under 'bounds': ate: E["
                : "'real' by its range, as\n# in [0, 100], and add: bound ate: E[")
            + effect()
            + "]\n";
  }

  private static String monotone(String variable, String by, InferredColumn cause) {
    return cause.values().size() == 2
        ? fill("%1$s(%2$s) >= %1$s(%3$s)", variable, cause.last(), cause.first())
        : fill("forall a in %2$s, b in %2$s: a > b implies %1$s(a) >= %1$s(b)", variable, by);
  }

  private String instrument() {
    InferredColumn instrument = described.apply(Objects.requireNonNull(cast.instrument()));
    return declare("instrument Z", instrument, instrument.discrete())
        + declare("treatment D(Z)", treatment, treatment.discrete())
        + "# Z is not among the outcome's parents: it is assumed to matter only through D.\n"
        + outcome("D", "")
        + fill(
            """
            ## A higher value of the instrument lowers nobody's treatment.
            assume no_defiers: %s

            stratum compliers: D(%s) == %s and D(%s) == %s

            ## The effect on those whom the instrument moves.
            bound late: E[%s | compliers]

            %s
            ## What is left if one unit in twenty may be a defier.
            scenario some_defiers { relax no_defiers by 0.05 }
            """,
            monotone("D", "Z", instrument),
            instrument.last(),
            treatment.last(),
            instrument.first(),
            treatment.first(),
            effect(),
            onEveryone());
  }

  private String mechanism() {
    StringBuilder text =
        new StringBuilder(declare("randomized treatment D", treatment, treatment.discrete()));
    List<String> names = new ArrayList<>();
    for (String column : cast.mediators()) {
      names.add(cast.mediators().size() == 1 ? "M" : "M" + (names.size() + 1));
      InferredColumn mediator = described.apply(column);
      text.append(
          declare(
              "mediator " + names.get(names.size() - 1) + "(D)", mediator, mediator.discrete()));
    }
    Function<String, String> realised =
        arm ->
            names.stream()
                .map(name -> name + "(" + arm + ")")
                .collect(Collectors.joining(", ", "Y(" + arm + ", ", ")"));
    return text
        + (outcome.isDiscrete()
            ? ""
            : "# Two samples of real values never match, so the test and '!=' need bins. Both are"
                + " still\n"
                + "# about the values: the bins only say how finely to look.\n")
        + outcome("D, " + String.join(", ", names), " bins 5")
        + fill(
            """
            ## The treatment lowers nobody's mediator. Reverse this if it works the other way.
            assume monotone: %s

            stratum unmoved: %s

            ## The null is that the treatment acts on the outcome only through the mediator.
            test mediated: full_mediation(%s)

            ## Of those whose mediator the treatment leaves as it is, the share whose outcome it changes.
            bound affected: P[%s != %s | unmoved]

            ## What is left if one unit in twenty may move the other way.
            scenario some_defiers { relax monotone by 0.05 }
            """,
            names.stream()
                .map(name -> "(" + monotone(name, "D", treatment) + ")")
                .collect(Collectors.joining(" and ")),
            names.stream()
                .map(
                    name ->
                        fill("%1$s(%2$s) == %1$s(%3$s)", name, treatment.last(), treatment.first()))
                .collect(Collectors.joining(" and ")),
            String.join(", ", names),
            realised.apply(treatment.last()),
            realised.apply(treatment.first()));
  }

  private String selection(String parents) {
    String head = "selection S(" + parents + ")";
    if (cast.selection() == null) {
      return "# A unit counts as followed up if it has an outcome.\n"
          + head
          + " in {0, 1} from not missing("
          + outcome.column()
          + ")\n\n";
    }
    InferredColumn selection = described.apply(cast.selection());
    return declare(head, selection, selection.binary());
  }

  private String attrition() {
    return declare("randomized treatment D", treatment, treatment.discrete())
        + selection("D")
        + outcome("D", "")
        + fill(
            """
            ## The treatment makes nobody drop out. Reverse this if the treated are followed up less.
            assume monotone: %s

            stratum always_seen: S(%s) == 1 and S(%s) == 1

            ## The effect on those whose outcome is seen under either treatment (Lee's bounds).
            bound effect: E[%s | always_seen]

            %s
            ## What is left if one unit in twenty may drop out because of the treatment.
            scenario some_leave { relax monotone by 0.05 }
            """,
            monotone("S", "D", treatment),
            treatment.last(),
            treatment.first(),
            effect(),
            onEveryone());
  }

  private String predictors(List<String> columns) {
    return columns.stream()
        .map(described)
        .map(InferredColumn::predictor)
        .collect(Collectors.joining(", "));
  }

  private String weighting() {
    boolean mediated = !cast.mediators().isEmpty();
    boolean selected = cast.selection() != null || outcome.profile().missing() > 0;
    String parents = mediated ? "D, M" : "D";
    String covariates =
        """
        covariates X from %s

        ## The treatment is as good as random, given the covariates.
        assume A1: ignorable D given X
        """;
    String onMediators =
        """

        ## So are the mediators, given the treatment too.
        assume A2: ignorable M given D, X
        """;
    String onSelection =
        """

        ## So is being seen, given all of these.
        assume A3: ignorable S given %s, X
        """;
    String effects =
        """

        bound total: E[Y(1, M(1)) - Y(0, M(0))]
        bound direct: E[Y(1, M(1)) - Y(0, M(1))]
        bound indirect: E[Y(0, M(1)) - Y(0, M(0))]
        """;
    return declare("treatment D", treatment, treatment.binary())
        + (mediated ? "mediators M(D) from " + predictors(cast.mediators()) + "\n\n" : "")
        + (selected ? selection(parents) : "")
        + declare(
            "outcome Y(" + parents + ")",
            outcome,
            outcome.profile().hasText() ? outcome.binary() : outcome.real())
        + fill(covariates, predictors(cast.covariates()))
        + (mediated ? onMediators : "")
        + (selected ? fill(onSelection, parents) : "")
        + (mediated ? effects : "\nbound total: E[Y(1) - Y(0)]\n")
        + "\n## What is left if the estimated probabilities are somewhat wrong.\n"
        + "scenario confounded { relax A1"
        + (mediated ? ", A2" : "")
        + (selected ? ", A3" : "")
        + " by entropy 0.05 }\n";
  }
}
