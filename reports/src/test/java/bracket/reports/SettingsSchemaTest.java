package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.model.Setting;
import bracket.compiler.model.ValueRule;
import bracket.grammar.tree.Words;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * The plan schema's settings are made from the table of settings. With {@code -Dregenerate} they
 * are written afresh; their descriptions are kept.
 */
class SettingsSchemaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Path FILE = Runs.ROOT.resolve("schemas/plan.schema.json");
  private static final int WIDTH = 100;

  @Test
  void theSchemaHasTheTablesSettings() throws IOException {
    JsonNode schema = JSON.readTree(FILE.toFile());
    for (Setting.Block block : Setting.Block.values()) {
      JsonNode section = schema.get("properties").get(block.keyword());
      ObjectNode properties =
          (ObjectNode)
              (section.has("anyOf") ? section.get("anyOf").get(1) : section).get("properties");
      JsonNode before = properties.deepCopy();
      properties.retain("file");
      block
          .settings()
          .forEach(
              setting ->
                  properties.set(
                      setting.yamlKey(), entry(setting, before.path(setting.yamlKey()))));
      properties.set("about", reference("about"));
    }
    String text = print(schema, 0, 0) + "\n";
    if (System.getProperty("regenerate") != null) {
      Files.writeString(FILE, text);
    }
    assertEquals(Files.readString(FILE), text);
  }

  /**
   * The grammar cannot see the table, so it lists the settings whose YAML values are plain text.
   */
  @Test
  void theYamlReaderKnowsWhichSettingsAreText() {
    assertEquals(
        Arrays.stream(Setting.values())
            .filter(
                s ->
                    s.shape() == Setting.Shape.CODES
                        || s.shape() == Setting.Shape.FILE
                        || (!s.formats().isEmpty()
                            && s != Setting.HEADER
                            && s != Setting.ROW_NAMES))
            .map(Setting::key)
            .collect(Collectors.toSet()),
        Words.LITERAL_SETTINGS);
  }

  private static ObjectNode entry(Setting setting, JsonNode before) {
    ObjectNode entry = JSON.createObjectNode();
    if (before.has("description")) {
      entry.set("description", before.get("description"));
    }
    return entry.setAll(
        switch (setting.shape()) {
          case COLUMN -> reference("expression");
          case COLUMNS, VARIABLES, CODES -> reference("values");
          case FILE -> reference("value");
          case METHOD -> JSON.createObjectNode().put("type", "string");
          case RULED ->
              setting.has(Setting.Trait.SEVERAL)
                  ? several(ruled(setting.rule().orElseThrow()))
                  : ruled(setting.rule().orElseThrow());
        });
  }

  private static ObjectNode ruled(ValueRule rule) {
    ObjectNode node = JSON.createObjectNode();
    ValueRule.Numbers numbers = rule.numbers();
    if (numbers != null) {
      ObjectNode limits = node.putArray("allOf").add(reference("number")).addObject();
      limit(limits, numbers.excludesLow() ? "exclusiveMinimum" : "minimum", numbers.low());
      limit(limits, numbers.excludesHigh() ? "exclusiveMaximum" : "maximum", numbers.high());
      if (numbers.isWhole()) {
        limits.put("multipleOf", 1);
      }
    } else if (rule.words().isEmpty()) {
      return reference("value");
    } else {
      ArrayNode words = node.putArray("enum");
      rule.words().forEach(words::add);
      rule.words().stream()
          .filter(List.of("true", "false")::contains)
          .forEach(word -> words.add(Boolean.parseBoolean(word)));
    }
    return node;
  }

  private static void limit(ObjectNode limits, String name, double value) {
    if (Double.isFinite(value)) {
      limits.putRawValue(name, new RawValue(Words.number(value)));
    }
  }

  private static ObjectNode several(ObjectNode one) {
    ObjectNode node = JSON.createObjectNode();
    node.putArray("anyOf")
        .add(one)
        .addObject()
        .put("type", "array")
        .put("minItems", 1)
        .set("items", one);
    return node;
  }

  private static ObjectNode reference(String definition) {
    return JSON.createObjectNode().put("$ref", "#/definitions/" + definition);
  }

  /** On one line if that fits after what is already there, and else an item to a line. */
  private static String print(JsonNode node, int indent, int used) {
    if (!node.isContainerNode()) {
      return node.toString();
    }
    List<String> keys =
        node.isArray()
            ? Collections.nCopies(node.size(), "")
            : node.properties().stream()
                .map(field -> TextNode.valueOf(field.getKey()) + ": ")
                .toList();
    List<String> items = new ArrayList<>();
    node.forEach(
        child ->
            items.add(
                keys.get(items.size())
                    + print(child, indent + 2, keys.get(items.size()).length())));
    String open = node.isArray() ? "[" : "{";
    String close = node.isArray() ? "]" : "}";
    String line = open + String.join(", ", items) + close;
    String inner = "\n" + " ".repeat(indent + 2);
    return indent + used + line.length() < WIDTH && !line.contains("\n")
        ? line
        : open + inner + String.join("," + inner, items) + "\n" + " ".repeat(indent) + close;
  }
}
