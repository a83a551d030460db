package bracket.runtime.results;

/** How a result came out. */
public enum Status {
  OK,
  /** No population fits both the assumptions and the observed distribution. */
  REFUTED,
  /** The stratum is surely empty. */
  UNDEFINED,
  FAILED
}
