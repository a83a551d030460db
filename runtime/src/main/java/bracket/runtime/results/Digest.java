package bracket.runtime.results;

/** A hash of a run's findings, which shows an edit to one that has no certificate. */
public record Digest(String value) implements Detail.Plain {
  public static final String KEY = "digest";

  @Override
  public String key() {
    return KEY;
  }
}
