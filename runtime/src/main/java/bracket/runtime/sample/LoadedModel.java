package bracket.runtime.sample;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Model;
import bracket.compiler.model.Variable;
import bracket.compiler.plan.CheckedPlan;
import bracket.grammar.source.Suggestions;
import bracket.runtime.data.DataSource;
import bracket.runtime.data.Dataset;
import bracket.runtime.data.StackedSamples;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Numbers;
import bracket.runtime.table.DataError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A plan's model, with its bins cut, and the data read for it. */
public record LoadedModel(Model model, Sample sample, Dataset dataset, List<String> warnings) {
  public DataSummary summary() {
    return dataset.summary();
  }

  public static LoadedModel of(CheckedPlan plan, DataSource source) {
    Model model = Objects.requireNonNull(plan.model());
    Graph declared = model.graph();
    DataSpec spec = plan.data();
    Dataset dataset = StackedSamples.load(declared, plan.samples(), source, poolsWeights(model));
    List<String> warnings = new ArrayList<>();
    for (Variable variable : declared.variables()) {
      if (variable.domain() instanceof Domain.Unlisted) {
        Domain values = CovariateCells.domain(variable, dataset);
        CovariateCells.checkSize(model.graph(), variable.withDomain(values), dataset.name());
        model = model.withValues(variable, values);
      }
      if (variable.domain() instanceof Domain.Real real && real.awaitsCuts()) {
        double[] found =
            Bins.cuts(
                dataset.column(variable),
                spec.isPopulation() ? dataset.weights() : dataset.counts(),
                real.quantiles(),
                spec.isPopulation());
        if (found.length == 0) {
          throw new DataError(
              dataset.name(),
              "'" + variable.name() + "' is never seen, so it cannot be binned",
              "");
        }
        // No value lies above the top of a range, so a cut there would add an impossible bin.
        found = Arrays.stream(found).filter(cut -> cut < real.high()).toArray();
        if (found.length == 0) {
          throw new DataError(
              dataset.name(),
              "every quantile of '"
                  + variable.name()
                  + "' is at the top of its range, so there is nothing to cut",
              "give the cuts with 'cut at'");
        }
        model = model.withCuts(variable, found);
        if (found.length + 1 < real.quantiles()) {
          warnings.add(
              "Ties leave '"
                  + variable.name()
                  + "' with "
                  + (found.length + 1)
                  + " bins, not "
                  + real.quantiles()
                  + ".");
        }
      }
    }

    model = declared.hasCovariates() ? model.expanded() : model;
    Sample sample = Sample.of(model.graph(), dataset, spec);
    checkArms(sample, dataset, warnings);
    if (spec.isPopulation()) {
      PopulationTable.check(model, sample, dataset, warnings);
    }
    warnOfNegatives(sample, warnings);
    return new LoadedModel(model, sample, dataset, warnings);
  }

  /** Whether the shares of arms or of covariates' values are taken over all samples together. */
  public static boolean poolsWeights(Model model) {
    return model.graph().observation().samples().size() > 1
        && (model.graph().hasCovariates()
            || (model.needsArmShares() && !model.graph().randomized().isEmpty()));
  }

  private static void checkArms(Sample sample, Dataset dataset, List<String> warnings) {
    String file = dataset.name();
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
                    dataset.summary().warnings().stream())
                .collect(Collectors.joining("\n  ")));
      }
    }
    Adjustment adjustment = sample.adjustment();
    if (sample.graph().hasCovariates()) {
      CovariateCells.checkArms(sample, file);
      warnings.addAll(
          adjustment == null ? List.of() : CovariateCells.checkAdjustment(sample, file));
    } else if (adjustment != null) {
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
