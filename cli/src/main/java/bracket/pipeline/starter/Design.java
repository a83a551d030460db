package bracket.pipeline.starter;

/** The designs that a starter plan can have. */
public enum Design {
  INSTRUMENT,
  MECHANISM,
  ATTRITION,
  WEIGHTING
}
