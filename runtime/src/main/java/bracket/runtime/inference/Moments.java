package bracket.runtime.inference;

import bracket.compiler.model.Graph;
import bracket.compiler.program.Mediation;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Full mediation as moment inequalities: {@code form . p + nuisance . delta <= 0} for some {@code
 * delta >= 0}. These are Kwon and Roth's (2) for a binary monotone mediator, and otherwise their
 * (11), with each equality as two inequalities.
 */
final class Moments {
  record Moment(double[] form, double[] nuisance) {}

  private final Graph graph;
  private final Mediation mediation;
  private final int levels;
  private final int outcomes;
  private final List<Moment> moments = new ArrayList<>();

  private Moments(Graph graph, Mediation mediation) {
    this.graph = graph;
    this.mediation = mediation;
    levels = mediation.levels();
    outcomes = mediation.outcome().size();
  }

  static List<Moment> of(Graph graph, Mediation mediation) {
    Moments builder = new Moments(graph, mediation);
    if (mediation.direction() == 0) {
      builder.general();
    } else {
      for (int level = 0; level < 2; level++) {
        for (int y = 0; y < builder.outcomes; y++) {
          builder.moments.add(
              new Moment(
                  Vectors.scaled(
                      builder.rise(level, y), (level == 0 ? 1 : -1) * mediation.direction()),
                  new double[0]));
        }
      }
    }
    return builder.moments;
  }

  /** The probability of a level in an arm, with one outcome or, for -1, any. */
  private double[] probability(int arm, int level, int y) {
    return IntStream.range(0, graph.allCells())
        .mapToDouble(
            cell ->
                cell / graph.cells() == arm
                        && mediation.levelIn(graph, cell) == level
                        && (y < 0 || graph.levelIn(cell, mediation.outcome()) == y)
                    ? 1
                    : 0)
        .toArray();
  }

  private double[] rise(int level, int y) {
    return Vectors.minus(probability(1, level, y), probability(0, level, y));
  }

  /**
   * The nuisance parameters are theta for each pair of levels, then delta for each level and
   * outcome.
   */
  private void general() {
    int pairs = levels * levels;
    int size = pairs + levels * outcomes;
    for (int k = 0; k < levels; k++) {
      // Kwon and Roth's (8), with the compliers into level k written as their shares, as in (4).
      double[] excess = new double[size];
      for (int l = 0; l < levels; l++) {
        excess[l * levels + k] = l == k ? 0 : -1;
      }
      for (int y = 0; y < outcomes; y++) {
        excess[pairs + k * outcomes + y] = 1;
        add(rise(k, y), Vectors.scaled(Vectors.unit(size, pairs + k * outcomes + y), -1));
      }
      add(new double[graph.allCells()], excess);
      for (int arm = 0; arm < 2; arm++) {
        double[] margin = new double[size];
        for (int l = 0; l < levels; l++) {
          margin[arm == 0 ? k * levels + l : l * levels + k] = 1;
        }
        add(Vectors.scaled(probability(arm, k, -1), -1), margin);
        add(probability(arm, k, -1), Vectors.scaled(margin, -1));
      }
    }
    mediation.rows().forEach(row -> add(new double[graph.allCells()], Arrays.copyOf(row, size)));
  }

  private void add(double[] form, double[] nuisance) {
    for (int pair = 0; pair < levels * levels; pair++) {
      nuisance[pair] = mediation.allowed()[pair] ? nuisance[pair] : 0;
    }
    moments.add(new Moment(form, nuisance));
  }
}
