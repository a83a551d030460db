package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.reports.figures.Figures;
import bracket.runtime.results.Results;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The report as a reader meets it, in headless Chromium. */
class BrowserTest {
  /** What sticks out of the page or of its figure, and labels that lie on one another. */
  private static final String MISPLACED =
      """
      const found = [];
      if (document.documentElement.scrollWidth > arguments[0]) found.push('the page scrolls sideways');
      for (const svg of document.querySelectorAll('svg')) {
        const frame = svg.getBoundingClientRect();
        const labels = [...svg.querySelectorAll('text')].filter(t => t.textContent.length > 0);
        const boxes = labels.map(t => t.getBoundingClientRect());
        boxes.forEach((a, i) => {
          if (a.left < frame.left - 2 || a.right > frame.right + 2 || a.top < frame.top - 2
              || a.bottom > frame.bottom + 2) found.push('cut off: ' + labels[i].textContent);
          boxes.slice(0, i).forEach((b, j) => {
            if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3
                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3)
              found.push(labels[i].textContent + ' lies on ' + labels[j].textContent);
          });
        });
      }
      for (const link of document.querySelectorAll('a'))
        if (!document.getElementById(link.getAttribute('href').slice(1))) found.push(link.href);
      return found;
      """;

  /** The least contrast of any text with the page, as WCAG 2 defines it. */
  private static final String CONTRAST =
      """
      const light = colour => colour.match(/[\\d.]+/g).slice(0, 3).map(v => v / 255)
        .map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)
        .reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0.05);
      const page = light(getComputedStyle(document.body).backgroundColor);
      return Math.min(...[...document.querySelectorAll('p, a, li, td, summary, figcaption, text')]
        .map(e => light(getComputedStyle(e)[e.tagName == 'text' ? 'fill' : 'color']))
        .map(ink => Math.max(ink / page, page / ink)));
      """;

  @TempDir static Path folder;
  private static ChromeDriver browser;

  /** With both programs named, Selenium Manager never runs: nothing is fetched or reported. */
  @BeforeAll
  static void start() {
    ChromeOptions options = new ChromeOptions().setBinary(Runs.require("chromium").toFile());
    File driver = Runs.require("chromedriver").toFile();
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.quit();
    }
  }

  private static void open(Results run, int width, String media, String scheme) throws IOException {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    browser.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of(
            "media",
            media,
            "features",
            List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    Path page = Files.createTempFile(folder, "report", ".html");
    browser.get(Files.writeString(page, HtmlReport.of(run)).toUri().toString());
  }

  private static List<String> texts(String selector) {
    return browser.findElements(By.cssSelector(selector)).stream()
        .map(WebElement::getText)
        .toList();
  }

  private static boolean shows(String selector) {
    return (Boolean)
        browser.executeScript(
            "return document.querySelector(arguments[0]).checkVisibility()", selector);
  }

  static Stream<Named<Results>> kinds() throws IOException {
    return Runs.all()
        .filter(
            run ->
                run.getName()
                    .matches(
                        "(vitamin-a|job-search|therapy-two.*|attrition|wage-gap|.*-signs|close-substitute|class-size|fish-mercury|job-corps-cells|retirement-saving|double-sampling)\\..*|\\w+"));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void fitsAPhoneWithEverythingUnfolded(Results run) throws IOException {
    open(run, 360, "screen", "light");
    browser.executeScript("document.querySelectorAll('details').forEach(d => d.open = true)");
    assertEquals(List.of(), browser.executeScript(MISPLACED, 360));
    assertEquals(Figures.of(run).size(), browser.findElements(By.tagName("svg")).size());
  }

  @Test
  void theCheckOfLayoutSeesFaults() throws IOException {
    open(Runs.of("vitamin-a.bracket"), 360, "screen", "light");
    browser.executeScript(
        """
        document.querySelector('h1').style.width = '500px';
        const labels = document.querySelectorAll('text');
        labels[0].setAttribute('x', -50);
        labels[1].after(labels[1].cloneNode(true));
        """);
    assertEquals(
        List.of("the page scrolls sideways", "cut off: unobserved", "Z lies on Z"),
        browser.executeScript(MISPLACED, 360));
  }

  @Test
  void opensWithTheFindingsAndFoldsTheWorkings() throws IOException {
    open(Runs.of("job-search.bracket"), 1000, "screen", "light");
    List<String> order =
        List.of(
            "Findings", "The model", "The data", "Bounds", "Tests", "Sensitivity", "Provenance");
    assertEquals(order, texts("h2").stream().filter(order::contains).toList());
    assertTrue(texts("#findings .remarks").toString().contains("Cells are thin"));
    assertEquals(List.of("See the warnings under Findings."), texts(".noted.test .warning"));
    assertFalse(shows(".noted.sweep"));
    browser.findElement(By.xpath("//summary[contains(., 'numbers of this curve')]")).click();
    assertTrue(texts(".noted.sweep td").contains("[0.1068, 0.2610]"));
  }

  @Test
  void hostileTextStaysText() throws IOException {
    open(Runs.hostile(), 1000, "screen", "light");
    assertEquals(Runs.HOSTILE, browser.getTitle());
    for (String place : List.of("h1", ".prose", ".question b", ".noted.bound tbody th", "dt")) {
      assertTrue(texts(place).contains(Runs.HOSTILE), place);
    }
    assertEquals(
        List.of(), texts("script, img, link, iframe, object, [src], [href]:not([href^='#'])"));
    assertEquals(
        0L, browser.executeScript("return performance.getEntriesByType('resource').length"));
    assertTrue(texts("#findings .remarks").get(0).contains("deviates from its registration"));
    assertTrue(texts(".tag").contains("changed"));
  }

  @ParameterizedTest
  @CsvSource({"screen, light, 255", "screen, dark, 20", "print, dark, 255"})
  void isLegibleInDarkModeAndOnPaper(String media, String scheme, int red) throws IOException {
    open(Runs.of("job-search.bracket"), 700, media, scheme);
    assertTrue(
        browser
            .findElement(By.tagName("body"))
            .getCssValue("background-color")
            .startsWith("rgba(" + red + ","));
    assertTrue(((Number) browser.executeScript(CONTRAST)).doubleValue() >= 4.5);
    assertEquals(media.equals("print"), shows(".printed dl"));
    assertEquals(media.equals("screen"), shows("nav"));
  }
}
