package bracket.pipeline.frames;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Formula;
import bracket.compiler.model.Variable;
import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.data.DataSource;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Subgroups;
import bracket.runtime.results.Subgroups.Subgroup;
import bracket.runtime.table.Spelling;
import bracket.runtime.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A data frame from R or Python, as the data of a plan. */
public final class FrameSource implements DataSource {
  private final FrameFile frame;
  private final CheckedPlan plan;

  public FrameSource(Path path, CheckedPlan plan) {
    frame = FrameFile.read(path);
    this.plan = plan;
  }

  /** Whether a package wrote this file. */
  public static boolean isFrame(Path path) {
    return path.toString().endsWith(".bracket-frame");
  }

  @Override
  public Table open(DataSpec spec) {
    return new FrameTable(frame, new ColumnUses(plan, spec).in(frame), spec.missing());
  }

  /**
   * Lists subgroups in the order of a factor's levels, where the plan leaves a covariate's values
   * to the data. It is done last, so that no number depends on that order.
   */
  public Results inLevelOrder(Results run) {
    Map<String, List<String>> levels = new HashMap<>();
    for (Variable variable : ColumnUses.variables(plan)) {
      if (variable.domain() instanceof Domain.Unlisted
          && variable.source().formula() instanceof Formula.Column source) {
        frame.named(source.name()).stream()
            .filter(column -> column.kind() != FrameFile.Kind.TEXT && !column.levels().isEmpty())
            .forEach(column -> levels.put(variable.name(), keys(column.levels())));
      }
    }
    return levels.isEmpty()
        ? run
        : run.with(run.results().stream().map(each -> sorted(each, levels)).toList(), List.of());
  }

  private static Result sorted(Result result, Map<String, List<String>> levels) {
    List<Detail> details =
        result.details().stream()
            .map(detail -> detail instanceof Subgroups all ? sorted(all.value(), levels) : detail)
            .toList();
    return result.withDetails(details);
  }

  /** Every combination is listed, the last covariate changing fastest; that stays so. */
  private static Detail sorted(List<Subgroup> subgroups, Map<String, List<String>> levels) {
    List<Subgroup> sorted = new ArrayList<>(subgroups);
    List<String> covariates = List.copyOf(subgroups.get(0).at().keySet());
    for (int i = covariates.size() - 1; i >= 0; i--) {
      String covariate = covariates.get(i);
      List<String> order =
          levels.getOrDefault(
              covariate, keys(subgroups.stream().map(each -> each.at().get(covariate)).toList()));
      Map<String, Integer> places = new HashMap<>();
      order.forEach(key -> places.putIfAbsent(key, places.size()));
      sorted.sort(
          Comparator.comparingInt(
              each -> places.getOrDefault(key(String.valueOf(each.at().get(covariate))), 0)));
    }
    return new Subgroups(sorted);
  }

  private static List<String> keys(List<?> values) {
    return values.stream().map(value -> key(String.valueOf(value))).toList();
  }

  /** The same for all spellings that the loader takes for one category. */
  private static String key(String value) {
    double number = Spelling.number(value);
    return Double.isNaN(number) ? Spelling.fold(value) : Spelling.of(number);
  }
}
