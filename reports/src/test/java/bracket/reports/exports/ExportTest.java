package bracket.reports.exports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.reports.NotedTables;
import bracket.reports.Runs;
import bracket.reports.typeset.Labels;
import bracket.reports.typeset.SubgroupRow;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Exports hold the run's numbers, and other programs can read them. */
class ExportTest {
  @TempDir Path folder;

  private static List<NamedCsvRecord> rows(Results run) {
    return CsvReader.builder().ofNamedCsvRecord(TidyCsv.of(run)).stream().toList();
  }

  private static Element svg(Export.Item item) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(item.text())))
        .getDocumentElement();
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#all")
  void csvHasEveryFindingToTheLastDigit(Results run) {
    List<Finding> findings = new ArrayList<>();
    for (Result result : run.results()) {
      if (result.finding() instanceof Finding.Sweep sweep) {
        sweep.points().forEach(point -> findings.add(point.finding()));
      } else {
        SubgroupRow.withOverall(result, Labels.NONE)
            .forEach(row -> findings.add(row.result().finding()));
      }
    }
    NotedTables.grids(run)
        .forEach(grid -> grid.cells().forEach(cell -> findings.add(cell.finding())));
    List<NamedCsvRecord> rows = rows(run);
    assertEquals(findings.size(), rows.size());
    for (int i = 0; i < rows.size(); i++) {
      NamedCsvRecord row = rows.get(i);
      if (findings.get(i) instanceof Finding.Bound bound) {
        holds(bound.lower(), row, "lower");
        holds(bound.upper(), row, "upper");
        holds(bound.interval() == null ? null : bound.interval().lower(), row, "interval_lower");
        holds(bound.interval() == null ? null : bound.interval().upper(), row, "interval_upper");
      } else if (findings.get(i) instanceof Finding.Test test) {
        holds(test.pValue(), row, "p_value");
        assertEquals(test.method(), row.getField("method"));
      } else if (findings.get(i) instanceof Finding.Breakdown breakdown) {
        holds(breakdown.value(), row, "value");
      } else {
        holds(((Finding.Estimate) findings.get(i)).se(), row, "se");
      }
    }
  }

  private static void holds(Double expected, NamedCsvRecord row, String column) {
    assertEquals(
        expected != null && expected.isInfinite(),
        List.of(row.getField("infinite").split(" ")).contains(column));
    if (expected == null || expected.isInfinite()) {
      assertEquals("", row.getField(column));
    } else {
      assertEquals(expected, Double.parseDouble(row.getField(column)), 0);
    }
  }

  @Test
  void csvNamesGridCellsAndSweepPoints() {
    List<String> keys =
        rows(Runs.of("wage-gap.bracket")).stream()
            .map(
                row ->
                    Stream.of("kind", "name", "of", "relaxing", "at", "entropy")
                        .map(row::getField)
                        .collect(Collectors.joining("|")))
            .toList();
    assertTrue(keys.contains("grid|table|direct|A1, A3||omitting(X, 2)"));
    assertTrue(keys.contains("sweep|curve|direct|A2|0.02|"));
  }

  @Test
  void csvHasNoFormulaWhicheverMarkPartsItsCells() {
    List<NamedCsvRecord> rows = rows(Runs.hostile());
    assertTrue(rows.stream().anyMatch(row -> row.getField("name").equals("'" + Runs.HOSTILE)));
    List<String> formulas =
        rows.stream()
            .flatMap(row -> row.getFields().stream())
            .flatMap(cell -> Arrays.stream(cell.split(";")))
            .filter(cell -> cell.matches("\\s*[=+@-].*") && !cell.matches("-[\\d.E-]+"))
            .toList();
    assertEquals(List.of(), formulas);
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#all")
  void figuresStandAloneAsXml(Results run) throws Exception {
    List<Export.Item> figures = Export.SVG.of(run);
    assertFalse(figures.isEmpty());
    for (Export.Item figure : figures) {
      Element root = svg(figure);
      assertEquals("http://www.w3.org/2000/svg", root.getAttribute("xmlns"));
      assertEquals(0, root.getElementsByTagName("script").getLength());
    }
  }

  /** Reads the bar's ends off the axis, as a reader would. */
  @Test
  void aBarSpansItsBoundsOnItsAxis() throws Exception {
    Element root = svg(Export.SVG.of(Runs.of("vitamin-a.bracket")).get(1));
    Map<String, Double> ticks = new HashMap<>();
    NodeList labels = root.getElementsByTagName("text");
    for (int i = 0; i < labels.getLength(); i++) {
      ticks.putIfAbsent(
          labels.item(i).getTextContent(),
          Double.valueOf(((Element) labels.item(i)).getAttribute("x")));
    }
    double zero = ticks.get("0.00");
    double unit = (zero - ticks.get("\u22120.20")) / 0.2;
    Element bar = (Element) root.getElementsByTagName("rect").item(0);
    assertEquals(-0.1946, (Double.parseDouble(bar.getAttribute("x")) - zero) / unit, 1e-4);
    assertEquals(0.2, Double.parseDouble(bar.getAttribute("width")) / unit, 1e-4);
  }

  @ParameterizedTest
  @CsvSource({
    "vitamin-a, 2, 2",
    "therapy-two-mediators, 5, 3",
    "attrition, 2, 2",
    "wage-gap, 9, 0"
  })
  void diagramHasAnArrowForEachParentAndConfounding(String plan, long solid, long dashed) {
    List<String> lines =
        Export.SVG
            .of(Runs.of(plan + ".bracket"))
            .get(0)
            .text()
            .lines()
            .filter(line -> line.startsWith("<polyline"))
            .toList();
    assertEquals(solid, lines.stream().filter(line -> line.contains("dasharray=\"none")).count());
    assertEquals(solid + dashed, lines.size());
  }

  @Test
  void latexCompilesAndPrintsTextAsText() throws Exception {
    Path latex = Runs.require("pdflatex");
    Path reader = Runs.require("pdftotext");
    Results longSweep =
        Runs.on(
            "data { counts n }\ninference { intervals none }\n"
                + Runs.MODEL
                + "sweep long: ate relaxing no_defiers from 0 to 1 step 0.01",
            Runs.DEFIANT);
    StringBuilder paper =
        new StringBuilder(
            "\\documentclass{article}\\usepackage{booktabs,graphicx}\\begin{document}\n");
    for (Results run :
        Stream.concat(Runs.all().map(named -> named.getPayload()), Stream.of(longSweep)).toList()) {
      Export.TEX.of(run).forEach(table -> paper.append(table.text()));
      paper.append("\\clearpage\n");
    }
    Files.writeString(folder.resolve("paper.tex"), paper + "\\end{document}\n");
    String log =
        output(
            latex.toString(),
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "paper.tex");
    assertFalse(log.contains("Float too large"), log);
    String printed = output(reader.toString(), "-layout", "paper.pdf", "-");
    for (String expected :
        List.of(
            "[\u22120.1946, 0.0054]",
            "</title></style></svg><script>",
            "50% #{}",
            "(continued)",
            "Warning: Cells are thin")) {
      assertTrue(printed.contains(expected), expected);
    }
  }

  private String output(String... command) throws Exception {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    process.getOutputStream().close();
    String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), text);
    return text;
  }
}
