package bracket.reports.registration;

import bracket.compiler.design.Design;
import bracket.compiler.plan.CheckedPlan;
import bracket.reports.document.Block;
import bracket.reports.document.Document;
import bracket.reports.typeset.TerminalText;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.DesignAnalysis.Curve;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Presents a design analysis. */
public final class DesignReport {
  private DesignReport() {}

  public static String terminal(CheckedPlan plan, DesignAnalysis design) {
    DesignTables tables = new DesignTables(design);
    TerminalText text = new TerminalText();
    if (!design.title().isEmpty()) {
      text.heading(design.title());
    }
    text.heading(tables.introduction(planned(plan).isBlocked()));
    for (Curve curve : design.curves()) {
      text.heading(DesignTables.title(curve));
      Optional.of(DesignTables.truth(curve)).filter(t -> !t.isEmpty()).ifPresent(text::line);
      text.table(tables.table(curve));
      tables.remarks(curve).forEach(text::line);
    }
    if (!design.notes().isEmpty()) {
      text.heading("Notes");
      design.notes().forEach(text::line);
    }
    return text.toString();
  }

  /** A page of its own. */
  public static Document page(CheckedPlan plan, DesignAnalysis design) {
    Document document =
        new Document(
            plan.title().isEmpty() ? "Design analysis" : "Design analysis: " + plan.title());
    add(document, plan, design);
    return document.text("Plan fingerprint: " + design.fingerprint());
  }

  private static String words(CheckedPlan plan, Curve curve) {
    return plan.outline().entries().stream()
        .filter(entry -> entry.kind().equals(curve.kind()) && entry.name().equals(curve.name()))
        .map(entry -> entry.wording().words())
        .findFirst()
        .orElse("");
  }

  private static Design planned(CheckedPlan plan) {
    return Objects.requireNonNullElse(plan.design(), Design.USUAL);
  }

  static void add(Document document, CheckedPlan plan, DesignAnalysis design) {
    DesignTables tables = new DesignTables(design);
    Design planned = planned(plan);
    document.text(planned.prose()).text(tables.introduction(planned.isBlocked()));
    if (design.pilot() == null) {
      document.table(
          Stream.concat(
                  Stream.of(List.of("share", "spread evenly over the response types with")),
                  planned.population().stream().map(Design.Share::written))
              .toList());
    } else {
      document.text("The pilot's file has the SHA-256 hash " + design.pilot().sha256() + ".");
    }
    document.items(design.notes());
    Map<String, List<Curve>> byName =
        design.curves().stream()
            .collect(Collectors.groupingBy(Curve::name, LinkedHashMap::new, Collectors.toList()));
    for (List<Curve> curves : byName.values()) {
      for (Curve curve : curves) {
        document
            .subsection(DesignTables.title(curve))
            .text(curve.equals(curves.get(0)) ? words(plan, curve) : "")
            .text(DesignTables.truth(curve))
            .table(tables.table(curve))
            .text(String.join(" ", tables.remarks(curve)));
      }
      DesignCurves.of(design, curves).forEach(figure -> document.add(new Block.Drawing(figure)));
    }
  }
}
