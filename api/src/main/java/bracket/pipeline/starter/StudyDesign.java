package bracket.pipeline.starter;

/** The designs that a starter plan can have. */
public enum StudyDesign {
  INSTRUMENT,
  MECHANISM,
  ATTRITION,
  WEIGHTING
}
