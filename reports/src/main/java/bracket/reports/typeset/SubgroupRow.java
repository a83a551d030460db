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
  public static final String UNADJUSTED =
      "The subgroups' intervals are not adjusted for multiplicity, and comparing two does not test"
          + " whether the subgroups differ.";

  private static final Pattern BIN =
      Pattern.compile("[(\\[]-?(inf|[0-9][-+0-9.eE]*), -?(inf|[0-9][-+0-9.eE]*)[)\\]]");

  /** None, unless the statement has {@code by}. */
  public static List<SubgroupRow> of(Result whole, Labels labels) {
    return subgroups(whole).map(s -> new SubgroupRow(label(s, labels), s.asResult(whole))).toList();
  }

  /** The statement's own result, and then its subgroups. */
  public static List<SubgroupRow> withOverall(Result whole, Labels labels) {
    return Stream.concat(Stream.of(new SubgroupRow("overall", whole)), of(whole, labels).stream())
        .toList();
  }

  /** The covariates that make the subgroups. */
  public static String covariates(Result whole, Labels labels) {
    return subgroups(whole)
        .limit(1)
        .flatMap(s -> s.at().keySet().stream())
        .map(labels::variable)
        .collect(Collectors.joining(" and "));
  }

  /** What the table and the figure of a result's subgroups are both filed under. */
  public static String id(Result whole) {
    return "subgroups-" + whole.scenario() + "-" + whole.name();
  }

  public static String title(Result whole, Labels labels) {
    return whole.name()
        + " by "
        + covariates(whole, labels)
        + (whole.scenario().equals(Scenario.BASELINE)
            ? ""
            : ", in the scenario " + whole.scenario());
  }

  private static Stream<Subgroups.Subgroup> subgroups(Result whole) {
    return whole.detail(Subgroups.class).stream().flatMap(all -> all.value().stream());
  }

  private static String label(Subgroups.Subgroup subgroup, Labels labels) {
    return subgroup.at().entrySet().stream()
        .map(at -> condition(at, labels))
        .collect(Collectors.joining(", "));
  }

  private static String condition(Map.Entry<String, Object> at, Labels labels) {
    String value =
        at.getValue() instanceof Double number ? Words.number(number) : at.getValue().toString();
    return BIN.matcher(value).matches()
        ? labels.variable(at.getKey()) + " in " + value
        : labels.equality(at.getKey(), value);
  }
}
