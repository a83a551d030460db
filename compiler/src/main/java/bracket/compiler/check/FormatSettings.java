package bracket.compiler.check;

import bracket.compiler.model.Delimiter;
import bracket.compiler.model.FileFormat;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Suggestions;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Checks the settings of the data block that say how to read the file. */
final class FormatSettings {
  static final List<String> KEYS =
      List.of("sheet", "header", "delimiter", "decimal", "thousands", "encoding", "row_names");
  private static final int LAST_HEADER = 100_000;

  private final Block block;
  private final Diagnostics diagnostics;
  private final Map<String, String> format = new TreeMap<>();

  private FormatSettings(Block block, Diagnostics diagnostics) {
    this.block = block;
    this.diagnostics = diagnostics;
  }

  static Map<String, String> check(Block block, @Nullable String file, Diagnostics diagnostics) {
    FormatSettings settings = new FormatSettings(block, diagnostics);
    settings.read();
    Optional.ofNullable(file).flatMap(FileFormat::byName).ifPresent(settings::checkApply);
    return Collections.unmodifiableMap(settings.format);
  }

  private void read() {
    read("sheet", name -> !name.isBlank(), "a sheet's name");
    read(
        "header",
        line -> line.matches("[1-9][0-9]{0,5}") && Integer.parseInt(line) <= LAST_HEADER,
        "the number of the header's line, from 1 to " + LAST_HEADER);
    read(
        "delimiter",
        mark -> Delimiter.of(mark).isPresent(),
        Suggestions.list(Delimiter.USUAL.stream().map(Delimiter::name).toList())
            + " or a punctuation mark in quotes");
    read("decimal", List.of(".", ",")::contains, "\".\" or \",\"");
    read(
        "thousands",
        mark ->
            List.of(",", ".", " ", "'", "none").contains(mark)
                && !mark.equals(format.get("decimal")),
        "\",\", \".\", \" \", \"'\" or none, and differs from 'decimal'");
    read(
        "encoding",
        name -> name.matches("[A-Za-z0-9][\\w.:+-]*") && Charset.isSupported(name),
        "the name of an encoding, such as \"utf-8\", \"windows-1251\" or \"shift_jis\"");
    read("row_names", List.of("true", "false")::contains, "true or false");
  }

  private void read(String key, Predicate<String> allowed, String rule) {
    block
        .value(key)
        .ifPresent(
            expr -> {
              String text = block.text(expr);
              if (allowed.test(text)) {
                format.put(key, text);
              } else {
                diagnostics.error(expr.span(), "'" + key + "' is " + rule);
              }
            });
  }

  private void checkApply(FileFormat kind) {
    KEYS.stream()
        .filter(key -> !kind.settings().contains(key))
        .flatMap(key -> block.find(key).stream())
        .forEach(
            setting ->
                diagnostics.error(
                    setting.key().span(),
                    "'" + setting.key().text() + "' does not apply to " + kind.description()));
  }
}
