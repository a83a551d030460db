package bracket.lsp;

import bracket.compiler.model.Method;
import bracket.compiler.model.Setting;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The words that are not the grammar's keywords. Tests hold them to what the checker accepts. */
final class Vocabulary {
  static final Map<String, List<String>> SETTINGS =
      Arrays.stream(Setting.Block.values())
          .collect(
              Collectors.toMap(
                  Setting.Block::keyword,
                  block -> block.settings().stream().map(Setting::yamlKey).toList()));

  static final List<String> METHODS = Method.Kind.keywords(Method.Use.values());
  static final List<String> LINKS = Setting.LINK.rule().orElseThrow().words();
  static final List<String> ROLES =
      Stream.concat(
              Arrays.stream(Role.values()).map(Role::keyword), Stream.of("mediators", "covariates"))
          .toList();

  static final List<String> CHANGES = Statement.Kind.SCENARIO.keys();
  static final List<String> OVER_TYPES = words("E P abs min max sqrt full_mediation bin");
  static final List<String> OVER_TARGETS = words("Q");
  static final List<String> OVER_CLAIMS = words("either");
  static final List<String> OVER_COLUMNS = words("log exp sqrt abs missing factor");
  static final List<String> OVER_ESTIMATES = words("mean log exp sqrt abs");
  static final List<String> NULLS = words("model same_sign opposite_sign");

  static final List<String> YAML_SECTIONS = Statement.Kind.sections();

  /** The keys of an entry in each section. */
  static final Map<String, List<String>> YAML_KEYS =
      Arrays.stream(Statement.Kind.values())
          .filter(kind -> !kind.keys().isEmpty())
          .collect(Collectors.toMap(Statement.Kind::section, Statement.Kind::keys));

  private Vocabulary() {}

  private static List<String> words(String spaced) {
    return List.of(spaced.split(" ", -1));
  }
}
