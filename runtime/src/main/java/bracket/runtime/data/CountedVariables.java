package bracket.runtime.data;

import bracket.compiler.model.Variable;
import bracket.grammar.tree.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The variables by which units are counted, as places among the requests.
 *
 * @param discrete those that have levels
 * @param arms the randomized ones or, if there is none, the treatments, as far as every unit has
 *     them
 */
record CountedVariables(List<ColumnRequest> requests, int[] discrete, int[] arms) {
  static CountedVariables of(List<ColumnRequest> requests) {
    int[] discrete =
        IntStream.range(0, requests.size())
            .filter(
                i ->
                    requests.get(i).variable() != null
                        && !variable(requests, i).isReal()
                        && requests.get(i).domain() != null)
            .toArray();
    int[] arms =
        IntStream.of(discrete)
            .filter(i -> variable(requests, i).isRandomized() && requests.get(i).onlyIf().isEmpty())
            .toArray();
    return new CountedVariables(
        requests,
        discrete,
        arms.length > 0
            ? arms
            : IntStream.of(discrete)
                .filter(
                    i ->
                        variable(requests, i).role() == Role.TREATMENT
                            && requests.get(i).onlyIf().isEmpty())
                .toArray());
  }

  private static Variable variable(List<ColumnRequest> requests, int place) {
    return Objects.requireNonNull(requests.get(place).variable());
  }

  Variable variable(int place) {
    return variable(requests, place);
  }

  /** The arm's number, or -1 if a value is missing or there are no arms. */
  long arm(double[] levels) {
    long arm = arms.length == 0 ? -1 : 0;
    for (int place : arms) {
      if (Double.isNaN(levels[place])) {
        return -1;
      }
      arm = arm * variable(place).size() + (long) levels[place];
    }
    return arm;
  }

  String armName(long arm) {
    List<String> parts = new ArrayList<>();
    long rest = arm;
    for (int i = arms.length - 1; i >= 0; i--) {
      int size = variable(arms[i]).size();
      parts.add(0, levelName(arms[i], (int) (rest % size)));
      rest /= size;
    }
    return String.join(", ", parts);
  }

  String levelName(int place, int level) {
    return variable(place).name() + " = " + variable(place).domain().label(level);
  }
}
