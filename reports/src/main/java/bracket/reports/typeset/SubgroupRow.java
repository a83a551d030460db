package bracket.reports.typeset;

import bracket.compiler.model.Scenario;
import bracket.grammar.tree.Words;
import bracket.runtime.results.Result;
import bracket.runtime.results.Subgroups;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A subgroup's result under its label, such as {@code G = 1}. A label may hold text from data. */
public record SubgroupRow(String label, Result result) {
  private static final Pattern BIN =
      Pattern.compile("[(\\[]-?(inf|[0-9][-+0-9.eE]*), -?(inf|[0-9][-+0-9.eE]*)[)\\]]");

  /** None, unless the statement has {@code by}. */
  public static List<SubgroupRow> of(Result whole) {
    return subgroups(whole).map(s -> new SubgroupRow(label(s), s.asResult(whole))).toList();
  }

  /** The statement's own result, and then its subgroups. */
  public static List<SubgroupRow> withOverall(Result whole) {
    return Stream.concat(Stream.of(new SubgroupRow("overall", whole)), of(whole).stream()).toList();
  }

  /** The covariates that make the subgroups. */
  public static String covariates(Result whole) {
    return subgroups(whole).findFirst().map(s -> String.join(", ", s.at().keySet())).orElse("");
  }

  /** What the table and the figure of a result's subgroups are both filed under. */
  public static String id(Result whole) {
    return "subgroups-" + whole.scenario() + "-" + whole.name();
  }

  public static String title(Result whole) {
    return whole.name()
        + " by "
        + covariates(whole)
        + (whole.scenario().equals(Scenario.BASELINE)
            ? ""
            : ", in the scenario " + whole.scenario());
  }

  private static Stream<Subgroups.Subgroup> subgroups(Result whole) {
    return whole.detail(Subgroups.class).stream().flatMap(all -> all.value().stream());
  }

  private static String label(Subgroups.Subgroup subgroup) {
    return subgroup.at().entrySet().stream()
        .map(SubgroupRow::condition)
        .collect(Collectors.joining(", "));
  }

  private static String condition(Map.Entry<String, Object> at) {
    String value =
        at.getValue() instanceof Double number ? Words.number(number) : at.getValue().toString();
    return at.getKey() + (BIN.matcher(value).matches() ? " in " : " = ") + value;
  }
}
