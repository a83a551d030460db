package bracket.compiler.estimates;

import bracket.compiler.model.Formula;
import bracket.compiler.numerics.Tolerance;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * All of a plan's estimates as one list of steps, each of which reads only earlier ones. What two
 * estimates share is computed once, and one backward pass gives the delta method its derivatives.
 */
public record Arithmetic(List<Step> steps) {

  /** A sum in which terms that cancel leave zero, and not a rounding error with a sign. */
  static double sum(double a, double b) {
    double sum = a + b;
    return Math.abs(sum) < Tolerance.CANCELLED * Math.abs(a) ? 0 : sum;
  }

  /** NaN if the operation has no finite value. */
  public static double apply(Formula.Kind kind, double a, double b) {
    double value =
        switch (kind) {
          case PLUS -> sum(a, b);
          case MINUS -> sum(a, -b);
          case TIMES -> a * b;
          case DIVIDE -> a / b;
          case LOG -> StrictMath.log(a);
          case EXP -> StrictMath.exp(a);
          case SQRT -> Math.sqrt(a);
          case ABS -> Math.abs(a);
          default -> throw new IllegalArgumentException(kind + " is not arithmetic");
        };
    return Double.isFinite(value) ? value + 0.0 : Double.NaN;
  }

  /** The places of the inputs that some steps rest on, in order. */
  public int[] inputs(int... of) {
    BitSet reached = reached(of);
    return reached.stream().filter(at -> steps.get(at) instanceof Step.Input).toArray();
  }

  /** The step at one of the places that {@link #inputs} gives. */
  public Step.Input input(int at) {
    if (steps.get(at) instanceof Step.Input input) {
      return input;
    }
    throw new IllegalArgumentException("step " + at + " is no input");
  }

  public boolean restsOnBound(int step) {
    return Arrays.stream(inputs(step)).anyMatch(at -> steps.get(at) instanceof Step.Bound);
  }

  private BitSet reached(int... of) {
    BitSet reached = new BitSet();
    Arrays.stream(of).forEach(reached::set);
    for (int at = reached.length() - 1; at >= 0; at = reached.previousSetBit(at - 1)) {
      if (steps.get(at) instanceof Step.Apply apply) {
        reached.set(apply.left());
        reached.set(apply.right());
      }
    }
    return reached;
  }

  /** The values of some steps, and of all that they rest on, from those of the inputs. */
  public double[] values(IntToDoubleFunction input, int... of) {
    double[] values = new double[steps.size()];
    for (int at : reached(of).stream().toArray()) {
      Step step = steps.get(at);
      values[at] =
          step instanceof Step.Apply a
              ? apply(a.kind(), values[a.left()], values[a.right()])
              : step instanceof Step.Constant constant ? constant.value() : input.applyAsDouble(at);
    }
    return values;
  }

  /** The derivative of one step by each that it rests on; not finite where there is none. */
  public double[] derivatives(int step, double[] values) {
    double[] slopes = new double[steps.size()];
    slopes[step] = 1;
    BitSet reached = reached(step);
    for (int at = step; at >= 0; at = reached.previousSetBit(at - 1)) {
      if (steps.get(at) instanceof Step.Apply apply) {
        double a = values[apply.left()];
        double b = values[apply.right()];
        slopes[apply.left()] +=
            slopes[at]
                * switch (apply.kind()) {
                  case TIMES -> b;
                  case DIVIDE -> 1 / b;
                  case LOG -> 1 / a;
                  case EXP -> values[at];
                  case SQRT -> 0.5 / values[at];
                  case ABS -> a / values[at];
                  default -> 1;
                };
        slopes[apply.right()] +=
            slopes[at]
                * switch (apply.kind()) {
                  case PLUS -> 1;
                  case MINUS -> -1;
                  case TIMES -> a;
                  case DIVIDE -> -values[at] / b;
                  default -> 0;
                };
      }
    }
    return slopes;
  }
}
