package bracket.compiler.check;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Limits;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Checks the domain of a variable, with its bins. */
public final class DomainChecker {
  private static final Pattern CODE = Pattern.compile("0[0-9]+");

  private final Diagnostics diagnostics;

  DomainChecker(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  Optional<Domain> check(Statement.Declaration declaration) {
    int errors = diagnostics.errorCount();
    Expr written = declaration.domain();
    Domain domain;
    if (written instanceof Expr.SetOf set) {
      domain = listed(set);
    } else if (written instanceof Expr.Range range) {
      domain = new Domain.Numbers(wholeNumbers(range, diagnostics));
    } else if (written instanceof Expr.Name name
        && name.text().equals("data")
        && declaration.role() == Role.COVARIATE) {
      domain = new Domain.Unlisted();
    } else {
      domain = real(declaration);
    }
    if (!(domain instanceof Domain.Real) && diagnostics.errorCount() == errors) {
      Expr binning = declaration.cuts().isEmpty() ? declaration.bins() : declaration.cuts().get(0);
      if (binning != null) {
        diagnostics.error(
            binning.span(),
            declaration.role() == Role.COVARIATE
                ? "only a real covariate can be binned"
                : "only a real outcome can be binned",
            declaration.role() == Role.COVARIATE
                ? "for example: in real from age bins 4"
                : "to bin another variable, compute its level: from (x > 1) + (x > 2)");
      } else if (domain.size() < 2 || domain.size() > Limits.LEVELS) {
        diagnostics.error(
            written.span(), "a variable needs from 2 to " + Limits.LEVELS + " values", "");
      } else if (declaration.role() == Role.SELECTION
          && !(domain instanceof Domain.Numbers && domain.labels().equals(List.of("0", "1")))) {
        diagnostics.error(
            written.span(),
            "a selection variable is in {0, 1}",
            "1 means that the outcome is seen");
      }
    }
    return diagnostics.errorCount() == errors ? Optional.of(domain) : Optional.empty();
  }

  public static double[] wholeNumbers(Expr.Range range, Diagnostics diagnostics) {
    double low = range.low().value();
    double high = range.high().value();
    if (low != Math.rint(low)
        || high != Math.rint(high)
        || low > high
        || Math.max(-low, high) > 1e12) {
      diagnostics.error(
          range.span(),
          "a range runs from a whole number up to another",
          "for example 0..4; for a real outcome write [0, 4]");
    } else if (high - low >= Limits.LEVELS) {
      diagnostics.error(
          range.span(),
          "a range may have at most " + Limits.LEVELS + " values",
          "an outcome can be real: write [low, high]");
    } else {
      return IntStream.rangeClosed(0, (int) (high - low)).mapToDouble(i -> low + i).toArray();
    }
    return new double[0];
  }

  private Domain listed(Expr.SetOf set) {
    // A leading zero marks a code, which is a label.
    boolean numeric =
        set.items().stream()
            .allMatch(item -> item instanceof Expr.Numeral n && !CODE.matcher(n.text()).matches());
    Set<String> labels = new LinkedHashSet<>();
    for (Expr item : set.items()) {
      String label =
          item instanceof Expr.Numeral n
              ? (CODE.matcher(n.text()).matches() ? n.text() : Words.number(n.value()))
              : item instanceof Expr.Name name
                  ? name.text()
                  : item instanceof Expr.Text text ? text.value() : "";
      if (label.isBlank()) {
        diagnostics.error(
            item.span(),
            "a domain lists numbers or labels",
            "put a label with spaces or signs in quotes");
      } else if (!labels.add(label)) {
        diagnostics.error(item.span(), "'" + label + "' is in this domain twice");
      }
    }
    return numeric
        ? new Domain.Numbers(labels.stream().mapToDouble(Double::parseDouble).sorted().toArray())
        : new Domain.Labels(List.copyOf(labels));
  }

  private Domain real(Statement.Declaration declaration) {
    Expr written = declaration.domain();
    double low =
        written instanceof Expr.Between range ? range.low().value() : Double.NEGATIVE_INFINITY;
    double high =
        written instanceof Expr.Between range ? range.high().value() : Double.POSITIVE_INFINITY;
    if (written instanceof Expr.Name name && !name.text().equals("real")) {
      diagnostics.error(
          written.span(),
          "'" + name.text() + "' is not a domain",
          declaration.role() == Role.COVARIATE
              ? "write {0, 1}, 0..4, {low, high}, real with bins, or data for the values that occur"
              : "write {0, 1}, 0..4, {low, high}, [0, 100] or real");
    } else if (declaration.role() == Role.COVARIATE
        && declaration.bins() == null
        && declaration.cuts().isEmpty()) {
      diagnostics.error(
          written.span(),
          "a real covariate needs bins",
          "add 'bins 4' or 'cut at 30, 40'; for each value that occurs, write: in data");
    } else if (declaration.role() != Role.OUTCOME && declaration.role() != Role.COVARIATE) {
      diagnostics.error(
          written.span(),
          "only an outcome can be real",
          "list the values in braces, such as {0, 1}");
    } else if (low >= high) {
      diagnostics.error(written.span(), "a range's low end must be below its high end");
    }
    Expr.Numeral bins = declaration.bins();
    if (bins != null
        && (bins.value() != Math.rint(bins.value())
            || bins.value() < 2
            || bins.value() > Limits.LEVELS)) {
      diagnostics.error(
          bins.span(), "the number of bins is a whole number from 2 to " + Limits.LEVELS);
    }
    double previous = Double.NEGATIVE_INFINITY;
    for (Expr.Numeral cut : declaration.cuts()) {
      if (cut.value() <= previous || cut.value() < low || cut.value() >= high) {
        diagnostics.error(
            cut.span(),
            "cut points must rise, and lie within the outcome's range",
            "bins are closed on the right");
      }
      previous = cut.value();
    }
    return new Domain.Real(
        low,
        high,
        bins == null ? 0 : (int) bins.value(),
        declaration.cuts().stream().mapToDouble(cut -> cut.value() + 0.0).toArray());
  }
}
