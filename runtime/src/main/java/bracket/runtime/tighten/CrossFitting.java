package bracket.runtime.tighten;

import bracket.compiler.model.BaselineColumns;
import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Variable;
import bracket.compiler.types.ModelTooLargeException;
import bracket.grammar.tree.Role;
import bracket.runtime.data.ColumnRequest;
import bracket.runtime.data.Dataset;
import bracket.runtime.learning.CrossFit;
import bracket.runtime.learning.Examples;
import bracket.runtime.learning.Features;
import bracket.runtime.learning.Learner;
import bracket.runtime.learning.Split;
import bracket.runtime.numerics.Covariate;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.sample.Sample;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import bracket.runtime.work.Lazy;
import bracket.runtime.work.Streams;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Predicts a sample's arms, cells and real outcomes from its baseline columns, out of fold, in each
 * of some splits.
 */
final class CrossFitting {
  /** Features in all, and predicted chances in all, beyond which time or memory would run out. */
  private static final int MOST_FEATURES = 500;

  private static final double MOST_CHANCES = 1e8;

  private final Sample sample;
  private final Graph within;
  private final Workers workers;
  private final Streams streams;
  private final List<Split> splits;
  private final int[] cells;
  private final Features features;
  private final List<Learner> learners;
  private final Map<String, List<Features>> supplied = new HashMap<>();
  private final Supplier<List<double[][]>> chances = Lazy.of(this::predictChances);
  private final Map<Integer, Predictions> byOutcome = new HashMap<>();
  private final PredictionQuality quality = new PredictionQuality();

  /** One response to learn, in some groups of cells that each lie in one arm. */
  private record Response(
      Variable variable, List<int[]> groups, IntToDoubleFunction values, boolean isBinary) {}

  CrossFitting(LoadedModel loaded, BaselineColumns columns, Inference settings, Workers workers) {
    sample = loaded.sample();
    within = sample.graph().withinBlock();
    this.workers = workers;
    streams = new Streams(settings.seed(), "tighten by");
    cells = Arrays.stream(sample.cells()).map(sample.graph()::cellWithinBlock).toArray();
    Dataset dataset = loaded.dataset();
    List<Covariate> covariates = new ArrayList<>();
    columns
        .columns()
        .forEach(column -> covariates.add(dataset.covariate(column, ColumnRequest.Kind.BASELINE)));
    if (columns.propensity() != null && !columns.propensity().formula().columns().isEmpty()) {
      covariates.add(dataset.covariate(columns.propensity(), ColumnRequest.Kind.CHANCE));
    }
    for (Variable covariate : sample.graph().covariates()) {
      covariates.add(
          new Covariate(
              covariate.name(),
              Arrays.stream(sample.cells())
                  .mapToDouble(cell -> sample.graph().levelIn(cell, covariate))
                  .toArray(),
              IntStream.range(0, covariate.size()).mapToObj(covariate.domain()::label).toList()));
    }
    features = new Features(covariates);
    if (features.size() > MOST_FEATURES) {
      throw new DataError(
          dataset.name(),
          "the baseline columns make "
              + features.size()
              + " regressors, and the limit is "
              + MOST_FEATURES,
          "list fewer, or fit a model elsewhere and give its 'predictions'");
    }
    learners = Learner.named(settings.learner(), features);
    columns
        .predictions()
        .forEach(
            (name, own) ->
                supplied.put(
                    name,
                    own.stream()
                        .map(column -> supplied(dataset, column, within.find(name).orElseThrow()))
                        .toList()));
    int[] arms = sample.arms();
    splits =
        workers.map(
            "",
            settings.splits(),
            k -> Split.deal(sample, arms, settings.folds(), streams.draw(k)));
  }

  /** A predicted chance enters as log odds, which is the scale of a logistic regression. */
  private static Features supplied(Dataset dataset, ColumnExpression column, Variable variable) {
    Covariate given = dataset.covariate(column, ColumnRequest.Kind.BASELINE);
    if (given.isFactor()) {
      throw new DataError(
          dataset.name(),
          "the prediction '"
              + column.text()
              + "' holds text, such as "
              + Spelling.shown(given.categories().get(0)),
          "a prediction is a number; list codes for missing values under 'missing'");
    }
    boolean isChance =
        !variable.isReal()
            && variable.size() == 2
            && Arrays.stream(given.values()).noneMatch(value -> value <= 0 || value >= 1);
    double[] values =
        Arrays.stream(given.values())
            .map(p -> isChance ? StrictMath.log(p / (1 - p)) : p)
            .toArray();
    Features features = Features.ofNumber(values);
    if (features.size() == 0) {
      throw new DataError(
          dataset.name(),
          "the prediction '" + column.text() + "' never varies",
          "it can narrow nothing; leave it out");
    }
    return features;
  }

  Features features() {
    return features;
  }

  PredictionQuality quality() {
    return quality;
  }

  /** For each split, a fit of each response. */
  private List<List<CrossFit>> fit(List<Response> responses, String purpose) {
    int count = responses.size();
    List<CrossFit> all =
        workers.map(
            "predictions",
            splits.size() * count,
            job ->
                fit(
                    responses.get(job % count),
                    splits.get(job / count),
                    streams.and(purpose + " " + job)));
    List<double[][]> errors = workers.map("", all.size(), job -> all.get(job).errors());
    for (int job = 0; job < all.size(); job++) {
      Response response = responses.get(job % count);
      quality.add(
          response.variable,
          response.groups.stream()
              .map(
                  own ->
                      response.variable.isRandomized()
                          ? ""
                          : within.armName(own[0] / within.cells()))
              .toList(),
          all.get(job),
          errors.get(job));
    }
    return IntStream.range(0, splits.size())
        .mapToObj(split -> all.subList(split * count, (split + 1) * count))
        .toList();
  }

  private CrossFit fit(Response response, Split split, Streams own) {
    int[] groupOf = new int[within.allCells()];
    Arrays.fill(groupOf, -1);
    for (int group = 0; group < response.groups.size(); group++) {
      for (int cell : response.groups.get(group)) {
        groupOf[cell] = group;
      }
    }
    List<Learner> tried = new ArrayList<>(learners);
    List<Features> given = supplied.get(response.variable.name());
    if (given != null) {
      tried.add(
          0,
          new Learner(
              Learner.Kind.SUPPLIED,
              group -> given.get(response.groups.get(group)[0] / within.cells() % given.size())));
    }
    return new CrossFit(
        Examples.of(
            split,
            sample,
            Arrays.stream(cells).map(cell -> groupOf[cell]).toArray(),
            response.values,
            response.isBinary),
        tried,
        sample.clusters(),
        // A propensity that is too plain would leave a bias, not just some width.
        !response.variable.isRandomized(),
        own);
  }

  private <T> List<T> eachFold(FoldJob<T> job) {
    int folds = splits.get(0).folds().size();
    return workers.map(
        "",
        splits.size() * folds,
        k -> job.of(k / folds, k % folds, splits.get(k / folds).folds().get(k % folds)));
  }

  @FunctionalInterface
  private interface FoldJob<T> {
    T of(int split, int number, Split.Fold fold);
  }

  /**
   * In each fold, the chances of some cells. Each step has a branch for each group that it is
   * learnt in.
   */
  private List<double[][]> predict(List<List<Branch>> steps, BitSet possible, String purpose) {
    List<Response> responses = new ArrayList<>();
    for (List<Branch> step : steps) {
      BitSet high = new BitSet();
      step.forEach(branch -> Arrays.stream(branch.high()).forEach(high::set));
      responses.add(
          new Response(
              step.get(0).variable(),
              step.stream()
                  .map(
                      branch ->
                          IntStream.concat(
                                  Arrays.stream(branch.low()), Arrays.stream(branch.high()))
                              .toArray())
                  .toList(),
              row -> high.get(cells[row]) ? 1 : 0,
              true));
    }
    List<List<CrossFit>> fits = fit(responses, purpose);
    return eachFold(
        (split, number, fold) -> {
          double[][] own = new double[within.allCells()][];
          Arrays.fill(own, new double[fold.rows().length]);
          possible.stream()
              .forEach(
                  cell -> {
                    own[cell] = new double[fold.rows().length];
                    Arrays.fill(own[cell], 1);
                  });
          for (int k = 0; k < steps.size(); k++) {
            for (int group = 0; group < steps.get(k).size(); group++) {
              steps
                  .get(k)
                  .get(group)
                  .apply(own, fits.get(split).get(k).predict(number, fold.rows(), group));
            }
          }
          return own;
        });
  }

  /** Each row's chance of each arm, by arm, averaged over the splits. */
  double[][] propensities() {
    int[] occupied = occupied().stream().toArray();
    int[] firsts =
        IntStream.range(0, within.arms())
            .map(arm -> occupied().nextSetBit(arm * within.cells()))
            .toArray();
    // Steps that ask only about the arm give all of an arm's cells the arm's chance.
    List<double[][]> byFold =
        predict(
            Branch.of(within, within.randomized(), occupied).stream().map(List::of).toList(),
            occupied(),
            "arms");
    List<Split.Fold> folds = splits.stream().flatMap(split -> split.folds().stream()).toList();
    double[][] mean = new double[firsts.length][sample.rows()];
    for (int k = 0; k < folds.size(); k++) {
      int[] rows = folds.get(k).rows();
      for (int arm = 0; arm < firsts.length; arm++) {
        for (int i = 0; i < rows.length; i++) {
          mean[arm][rows[i]] +=
              byFold.get(k)[firsts[arm]][i]
                  * folds.get(k).units()[i]
                  / sample.counts()[rows[i]]
                  / splits.size();
        }
      }
    }
    return mean;
  }

  private BitSet occupied() {
    BitSet occupied = new BitSet();
    Arrays.stream(cells).forEach(occupied::set);
    return occupied;
  }

  private List<double[][]> predictChances() {
    BitSet occupied = occupied();
    if ((double) occupied.cardinality() * sample.rows() * splits.size() > MOST_CHANCES) {
      throw new ModelTooLargeException(
          "its rows times its occupied cells times its splits are over 100 million");
    }
    List<Variable> order =
        within.responses().stream()
            .sorted(Comparator.comparing(v -> v.role() == Role.OUTCOME))
            .toList();
    List<List<Branch>> steps =
        Branch.of(
                within,
                order,
                occupied.stream().map(cell -> cell % within.cells()).distinct().sorted().toArray())
            .stream()
            .map(
                branch ->
                    IntStream.range(0, within.arms())
                        .mapToObj(arm -> branch.in(arm * within.cells(), occupied))
                        .filter(Branch::isOpen)
                        .toList())
            .filter(step -> !step.isEmpty())
            .toList();
    return predict(steps, occupied, "cells");
  }

  /** For programs that read the real outcome at a place, or {@link ValueNodes#NO_OUTCOME}. */
  Predictions predictions(int outcome) {
    return byOutcome.computeIfAbsent(outcome, this::predictValues);
  }

  private Predictions predictValues(int outcome) {
    List<double[][]> ofCells = chances.get();
    ValueNodes nodes = new ValueNodes(sample, outcome);
    int[] varied =
        IntStream.range(0, nodes.cells()).filter(cell -> nodes.tops(cell).length > 0).toArray();
    IntToDoubleFunction value = row -> sample.outcomes()[row][outcome];
    List<List<CrossFit>> fits =
        fit(
            varied.length == 0
                ? List.of()
                : List.of(
                    new Response(
                        within.realOutcomes().get(outcome),
                        Arrays.stream(varied).mapToObj(cell -> new int[] {cell}).toList(),
                        value,
                        false)),
            "values " + outcome);
    int count = splits.get(0).folds().size();
    List<FoldPrediction> folds =
        eachFold(
            (split, number, fold) -> {
              List<ValueTable> tables =
                  new ArrayList<>(
                      Collections.nCopies(nodes.cells(), ValueTable.single(fold.rows().length)));
              for (int k = 0; k < varied.length; k++) {
                tables.set(
                    varied[k],
                    ValueTable.of(
                        fits.get(split).get(0),
                        number,
                        k,
                        fold.rows(),
                        value,
                        nodes.tops(varied[k])));
              }
              return new FoldPrediction(fold, nodes, ofCells.get(split * count + number), tables);
            });
    return Predictions.of(sample, nodes, folds, workers);
  }
}
