package bracket.lsp;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.sign.SignTest;
import bracket.grammar.tree.Role;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The words that are not the grammar's keywords. Tests hold them to what the checker accepts. */
final class Vocabulary {
  static final Map<String, List<String>> SETTINGS =
      Map.of(
          "data",
          words(
              "counts probabilities weights cluster where missing adjust_for instrumented_by sheet"
                  + " header delimiter decimal thousands encoding row_names"),
          "inference",
          words("level draws seed intervals link trim"),
          "simulation",
          words("sizes replications power allocation pilot mixing cluster_size icc"));

  static final List<String> METHODS =
      Stream.concat(
              Arrays.stream(Method.Kind.values()).map(Method.Kind::keyword),
              Stream.concat(
                  Stream.of("joint"),
                  Arrays.stream(SignTest.Rule.values()).map(SignTest.Rule::keyword)))
          .toList();
  static final List<String> LINKS =
      Arrays.stream(Inference.Link.values()).map(Inference.Link::keyword).toList();
  static final List<String> ROLES =
      Stream.concat(
              Arrays.stream(Role.values()).map(Role::keyword), Stream.of("mediators", "covariates"))
          .toList();

  static final List<String> CHANGES = words("assume drop relax");
  static final List<String> OVER_TYPES = words("E P abs min max sqrt full_mediation");
  static final List<String> OVER_COLUMNS = words("log exp sqrt abs missing factor");
  static final List<String> OVER_ESTIMATES = words("mean log exp sqrt abs");
  static final List<String> NULLS = words("model same_sign opposite_sign");

  static final List<String> YAML_SECTIONS =
      words(
          "plan about data inference variables strata assume relax estimates bounds tests"
              + " scenarios sweeps breakdowns grids population simulation");

  /** The keys of an entry in each section; the first is what a plain value stands for. */
  static final Map<String, List<String>> YAML_KEYS =
      Map.ofEntries(
          Map.entry("variables", words("role randomized parents in range from bins cut_at")),
          Map.entry("strata", words("condition")),
          Map.entry("assume", words("that")),
          Map.entry("relax", words("by")),
          Map.entry("estimates", words("value se")),
          Map.entry("bounds", words("target using")),
          Map.entry("tests", words("claim using")),
          Map.entry("scenarios", CHANGES),
          Map.entry("sweeps", words("of relaxing from to step")),
          Map.entry("breakdowns", words("conclusion relaxing")),
          Map.entry("grids", words("relaxing entropy")));

  private Vocabulary() {}

  private static List<String> words(String spaced) {
    return List.of(spaced.split(" ", -1));
  }
}
