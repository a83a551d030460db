package bracket.runtime.sample;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Model;
import bracket.compiler.model.Variable;
import bracket.compiler.plan.CheckedPlan;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Role;
import bracket.runtime.data.DataError;
import bracket.runtime.data.DataSource;
import bracket.runtime.data.Frame;
import bracket.runtime.data.Loader;
import bracket.runtime.data.Need;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan's model, with its bins cut, and the data read for it. */
public record Loaded(Model model, Sample sample, DataSummary summary, List<String> warnings) {

  public static Loaded of(CheckedPlan plan, DataSource source) {
    Model model = Objects.requireNonNull(plan.model());
    Graph declared = model.graph();
    DataSpec spec = plan.data();
    // Outcomes come last, so that a selection variable is read before what it hides.
    List<Variable> variables =
        declared.variables().stream()
            .sorted(Comparator.comparing(v -> v.role() == Role.OUTCOME))
            .toList();
    List<Integer> gates =
        declared.withRole(Role.SELECTION).stream().map(variables::indexOf).toList();
    List<Need> needs =
        new ArrayList<>(
            variables.stream()
                .map(v -> Need.of(v, v.role() == Role.OUTCOME ? gates : List.of()))
                .toList());
    spec.adjust().forEach(measure -> needs.add(Need.predictor(measure)));
    Optional.ofNullable(spec.instrument()).ifPresent(measure -> needs.add(Need.number(measure)));
    Frame frame = Loader.load(source, spec, needs);
    Function<Variable, double[]> column =
        v -> frame.columns()[variables.stream().map(Variable::name).toList().indexOf(v.name())];

    List<String> warnings = new ArrayList<>();
    for (Variable outcome : declared.realOutcomes()) {
      if (outcome.domain() instanceof Domain.Real real && real.awaitsCuts()) {
        double[] found =
            Bins.cuts(
                column.apply(outcome),
                spec.isPopulation() ? frame.weights() : frame.counts(),
                real.quantiles(),
                spec.isPopulation());
        if (found.length == 0) {
          throw new DataError(
              frame.name(), "'" + outcome.name() + "' is never seen, so it cannot be binned", "");
        }
        // No value lies above the top of a range, so a cut there would add an impossible bin.
        found = Arrays.stream(found).filter(cut -> cut < real.high()).toArray();
        if (found.length == 0) {
          throw new DataError(
              frame.name(),
              "every quantile of '"
                  + outcome.name()
                  + "' is at the top of its range, so there is nothing to cut",
              "give the cuts with 'cut at'");
        }
        model = model.withCuts(outcome, found);
        if (found.length + 1 < real.quantiles()) {
          warnings.add(
              "Ties leave '"
                  + outcome.name()
                  + "' with "
                  + (found.length + 1)
                  + " bins, not "
                  + real.quantiles()
                  + ".");
        }
      }
    }

    Sample sample =
        sample(model.graph(), frame, column, Adjustment.of(spec, frame, variables.size()));
    checkArms(sample, frame, warnings);
    if (spec.isPopulation()) {
      PopulationTable.check(model, sample, frame, warnings);
    }
    warnOfNegatives(sample, warnings);
    return new Loaded(model, sample, frame.summary(), warnings);
  }

  /** A frame's rows as a model's units, given each variable's column. */
  public static Sample sample(
      Graph graph,
      Frame frame,
      Function<Variable, double[]> column,
      @Nullable Adjustment adjustment) {
    List<double[]> randomized = graph.randomized().stream().map(column).toList();
    List<double[]> responses = graph.responses().stream().map(column).toList();
    List<double[]> real = graph.realOutcomes().stream().map(column).toList();
    int[] cells = new int[frame.rows()];
    double[][] outcomes = new double[frame.rows()][real.size()];
    int[] setting = new int[randomized.size()];
    int[] levels = new int[responses.size()];
    for (int row = 0; row < cells.length; row++) {
      for (int i = 0; i < setting.length; i++) {
        setting[i] = (int) randomized.get(i)[row];
      }
      for (int i = 0; i < levels.length; i++) {
        double value = responses.get(i)[row];
        levels[i] =
            Double.isNaN(value)
                ? 0
                : graph.responses().get(i).domain() instanceof Domain.Real domain
                    ? domain.levelOf(value)
                    : (int) value;
      }
      for (int i = 0; i < real.size(); i++) {
        outcomes[row][i] = real.get(i)[row];
      }
      cells[row] = Graph.code(graph.randomized(), setting) * graph.cells() + graph.cell(levels);
    }
    return new Sample(
        graph, cells, frame.counts(), frame.weights(), frame.clusters(), outcomes, adjustment);
  }

  private static void checkArms(Sample sample, Frame frame, List<String> warnings) {
    String file = frame.name();
    double[] sizes = sample.armSizes();
    for (int arm = 0; arm < sizes.length; arm++) {
      if (sizes[arm] == 0) {
        throw new DataError(
            file,
            "no unit has " + sample.graph().armName(arm),
            Stream.concat(
                    Stream.of(
                        "every arm needs data: check the domain, and what 'where' and missing"
                            + " values drop"),
                    frame.summary().warnings().stream())
                .collect(Collectors.joining("\n  ")));
      }
    }
    Adjustment adjustment = sample.adjustment();
    if (adjustment != null) {
      AdjustmentNotes notes = new AdjustmentNotes(sample, adjustment);
      if (Arrays.stream(sample.probabilities()).anyMatch(Double::isNaN)) {
        throw notes.failure(file);
      }
      warnings.addAll(notes.warnings());
    }
  }

  private static void warnOfNegatives(Sample sample, List<String> warnings) {
    double[] probabilities = sample.probabilities();
    List<String> negative =
        IntStream.range(0, probabilities.length)
            .filter(cell -> probabilities[cell] < 0)
            .mapToObj(
                cell -> sample.graph().cellName(cell) + " = " + Numbers.brief(probabilities[cell]))
            .toList();
    if (!negative.isEmpty()) {
      warnings.add(
          "Adjustment makes some probabilities negative: "
              + Suggestions.list(negative)
              + ". Bounds set them to zero and rescale the arm; tests and intervals use them as"
              + " they are.");
    }
    if (sample.outcomes()[0].length > 0
        && Arrays.stream(sample.shares()).anyMatch(share -> share < 0)) {
      warnings.add(
          "Adjustment gives some units a negative weight, so it extrapolates. Each cell's exact"
              + " values are replaced by the nearest distribution with the same adjusted mean.");
    }
  }
}
