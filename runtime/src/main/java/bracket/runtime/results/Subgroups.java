package bracket.runtime.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A bound or a test for each value of some covariates, in order. */
public record Subgroups(List<Subgroup> value) implements Detail.Plain {
  /** {@code at} has each covariate's value: a number, a label or a bin. */
  public record Subgroup(
      Map<String, Object> at,
      Status status,
      @Nullable String message,
      Finding finding,
      List<String> notes,
      List<Detail> details) {

    /** As the result of the statement that it belongs to. */
    public Result asResult(Result whole) {
      return new Result(whole.name(), whole.scenario(), status, message, finding, notes, details);
    }
  }

  @Override
  public String key() {
    return "subgroups";
  }
}
