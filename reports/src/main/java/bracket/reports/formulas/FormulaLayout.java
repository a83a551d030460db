package bracket.reports.formulas;

import bracket.runtime.results.Affine;
import bracket.runtime.results.Derivation;
import bracket.runtime.results.Notation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a document of formulas says, and in what order, whatever its markup. */
final class FormulaLayout {
  private final Derivation derivation;
  private final FormulaPage page;

  FormulaLayout(Derivation derivation, FormulaPage page) {
    this.derivation = derivation;
    this.page = page;
  }

  /** What a cell's symbol means, in a sentence or a few. */
  static String legend(Notation notation) {
    String given = String.join(", ", notation.randomized());
    return Stream.concat(
            Stream.of(
                "p("
                    + String.join(",", notation.responses())
                    + (given.isEmpty() ? "" : "|" + String.join(",", notation.randomized()))
                    + ") is the probability of those values of "
                    + String.join(", ", notation.responses())
                    + (given.isEmpty() ? "." : " given " + given + ".")),
            notation.remarks().stream())
        .collect(Collectors.joining(" "));
  }

  String write(boolean titled) {
    if (titled && !derivation.title().isEmpty()) {
      page.section(derivation.title());
    }
    if (derivation.scenarios().isEmpty()) {
      page.prose("The plan has no model of response types, and so no closed forms.");
      return page.finish();
    }
    page.prose(legend(derivation.notation()));
    for (Derivation.Case scenario : derivation.scenarios()) {
      if (derivation.scenarios().size() > 1) {
        page.section("Scenario " + scenario.name());
      }
      if (!scenario.implications().minimum().isEmpty()) {
        page.heading("The least relaxation that fits");
        page.extreme("r", true, scenario.implications().minimum());
      }
      scenario.bounds().forEach(this::bound);
      implications(scenario.implications());
    }
    return page.finish();
  }

  private void bound(Derivation.Bound bound) {
    page.heading("Bound " + bound.name() + ": " + bound.formula());
    Derivation.Terms terms = bound.terms();
    Derivation.Terms share = bound.share();
    if (bound.status() != Derivation.Outcome.OK) {
      page.prose("No closed form: " + bound.message() + ".");
    } else if (bound.isLinear()) {
      ends(terms, "value", "lower", "upper");
    } else if (share != null) {
      page.prose(
          "The denominator s is not identified. Over its positive values from least s to greatest"
              + " s, the lower bound is the infimum of L(s) / s, and the upper bound the supremum"
              + " of U(s) / s.");
      page.extreme("least s", true, share.lower());
      page.extreme("greatest s", false, share.upper());
      page.extreme("L(s)", true, terms.lower());
      page.extreme("U(s)", false, terms.upper());
    } else {
      String where = bound.denominator().isEmpty() ? "." : ", where d is positive.";
      page.prose(
          isPoint(terms)
              ? "Its value is " + quotient(bound, "N") + where
              : "It lies from " + quotient(bound, "L") + " to " + quotient(bound, "U") + where);
      ends(terms, "N", "L", "U");
      overArms("c", bound.offset());
      overArms("d", bound.denominator());
    }
  }

  private static String quotient(Derivation.Bound bound, String terms) {
    if (bound.denominator().isEmpty()) {
      return "c + " + terms;
    }
    return (bound.offset().isEmpty() ? terms : "(c + " + terms + ")") + " / d";
  }

  private static boolean isPoint(Derivation.Terms terms) {
    return terms.lower().size() == 1 && terms.lower().equals(terms.upper());
  }

  private void ends(Derivation.Terms terms, String both, String lower, String upper) {
    if (isPoint(terms)) {
      page.extreme(both, true, terms.lower());
    } else {
      page.extreme(lower, true, terms.lower());
      page.extreme(upper, false, terms.upper());
    }
  }

  private void overArms(String name, List<Affine> forms) {
    if (forms.size() == 1) {
      page.extreme(name, true, forms);
    } else if (!forms.isEmpty()) {
      Map<String, Affine> byArm = new LinkedHashMap<>();
      for (int arm = 0; arm < forms.size(); arm++) {
        if (forms.get(arm).cellsUsed() > 0 || !forms.get(arm).constant().equals("0")) {
          byArm.put(derivation.notation().arms().get(arm), forms.get(arm));
        }
      }
      page.weighted(name, byArm);
    }
  }

  private void implications(Derivation.Implications implications) {
    page.heading("Testable implications");
    if (implications.status() != Derivation.Outcome.OK) {
      page.prose("Not derived: " + implications.message() + ".");
      return;
    }
    List<Affine> testable =
        implications.inequalities().stream().filter(form -> !form.isOneCell()).toList();
    if (testable.isEmpty() && implications.equalities().isEmpty()) {
      page.prose("None: the model allows every distribution of the cells.");
      return;
    }
    page.prose("The model allows a distribution of the cells exactly when all of these hold.");
    if (!testable.isEmpty()) {
      page.relations(testable, false);
    }
    if (!implications.equalities().isEmpty()) {
      page.relations(implications.equalities(), true);
    }
  }
}
