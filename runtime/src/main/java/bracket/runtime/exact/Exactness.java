package bracket.runtime.exact;

import bracket.compiler.model.Scenario;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Result;
import java.util.List;

/** What a run says of its bounds' exactness. */
public final class Exactness {
  private Exactness() {}

  /** Whether a bound was confirmed in rational arithmetic. */
  public record Mark(boolean isExact) implements Detail.Plain {
    @Override
    public String key() {
      return "exact";
    }

    @Override
    public Object value() {
      return isExact;
    }
  }

  /** Why it was not. */
  public record Reason(String text) implements Detail.Plain {
    @Override
    public String key() {
      return "not_exact";
    }

    @Override
    public Object value() {
      return text;
    }
  }

  /** The run's exact results; the JSON has their number. */
  public record Count(List<Result> exact) implements Detail.Plain {
    private static final int MOST_LINES = 8;
    private static final int LONGEST = 90;

    @Override
    public String key() {
      return "exact_bounds";
    }

    @Override
    public Object value() {
      return exact.size();
    }

    @Override
    public List<String> summary() {
      List<String> lines = exact.stream().map(Count::line).toList();
      return lines.size() <= MOST_LINES && lines.stream().allMatch(l -> l.length() <= LONGEST)
          ? lines
          : List.of(
              (exact.size() == 1 ? "1 bound is" : exact.size() + " bounds are")
                  + " confirmed exactly; the report has the fractions.");
    }

    private static String line(Result result) {
      Certificate certificate = result.detail(Certificate.class).orElseThrow();
      String lower = certificate.lower().value();
      String upper = certificate.upper().value();
      return result.name()
          + (result.scenario().equals(Scenario.BASELINE) ? "" : " (" + result.scenario() + ")")
          + " is exactly "
          + (lower.equals(upper) ? lower : "[" + lower + ", " + upper + "]")
          + ".";
    }
  }
}
