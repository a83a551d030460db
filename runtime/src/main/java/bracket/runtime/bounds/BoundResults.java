package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.grammar.source.Suggestions;
import bracket.runtime.lp.Solution;
import bracket.runtime.results.Attained;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.StratumShare;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Turns a target's ends into a result, with what a reader needs beside them. */
final class BoundResults {
  private BoundResults() {}

  static Result of(
      Question.Bound<Target> bound,
      String scenario,
      Graph graph,
      List<Assumption> assumptions,
      Ends ends) {
    if (!ends.exist()) {
      return Result.not(ends.status(), ends.message(), bound.name(), scenario, Finding.Bound.NONE);
    }
    Target target = bound.target();
    double lower = ends.lower().value();
    double upper = ends.upper().value();
    Sharpness sharpness = new Sharpness(graph, assumptions, target, ends);
    List<String> notes = new ArrayList<>(sharpness.notes());
    boolean isSharp = notes.isEmpty();
    if (Double.isInfinite(lower) || Double.isInfinite(upper)) {
      List<String> open =
          graph.realOutcomes().stream()
              .filter(v -> !v.range().isBounded())
              .map(Variable::name)
              .toList();
      notes.add(
          target.isDiscrete() || open.isEmpty()
              ? "An end is infinite because the denominator can be zero."
              : "An end is infinite because "
                  + Suggestions.quoted(open)
                  + " has no range, and is unseen for some of the units concerned. Declare one, as"
                  + " in [0, 100].");
    }
    Result result =
        Result.ok(bound.name(), scenario, new Finding.Bound(lower, upper, isSharp, null));
    result = sharpness.outer().map(result::with).orElse(result);
    if (target.shape() != Target.Shape.RATIO && ends.share() != null) {
      result = result.with(new StratumShare(ends.share()[0], ends.share()[1], ends.mayBeEmpty()));
      if (ends.mayBeEmpty()) {
        notes.add(
            "The stratum may be empty; the bounds are over the populations in which it is not.");
      }
    }
    if (target.isQuantile()) {
      return result.noting(notes);
    }
    int[] atoms =
        IntStream.range(0, graph.atoms()).filter(atom -> graph.owner(atom).size() > 1).toArray();
    return result
        .noting(notes)
        .with(
            new Attained(
                Arrays.stream(atoms).mapToObj(graph::atomName).toList(),
                population(graph, atoms, ends.lower()),
                population(graph, atoms, ends.upper())));
  }

  private static List<Attained.Type> population(Graph graph, int[] atoms, Ends.End end) {
    Solution solution = end.solution();
    if (solution == null) {
      return List.of();
    }
    Map<int[], Double> shares = new TreeMap<>(Arrays::compare);
    for (int j = 0; j < solution.amounts().length; j++) {
      int[] type = solution.columns().get(j).type();
      if (type != null) {
        shares.merge(Arrays.copyOf(type, graph.atoms()), solution.amounts()[j], Double::sum);
      }
    }
    // A ratio's variables are the shares times the Charnes-Cooper scale.
    double total = shares.values().stream().mapToDouble(Double::doubleValue).sum();
    return shares.entrySet().stream()
        .map(
            e ->
                new Attained.Type(
                    Tolerance.tidy(e.getValue() / total),
                    Arrays.stream(atoms)
                        .mapToObj(atom -> graph.owner(atom).domain().label(e.getKey()[atom]))
                        .toList()))
        .filter(type -> type.share() > 0)
        .sorted(Comparator.comparingDouble(type -> -type.share()))
        .toList();
  }
}
