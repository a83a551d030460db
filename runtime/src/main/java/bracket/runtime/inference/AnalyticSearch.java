package bracket.runtime.inference;

import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.program.ObservedDistribution;
import bracket.runtime.bounds.Ends;

/**
 * What the analytic method finds for one target, under assumptions whose wide choices are settled.
 */
sealed interface AnalyticSearch permits AnalyticEnds, StratifiedEnds {
  /** The bounds in the sample or, if that refutes the model, at the nearest allowed reweighting. */
  Ends ends();

  /** The distribution at the nearest allowed reweighting. */
  ObservedDistribution nearest();

  /** The direction in which the draws must move to push one end outward, at any length. */
  double[] outward(boolean upper);

  /** The test of the model itself. */
  TestOutcome modelTest();

  /** The least and greatest value that the target could have. */
  double[] range();

  /** One end of the interval, before it is cut to the target's range. The bounds must exist. */
  double limit(boolean upper, double alpha);

  /** Tests that the assumptions hold and the target meets a threshold. */
  TestOutcome test(Question.Threshold<Target> threshold, double alpha);
}
