package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.reports.typeset.JsonReport;
import bracket.runtime.results.Results;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The published schemas accept what Bracket reads and writes, and reject what it does not. */
class SchemaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final ObjectMapper YAML = new YAMLMapper();
  private static final Schema PLAN = schema("plan", false);
  private static final Schema RESULTS = schema("results", false);

  /** It refuses fields that it does not describe, so that none goes undocumented. */
  private static final Schema EVERY_FIELD = schema("results", true);

  private static final String GOOD =
      """
      plan: A trial
      data: {file: trial.csv, counts: n}
      inference: {level: 0.9, draws: 100}
      variables:
        Z: {role: instrument, in: [0, 1]}
        D: {role: treatment, parents: [Z], in: [0, 1]}
        Y: {role: outcome, parents: D, range: [0, 9], bins: 3}
      assume: {monotone: D(1) >= D(0)}
      bounds:
        ate: {target: 'E[Y(1) - Y(0)]'}
      scenarios:
        free: {drop: monotone}
      sweeps:
        curve: {of: ate, relaxing: monotone, from: 0, to: 0.2, step: 0.1}
      """;

  private static Schema schema(String name, boolean closed) {
    JsonNode schema = parse(JSON, Runs.read("schemas/" + name + ".schema.json"));
    if (closed) {
      close(schema);
    }
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(schema);
  }

  private static void close(JsonNode node) {
    node.forEach(SchemaTest::close);
    if (node.path("type").asText().equals("object") && node.has("properties")) {
      ((ObjectNode) node).put("additionalProperties", false);
    }
  }

  private static JsonNode parse(ObjectMapper mapper, String text) {
    try {
      return mapper.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#all")
  void describesEveryFieldOfResults(Results run) {
    assertEquals(List.of(), EVERY_FIELD.validate(parse(JSON, JsonReport.of(run))));
  }

  @Test
  void acceptsStoredResultsAndFieldsOfLaterReleases() {
    ObjectNode stored =
        (ObjectNode) parse(JSON, Runs.read("cli/src/test/resources/format-1/results.json"));
    assertEquals(List.of(), EVERY_FIELD.validate(stored));
    assertEquals(List.of(), RESULTS.validate(stored.put("new_field", 1)));
    assertFalse(EVERY_FIELD.validate(stored).isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                  | format      | 2
          ''                  | results     |
          /plan               | fingerprint | "abc"
          /data               | rows_used   | -1
          /results/0          | lower       |
          /results/0          | lower       | "0.1"
          /results/0          | status      | "fine"
          /results/0          | status      | "refuted"
          /results/0          | kind        | "test"
          /results/0          | p_value     | 1.5
          /results/0/interval | upper       |
          /results/0/interval | level       | 95
          """)
  void rejectsWrongResults(String place, String field, String value) {
    JsonNode results = parse(JSON, JsonReport.of(Runs.of("vitamin-a.bracket")));
    ObjectNode owner = (ObjectNode) results.at(place);
    if (value == null) {
      assertNotNull(owner.remove(field));
    } else {
      owner.set(field, parse(JSON, value));
    }
    assertFalse(RESULTS.validate(results).isEmpty());
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#gallery")
  void acceptsEveryPlanOfTheGalleryAsYaml(String file) {
    String text = Runs.read("specs/" + file);
    String yaml =
        file.endsWith(".yaml")
            ? text
            : Syntax.format(Syntax.parse(new Source(file, text), new Diagnostics()), true);
    assertEquals(List.of(), PLAN.validate(parse(YAML, yaml)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bounds:            | bound:
          counts: n          | count: n
          level: 0.9         | level: 90
          draws: 100         | draws: many
          role: instrument   | role: nudge
          role: instrument,  | ''
          instrument, in: [0, 1] | instrument
          range: [0, 9]      | range: [0, 9, 10]
          bins: 3            | bins: 3, cut_at: 5
          role: treatment    | role: covariates
          target:            | claim:
          drop:              | remove:
          , step: 0.1        | ''
          plan: A trial      | about: A trial
          """)
  void rejectsThePlansThatBracketRejects(String good, String bad) {
    assertEquals(List.of(), PLAN.validate(parse(YAML, GOOD)));
    assertTrue(Runs.check("plan.yaml", GOOD, new Diagnostics()).isPresent());
    String wrong = GOOD.replace(good, bad);
    assertFalse(PLAN.validate(parse(YAML, wrong)).isEmpty());
    assertTrue(Runs.check("plan.yaml", wrong, new Diagnostics()).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CovariateRuns.SITES,
        CovariateRuns.SCHOOLS,
        CovariateRuns.ODDS,
        RealRuns.TRIAL + "bound m: Q(0.5)[Y(1) | D == 1]"
      })
  void acceptsCovariatesSubgroupsAndOdds(String text) {
    String yaml =
        Syntax.format(Syntax.parse(new Source("p.bracket", text), new Diagnostics()), true);
    assertEquals(List.of(), PLAN.validate(parse(YAML, yaml)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grids: {g: {relaxing: A}}",
        "grids: {g: {relaxing: A, entropy: 0.1, odds: 2}}",
        "breakdowns: {b: {conclusion: ate > 0, relaxing: A, by: entropy}}"
      })
  void rejectsAMeasureThatIsMissingOrUnclear(String yaml) {
    assertFalse(PLAN.validate(parse(YAML, yaml)).isEmpty());
    Diagnostics diagnostics = new Diagnostics();
    Syntax.parse(new Source("p.yaml", yaml), diagnostics);
    assertTrue(diagnostics.hasErrors());
  }

  @Test
  void acceptsTheSettingsOfADataBlock() {
    String plan =
        """
        data:
          {file: a.csv, weights: w, cluster: c, where: x > 0, missing: [-99, refused], adjust_for: [a, b],
           header: 2, delimiter: semicolon, decimal: ",", thousands: ".", encoding: utf-8, row_names: true}
        """
            + GOOD.substring(GOOD.indexOf("inference"));
    assertTrue(Runs.check("plan.yaml", plan, new Diagnostics()).isPresent());
    assertEquals(List.of(), PLAN.validate(parse(YAML, plan)));
  }
}
