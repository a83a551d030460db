package bracket.runtime.data;

import bracket.compiler.model.Domain;
import bracket.grammar.source.Printable;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/**
 * Points out a number that lies so far from all the others that it is likely a code for a missing
 * one.
 */
final class StrayValues {
  /** A value is a stray if it is this many times the others' range away. */
  private static final double FAR = 1_000;

  /** Less will do for one that is spelt like a code, such as 9999 or -998. */
  private static final double FAR_FOR_A_CODE = 5;

  private static final Pattern CODE = Pattern.compile("-?9{2,}[6-9]?");

  private StrayValues() {}

  /** For the real outcomes and the covariates that are numbers. */
  static List<String> warnings(List<ColumnRequest> requests, Dataset dataset) {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < requests.size(); i++) {
      ColumnRequest request = requests.get(i);
      if (request.domain() instanceof Domain.Real
          || (request.isPredictor() && dataset.categories().get(i).isEmpty())) {
        stray(dataset.columns()[i])
            .ifPresent(
                value ->
                    warnings.add(
                        Printable.of(
                            "'"
                                + request.name()
                                + "' has the value "
                                + Words.number(value)
                                + ", far from all its others, and it is used as a number. If it is"
                                + " a code, list it under 'missing'.")));
      }
    }
    return warnings;
  }

  /** The greatest or the least value, if most rows are far from it and close to each other. */
  private static OptionalDouble stray(double[] column) {
    DoubleSummaryStatistics all =
        Arrays.stream(column).filter(Double::isFinite).summaryStatistics();
    double middle = all.getMin() / 2 + all.getMax() / 2;
    for (double extreme : new double[] {all.getMax(), all.getMin()}) {
      DoubleSummaryStatistics rest =
          Arrays.stream(column)
              .filter(value -> extreme > middle ? value < middle : value > middle)
              .summaryStatistics();
      double range = rest.getMax() - rest.getMin();
      double distance = Math.abs(extreme - rest.getAverage());
      if (2 * rest.getCount() > all.getCount()
          && range > 0
          && distance
              > range * (CODE.matcher(Words.number(extreme)).matches() ? FAR_FOR_A_CODE : FAR)) {
        return OptionalDouble.of(extreme);
      }
    }
    return OptionalDouble.empty();
  }
}
