package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.plan.Clause;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.SyntaxTree;
import bracket.pipeline.PlanFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fingerprints follow a plan's meaning, and never drift. */
class FingerprintTest {
  private static final String PLAN =
      """
      plan "A trial"
      data "trial.csv" { counts n; missing -99, "refused"; where site in {north, south} }
      instrument Z in {0, 1}
      treatment D(Z) in {home, school} from place
      outcome Y(D) in 0..2 from score - 1
      stratum compliers: D(1) > D(0)
      assume monotone: D(1) >= D(0)
      assume helps: forall d in D: Y(d) >= Y(home)
      relax monotone, helps by 0.05
      bound late: E[Y(school) - Y(home) | compliers]
      test fit: model using fsst
      scenario loose { relax monotone by 0.5; drop helps }
      sweep curve: late relaxing monotone, helps from 0 to 0.2 step 0.1
      breakdown sign: late > 0 relaxing helps
      inference { level 0.9 }
      """;

  private static final String SIGNS =
      """
      estimate a: mean(y | d == 1) - mean(y | d == 0)
      estimate b: mean(x)
      estimate c: 0.30 se 0.1
      test agree: same_sign(a, b)
      test cone: same_sign(a, c, correlation: 0, cone: ((2, 1), (1, 2))) using bonferroni
      """;

  private static final String WEIGHTING =
      """
      treatment D in {0, 1}
      mediators M(D) from educ, job
      outcome Y(D, M) in real from log(wage)
      covariates X from age, factor(region)
      assume A1: ignorable D given X
      assume A2: ignorable M given X, D
      relax A1 by entropy (0.05, 0.050)
      bound direct: E[Y(1, M(1)) - Y(0, M(1))] using subsampling
      bound indirect: E[Y(1, M(1)) - Y(1, M(0))] using joint
      test zero: direct == 0
      grid table: relaxing A1, A2 by entropy omitting(X, 1), probit
      inference { intervals subsampling(size: 800) }
      """;

  private static CheckedPlan plan(String text) {
    return PlanFile.of(Path.of("plan.bracket"), text).plan();
  }

  private static String fingerprint(String text) {
    return plan(text).fingerprint();
  }

  private static List<String> forms(String text) {
    return plan(text).canonical().clauses().stream().map(Clause::form).toList();
  }

  private static String edited(String from, String to) {
    assertTrue(PLAN.contains(from), from);
    return fingerprint(PLAN.replace(from, to.replace("//", "\n")));
  }

  /** The hashes were computed outside Bracket, by the recipe in the manual. Never change them. */
  @Test
  void knownFormsAndFingerprintsStand() {
    assertEquals(
        """
        assume helps: forall $1 in D: Y($1) >= Y("home")
        assume monotone: D(1) >= D(0)
        bound late: E[Y("school") - Y("home") | compliers] using cox_shi(refine: true)
        breakdown sign: late > 0 relaxing helps
        data { counts n }
        data { missing "refused", -99 }
        data { where site in {"north", "south"} }
        inference { draws 1000 }
        inference { level 0.9 }
        inference { seed 1 }
        instrument Z in {0, 1} from Z
        outcome Y(D) in {0, 1, 2} from score - 1
        relax helps by 0.05
        relax monotone by 0.05
        scenario loose
        scenario loose { drop helps }
        scenario loose { relax monotone by 0.5 }
        stratum compliers: D(1) > D(0)
        sweep curve: late relaxing helps, monotone from 0 to 0.2 step 0.1
        test fit: model using fsst(lambda: bootstrap)
        treatment D(Z) in {"home", "school"} from place
        """
            .lines()
            .toList(),
        forms(PLAN));
    assertEquals(
        "sha256:4e9e483cdb8bb11cc24ad2697a5eb3d4f29981ad90284bb5c204fea6d97e6e4c",
        fingerprint(PLAN));
    assertEquals(
        """
        estimate a: mean(y | d == 1) - mean(y | d == 0)
        estimate b: mean(x)
        estimate c: 0.3 se 0.1
        inference { draws 1000 }
        inference { level 0.95 }
        inference { seed 1 }
        test agree: same_sign(a, b, correlation: influence) using recommended
        test cone: same_sign(a, c, cone: ((2, 1), (1, 2)), correlation: 0) using bonferroni
        """
            .lines()
            .toList(),
        forms(SIGNS));
    assertEquals(
        "sha256:c73764f5a693e377c18e962dddb089402f862f7d0174aec32a719c4eddf03015",
        fingerprint(SIGNS));
    assertEquals(
        """
        assume A1: ignorable D given X
        assume A2: ignorable M given D, X
        bound direct: E[Y(1, M(1)) - Y(0, M(1))] using subsampling(size: 800)
        bound indirect: E[Y(1, M(1)) - Y(1, M(0))] using joint, subsampling(size: 800)
        covariates X from age, factor(region)
        grid table: relaxing A1, A2 by entropy omitting(X, 1), probit
        inference { draws 1000 }
        inference { level 0.95 }
        inference { link logit }
        inference { seed 1 }
        inference { trim 0 }
        mediators M(D) from educ, job
        outcome Y(D, M) in real from log(wage)
        relax A1 by entropy 0.05
        test zero: direct == 0 using subsampling(size: 800)
        treatment D in {0, 1} from D
        """
            .lines()
            .toList(),
        forms(WEIGHTING));
    assertEquals(
        "sha256:954c5415c0f7ca89bfcbd8248ef862e90a9adb4c4d1ff58de9e5b3644b375da6",
        fingerprint(WEIGHTING));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          A trial                 @ Another title
          trial.csv               @ elsewhere/wave2.csv
          test fit                @ ## Prose.//# A comment.//test   fit
          0..2                    @ {2, 1.0, 0}
          by 0.5;                 @ by 5.0e-1;
          by 0.05                 @ by .050
          Z in {0, 1}             @ Z in {0, 1} from `Z`
          instrument Z            @ randomized instrument Z
          {home, school}          @ {"home", `school`}
          Y(school)               @ Y("school")
          {north, south}          @ {"south", north}
          -99, "refused"          @ refused, -99.0
          relax monotone, helps by 0.05 @ relax helps by 0.05//relax monotone by 0.05
          relaxing monotone, helps @ relaxing helps, monotone
          relax monotone by 0.5; drop helps @ drop helps; relax monotone by 0.5
          forall d in D: Y(d)     @ forall x in D: (Y(x))
          level 0.9               @ seed 1; level 0.90; draws 1e3; intervals cox_shi
          level 0.9               @ level 0.9; seed 01
          compliers]              @ compliers] using cox_shi(refine: true)
          using fsst              @ using fsst(lambda: bootstrap)
          """)
  void ignores(String from, String to) {
    assertEquals(fingerprint(PLAN), edited(from, to));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          counts n                @ weights n
          counts n                @ counts n; cluster village
          -99,                    @ -99, 9,
          {north, south}          @ {north}
          {home, school}          @ {school, home}
          from place              @ from Place
          score - 1               @ 1 - score
          0..2                    @ 0..3
          D(1) >= D(0)            @ D(1) > D(0)
          forall                  @ exists
          relax monotone, helps   @ relax monotone
          by 0.05                 @ by minimum
          test fit                @ test fits
          using fsst              @ using fsst(lambda: rule)
          compliers]              @ compliers] using cox_shi(refine: false)
          ; drop helps            @ ; relax helps by 1
          late > 0                @ late < 0
          level 0.9               @ level 0.9; seed 2
          level 0.9               @ level 0.9; intervals none
          level 0.9 }             @ level 0.9 }//simulation { sizes 100 }
          """)
  void changesWith(String from, String to) {
    assertNotEquals(fingerprint(PLAN), edited(from, to));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          {1, 2} from a - (b - c)      @ {1, 2} from a - b - c
          {1, 2} from a * (b + c)      @ {1, 2} from a * b + c
          {0, 1} from (a < b) < c      @ {0, 1} from a < b < c
          {0, 1} from a == b           @ {0, 1} from a == "b"
          {0, 1} from not (a and b)    @ {0, 1} from not a and b
          {010, 2}                     @ {10, 2}
          {"1", "2"}                   @ {1, 2}
          """)
  void keepsApartWhatLooksAlike(String first, String second) {
    String start = "treatment D in {0, 1}\noutcome Y(D) in ";
    assertNotEquals(fingerprint(start + first), fingerprint(start + second));
  }

  @Test
  void aDelimiterIsTheSameByItsNameOrItsMark() {
    assertEquals(
        edited("counts n", "counts n; delimiter semicolon"),
        edited("counts n", "counts n; delimiter \";\""));
    assertTrue(
        forms(PLAN.replace("counts n", "delimiter \";\""))
            .contains("data { delimiter semicolon }"));
  }

  @Property(tries = 25, seed = "8")
  void ignoresTheOrderOfStatementsAndTheForm(@ForAll long seed) {
    for (String text : List.of(PLAN, SIGNS, WEIGHTING)) {
      List<String> lines = new ArrayList<>(text.lines().toList());
      Collections.shuffle(lines, new Random(seed));
      String yaml = Syntax.format(tree(plan(String.join("\n", lines))), true);
      assertEquals(fingerprint(text), fingerprint(String.join("\n", lines)));
      assertEquals(fingerprint(text), PlanFile.of(Path.of("p.yaml"), yaml).plan().fingerprint());
    }
  }

  /** Guards the canonical form against a statement or a setting that it leaves out. */
  @Test
  void changesWithEveryDecimalAndEveryStatementOfTheGallery() {
    int compared = 0;
    for (Path path : Ran.files(Ran.ROOT.resolve("specs"), ".*\\.bracket")) {
      String text = Ran.read(path).replaceAll("(?m)^\\s*(#|plan ).*\n", "");
      String original = fingerprint(text);
      List<String> variants =
          Pattern.compile(
                  "(?m)(?<=\\b[0-9]\\.[0-9])(?=[0-9]*\\b)|^(?=(bound|test|assume|grid|sweep)"
                      + " .*[^,:]$)")
              .matcher(text)
              .results()
              .map(
                  at ->
                      text.substring(0, at.start())
                          + (at.group(1) == null ? "1" : "#")
                          + text.substring(at.start()))
              .toList();
      for (String variant : variants) {
        Optional<CheckedPlan> checked = PlanFile.of(path, variant).checked();
        if (checked.isPresent() && !Syntax.saySame(tree(checked.get()), tree(plan(text)))) {
          assertNotEquals(original, checked.get().fingerprint(), variant);
          compared++;
        }
      }
    }
    assertTrue(compared > 20);
  }

  private static SyntaxTree tree(CheckedPlan plan) {
    return Syntax.parse(plan.source(), new Diagnostics());
  }
}
