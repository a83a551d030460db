package bracket.runtime.driver;

import bracket.runtime.results.ArmOutcomes;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Result;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one analysis adds to a run. A plan of reported estimates alone has no data. */
public record Findings(
    @Nullable DataSummary data, List<Result> results, List<Detail> details, List<String> warnings) {
  public static final Findings NONE = new Findings(null, List.of(), List.of(), List.of());

  /** Combines two analyses' findings, keeping the first summary of the data and of its arms. */
  public Findings and(Findings other) {
    return new Findings(
        data == null ? other.data : data,
        joined(results, other.results),
        joined(
            details,
            other.details.stream()
                .filter(d -> data == null || !(d instanceof ArmOutcomes))
                .toList()),
        joined(allWarnings(), other.allWarnings()).stream().distinct().toList());
  }

  private List<String> allWarnings() {
    return data == null ? warnings : joined(data.warnings(), warnings);
  }

  private static <T> List<T> joined(List<T> a, List<T> b) {
    return Stream.concat(a.stream(), b.stream()).toList();
  }
}
