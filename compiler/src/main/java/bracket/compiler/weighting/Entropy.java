package bracket.compiler.weighting;

import bracket.compiler.model.Inference;
import bracket.grammar.tree.Words;

/**
 * How far a true probability may lie from its estimate p, in multiples of sqrt(p (1 - p)) or, for
 * {@link Odds}, as a factor on its odds.
 */
public sealed interface Entropy {
  /** As a plan writes it. */
  String label();

  <R> R accept(Visitor<R> visitor);

  /** Handles every kind of entropy. */
  interface Visitor<R> {
    R visit(Given given);

    R visit(Ranked ranked);

    R visit(Omitted omitted);

    R visit(Relinked relinked);

    R visit(Odds odds);
  }

  /** Whether a score's model has what this calibration leaves out. */
  default boolean suits(Score score) {
    return true;
  }

  /** A number for each arm. */
  record Given(double arm0, double arm1) implements Entropy {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public String label() {
      return arm0 == arm1
          ? Words.number(arm0)
          : "(" + Words.number(arm0) + ", " + Words.number(arm1) + ")";
    }
  }

  /** The mean change in a score without a block's predictor of some rank by deviance. */
  record Ranked(String block, boolean isMediators, int rank) implements Entropy {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public String label() {
      return "omitting(" + block + ", " + rank + ")";
    }

    @Override
    public boolean suits(Score score) {
      return score != Score.TREATMENT || !isMediators;
    }
  }

  /** The mean change in a score without one predictor. */
  record Omitted(Predictor predictor) implements Entropy {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public String label() {
      return "omitting(" + predictor.name() + ")";
    }

    @Override
    public boolean suits(Score score) {
      return score.uses(predictor);
    }
  }

  /** The mean change in a score under the link that the plan does not use. */
  record Relinked(Inference.Link link) implements Entropy {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public String label() {
      return link.keyword();
    }
  }

  /**
   * The marginal sensitivity model (Tan 2006): the true odds are within a factor of the fitted
   * ones.
   */
  record Odds(double factor) implements Entropy {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public String label() {
      return "odds " + Words.number(factor);
    }
  }
}
