package bracket.runtime.results;

/** Why an interval that the plan asks for could not be made. The result's other numbers stand. */
public record MissingInterval(String reason) implements Detail {
  @Override
  public String key() {
    return "interval_failed";
  }
}
