package bracket.runtime.data;

import static bracket.runtime.data.Read.assertNoted;
import static bracket.runtime.data.Read.assertRefused;
import static bracket.runtime.data.Read.dataset;
import static bracket.runtime.data.Read.labels;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.units;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.runtime.data.WorkbookWriter.Raw;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms that the standard allows a workbook all read alike. */
class WorkbookFormsTest {
  private static final String SHEET = "xl/worksheets/sheet1.xml";
  private static final List<List<Double>> UNITS =
      List.of(List.of(0.0, 1.0), List.of(0.0, 3.0), List.of(1.0, 5.0));

  @TempDir Path folder;

  private static Object[] row(Object... cells) {
    return cells;
  }

  private static Map<String, String> book(Object[]... rows) {
    return new WorkbookWriter(false).sheet("S", rows).parts();
  }

  private static Map<String, String> trial(boolean inline) {
    return new WorkbookWriter(inline)
        .sheet("S", row("arm", "y"), row("a", 1), row("a", 3), row("b", 5))
        .parts();
  }

  private Path file(Map<String, String> parts) {
    return write(folder.resolve("data.xlsx"), WorkbookWriter.zip(parts));
  }

  private Path edited(Map<String, String> parts, UnaryOperator<String> edit) {
    parts.replaceAll((name, xml) -> edit.apply(xml));
    return file(parts);
  }

  private Path merged(Map<String, String> parts, String... ranges) {
    String list =
        Arrays.stream(ranges)
            .map(range -> "<mergeCell ref=\"" + range + "\"/>")
            .collect(Collectors.joining());
    return edited(
        parts,
        xml -> xml.replace("</sheetData>", "</sheetData><mergeCells>" + list + "</mergeCells>"));
  }

  private static Dataset read(Path file) {
    return dataset(file, "", labels("arm", "a", "b"), number("y"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          schemas.openxmlformats.org/(\\w+)/2006 => purl.oclc.org/ooxml/$1
          <row r="[0-9]+"                        => <row
          <c r="\\w+"                            => <c
          <(c|row) r="\\w+"                      => <$1
          Target="worksheets                     => Target="/xl/worksheets
          Target="worksheets                     => Target="../xl/./Worksheets
          <(/?)(c|v|row|is|t)([ >])              => '<$1x:$2$3'
          <t xml:space="preserve">arm</t>        => <r><t>a</t></r><r><rPr><b/></rPr><t>rm</t></r><rPh><t>x</t></rPh>
          >arm<                                  => >_x0061_rm_x000D_<
          """)
  void otherSpellingsOfTheXmlChangeNothing(String pattern, String replacement) {
    for (boolean inline : List.of(true, false)) {
      Path file =
          edited(
              trial(inline),
              xml ->
                  xml.replaceAll(pattern, replacement).replace(" xmlns=", " xmlns:x=\"x\" xmlns="));
      assertEquals(UNITS, units(read(file)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"xl/styles.xml", "xl/sharedStrings.xml"})
  void optionalPartsMayBeAbsent(String part) {
    Map<String, String> parts = trial(true);
    parts.remove(part);
    assertEquals(UNITS, units(read(file(parts))));
  }

  @Test
  void partsAreFoundByTheirLinks() {
    Map<String, String> parts = new LinkedHashMap<>();
    trial(false)
        .forEach(
            (name, xml) ->
                parts.put(name.replace("xl/", "book/").replace("sharedStrings", "text"), xml));
    parts.put(
        "_rels/.rels",
        "<R><Relationship Id=\"a\" Type=\"x/officeDocument\" Target=\"book/workbook.xml\"/></R>");
    String link = "<Relationship Id=\"t\" Type=\"x/sharedStrings\" Target=\"text.xml\"/>";
    assertEquals(
        UNITS,
        units(
            read(edited(parts, xml -> xml.replace("<Relationships>", "<Relationships>" + link)))));
  }

  @Test
  void aMissingSheetIsDamage() {
    Map<String, String> parts = trial(true);
    parts.remove(SHEET);
    assertRefused("damaged", file(parts), "", number("y"));
  }

  @Test
  void aMergedCellHoldsItsValueForAllThatItCovers() {
    Dataset dataset =
        read(
            merged(
                book(row("arm", "y"), row("a", 1), row(null, 3), row("b", 5), row(null, 7)),
                "A2:A3"));
    assertEquals(UNITS, units(dataset));
    assertEquals(4, dataset.summary().rowsRead());
    assertNoted("In 'arm', a merged cell", dataset);
  }

  @Test
  void mergedTitlesHeadersAndNotesAreNoUnits() {
    Path file =
        merged(
            book(
                row("A trial"),
                row("arm", "Outcomes"),
                row(null, "y", "z"),
                row("a", 1, 0),
                row(),
                row("a", 3, 0),
                row("b", 5, 0),
                row("Source: a survey")),
            "A1:C1",
            "A2:A3",
            "B2:C2",
            "A4:A5",
            "B4:B5",
            "C4:C5",
            "A8:C8");
    assertEquals(UNITS, units(read(file)));
    assertEquals(3, read(file).summary().rowsRead());
  }

  @Test
  void notesAndTotalsAreTreatedAsInText() {
    Path noted =
        file(
            book(
                row("x", "y"),
                row(1, 2),
                row(3, 4),
                row(),
                row("Collected in spring"),
                row("Draft")));
    assertEquals(List.of(1.0, 3.0), values(noted, "", number("x")));
    Path summed =
        file(
            book(
                row("arm", "y"),
                row("a", 1),
                row("a", 3),
                row("a Total", 4),
                row("b", 5),
                row("b", 6)));
    assertRefused("row 4: error: this looks like a row of totals", summed, "", number("y"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          14  |                                | true
          27  |                                | true
          31  |                                | true
          36  |                                | true
          57  |                                | true
          58  |                                | true
          164 | yyyy"年"m"月"d"日";@           | true
          164 | [$-411]ggge"年"m"月"           | true
          164 | [$-F800]dddd\\, mmmm dd        | true
          164 | yyyy-mm-dd hh:mm:ss.000        | true
          164 | General                        | false
          164 | 0.00E+00                       | false
          164 | 0 "days";[Red]0                | false
          164 | [h]:mm                         | false
          4   |                                | false
          """)
  void formatsTellDatesFromNumbers(int id, String code, boolean isDate) {
    String format =
        code == null
            ? ""
            : "<numFmts><numFmt numFmtId=\"" + id + "\" formatCode='" + code + "'/></numFmts>";
    Path file =
        edited(
            book(
                row("t"),
                row(new Raw("s=\"1\"", "<v>43830</v>")),
                row(new Raw("s=\"1\"", "<v>43831</v>"))),
            xml ->
                xml.replace("\"14\"", "\"" + id + "\"").replace("<cellXfs>", format + "<cellXfs>"));
    String where = "where t >= \"2020-01-01\"";
    if (isDate) {
      assertEquals(List.of(43831.0), values(file, where, number("t")));
    } else {
      assertRefused("cannot be compared", file, where, number("t"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "true"})
  void the1904SystemStartsLater(String flag) {
    // The two systems are 1,462 days apart.
    Path file =
        edited(
            book(
                row("t"),
                row(new Raw("s=\"1\"", "<v>42368</v>")),
                row(new Raw("s=\"1\"", "<v>42369</v>"))),
            xml -> xml.replace("<sheets>", "<workbookPr date1904=\"" + flag + "\"/><sheets>"));
    assertEquals(List.of(42369.0), values(file, "where t == \"2020-01-01\"", number("t")));
  }

  @Test
  void isoDatesAreDatesAndNumbers() {
    Path file =
        file(
            book(
                row("t"),
                row(new Raw("t=\"d\"", "<v>2019-12-31</v>")),
                row(new Raw("t=\"d\"", "<v>2020-01-01T12:00:00Z</v>"))));
    assertEquals(List.of(43830.0, 43831.5), values(file, "", number("t")));
    assertEquals(List.of(43831.5), values(file, "where t == \"2020-01-01\"", number("t")));
    assertEquals(
        List.of(0.25),
        values(file(book(row("t"), row(new Raw("t=\"d\"", "<v>06:00:00</v>")))), "", number("t")));
  }
}
