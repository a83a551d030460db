package bracket.runtime.learning;

/** Ever more flexible fits of a response on two folds fewer than all. The first is a constant. */
interface FitPath {
  /** One fit, which stays as it is while its path goes on. */
  @FunctionalInterface
  interface Fit {
    /** Adds the index that some rows of the sample would have in a group. */
    void addTo(double[] sums, int[] rows, int group);
  }

  /** Starts the paths of one learner on some examples. */
  interface Starter {
    FitPath without(int first, int second);

    /** The most steps of a path. */
    int steps();
  }

  void advance();

  /** The current fit's mean for every example, also those left out. */
  double[] means();

  Fit fit();
}
