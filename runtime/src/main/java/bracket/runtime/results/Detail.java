package bracket.runtime.results;

/**
 * A record attached to a result or to a whole run. The JSON has it under its key, and the report
 * shows it by the template of that name.
 */
public interface Detail {
  String key();

  /** A detail that the JSON holds as a single value, such as a word, and not as an object. */
  interface Plain extends Detail {
    Object value();
  }
}
