package bracket.compiler.model;

import bracket.grammar.tree.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a model's units are observed: the arms of its samples, and which variables each arm shows.
 *
 * <p>An arm is one sample at one value of all that was randomized in it. A randomized variable that
 * is {@code seen if} some condition holds is a <em>second randomization</em>, among the
 * <em>eligible</em> units only. The others would have shown the same under each of its values, so
 * they belong to all of those arms.
 */
public final class Observation {
  private final List<Variable> variables;
  private final List<SampleFrame> samples;
  private final List<Variable> readingOrder;
  private final List<View> views = new ArrayList<>();
  private final int[] firstArm;

  /** An arm: its sample's place, and the level of each variable that was assigned there. */
  private record View(int sample, Map<String, Integer> assigned) {}

  Observation(List<Variable> variables, List<SampleFrame> samples) {
    this.variables = variables;
    this.samples = samples;
    readingOrder = readingOrder(variables);
    firstArm = new int[samples.size()];
    for (int sample = 0; sample < samples.size(); sample++) {
      firstArm[sample] = views.size();
      List<Variable> assigned = assigned(sample);
      for (int code = 0; code < Graph.combinations(assigned); code++) {
        int[] levels = Graph.levels(assigned, code);
        Map<String, Integer> setting = new LinkedHashMap<>();
        IntStream.range(0, levels.length)
            .forEach(i -> setting.put(assigned.get(i).name(), levels[i]));
        views.add(new View(sample, setting));
      }
    }
  }

  /**
   * The conditions that must all hold for a variable to be recorded: its own, and an outcome's
   * selection.
   */
  public static List<SeenIf> gates(Variable variable, List<Variable> all) {
    return Stream.concat(
            Stream.ofNullable(variable.seenIf()),
            all.stream()
                .filter(
                    v ->
                        v.role() == Role.SELECTION
                            && variable.role() == Role.OUTCOME
                            && !variable.isRandomized())
                .map(v -> SeenIf.isOne(v.name(), v.size())))
        .toList();
  }

  /**
   * Outcomes last, and each variable after those that decide whether it is seen. Any that wait for
   * one another are left out.
   */
  public static List<Variable> readingOrder(List<Variable> variables) {
    List<Variable> waiting =
        variables.stream().sorted(Comparator.comparing(v -> v.role() == Role.OUTCOME)).toList();
    Map<String, Variable> placed = new LinkedHashMap<>();
    for (int round = 0; round < waiting.size(); round++) {
      waiting.stream()
          .filter(
              v ->
                  !placed.containsKey(v.name())
                      && gates(v, variables).stream()
                          .allMatch(gate -> placed.keySet().containsAll(gate.reads())))
          .findFirst()
          .ifPresent(v -> placed.put(v.name(), v));
    }
    return List.copyOf(placed.values());
  }

  public List<SampleFrame> samples() {
    return samples;
  }

  /** Whether there is one sample, in which only selection hides anything. */
  public boolean isComplete() {
    return samples.size() == 1
        && variables.stream()
            .allMatch(
                v -> samples.get(0).records(v) && !samples.get(0).sets(v) && v.seenIf() == null);
  }

  /** The variables that divide a sample into arms. */
  public List<Variable> assigned(int sample) {
    return variables.stream().filter(samples.get(sample)::assigns).toList();
  }

  /** The variables that a sample has columns for, as they are there. */
  public List<Variable> recorded(int sample) {
    SampleFrame frame = samples.get(sample);
    return variables.stream()
        .filter(frame::records)
        .map(v -> frame.sets(v) ? v.setAtRandom() : v)
        .toList();
  }

  public Optional<Variable> secondRandomization() {
    return variables.stream().filter(v -> v.isRandomized() && v.seenIf() != null).findFirst();
  }

  int arms() {
    return views.size();
  }

  /** The arm of a sample in which its {@link #assigned} variables have the levels of a code. */
  public int arm(int sample, int code) {
    return firstArm[sample] + code;
  }

  public int sampleOf(int arm) {
    return views.get(arm).sample();
  }

  /** The level of each variable that is assigned in an arm. */
  public Map<String, Integer> assignment(int arm) {
    return Collections.unmodifiableMap(views.get(arm).assigned());
  }

  /** Whether an arm tells how common its values of all the randomized variables are. */
  public boolean showsArmShare(int arm) {
    return variables.stream()
        .filter(Variable::isRandomized)
        .allMatch(samples.get(sampleOf(arm))::records);
  }

  /** The arm that differs from this one only in having the second randomization's first level. */
  public int firstStage(int arm) {
    int sample = sampleOf(arm);
    List<Variable> assigned = assigned(sample);
    int[] levels = Graph.levels(assigned, arm - firstArm[sample]);
    secondRandomization()
        .map(assigned::indexOf)
        .filter(place -> place >= 0)
        .ifPresent(place -> levels[place] = 0);
    return arm(sample, Graph.code(assigned, levels));
  }

  /**
   * What an arm's records hold of a unit: a level by name, and nothing for a variable that is not
   * seen.
   *
   * @param level the unit's level of each variable that is not assigned there
   */
  Map<String, Integer> record(int arm, ToIntFunction<Variable> level) {
    View view = views.get(arm);
    SampleFrame frame = samples.get(view.sample());
    Map<String, Integer> seen = new HashMap<>();
    for (Variable variable : readingOrder) {
      if (frame.sets(variable)
          || (frame.records(variable)
              && gates(variable, variables).stream()
                  .allMatch(
                      gate ->
                          gate.holds(i -> seen.getOrDefault(gate.reads().get(i), Graph.UNSEEN))))) {
        Integer assigned = view.assigned().get(variable.name());
        seen.put(variable.name(), assigned != null ? assigned : level.applyAsInt(variable));
      }
    }
    // A unit that is not eligible shows its real values once, so that they are one potential value
    // in one arm.
    secondRandomization()
        .filter(
            second ->
                view.assigned().getOrDefault(second.name(), 0) > 0
                    && !seen.containsKey(second.name()))
        .ifPresent(
            second ->
                variables.stream()
                    .filter(v -> v.isReal() && !causes(frame, v).contains(second.name()))
                    .forEach(v -> seen.remove(v.name())));
    return seen;
  }

  /** The variables whose levels decide whether a variable is seen, directly or not. */
  List<Variable> deciding(Variable variable) {
    Set<String> names = new HashSet<>(Set.of(variable.name()));
    secondRandomization().ifPresent(second -> names.add(second.name()));
    for (int i = readingOrder.size() - 1; i >= 0; i--) {
      if (names.contains(readingOrder.get(i).name())) {
        gates(readingOrder.get(i), variables).forEach(gate -> names.addAll(gate.reads()));
      }
    }
    return readingOrder.stream()
        .filter(v -> !v.isRandomized() && !v.equals(variable) && names.contains(v.name()))
        .toList();
  }

  /** The names of all that a variable responds to in a sample, directly or not. */
  public Set<String> causes(SampleFrame frame, Variable variable) {
    Set<String> names = new HashSet<>(Set.of(variable.name()));
    for (int i = variables.size() - 1; i >= 0; i--) {
      if (names.contains(variables.get(i).name()) && !frame.sets(variables.get(i))) {
        names.addAll(variables.get(i).parents());
      }
    }
    names.remove(variable.name());
    return names;
  }

  /** An arm in words, such as {@code Z = 1} or {@code D = 1 in trial}. */
  String name(int arm) {
    return name(arm, v -> true);
  }

  /** The same, without any second randomization. */
  public String firstStageName(int arm) {
    return name(arm, v -> !v.isRandomized() || v.seenIf() == null);
  }

  private String name(int arm, Predicate<Variable> named) {
    View view = views.get(arm);
    SampleFrame frame = samples.get(view.sample());
    String levels =
        assigned(view.sample()).stream()
            .filter(v -> v.size() > 1 && named.test(v))
            .map(
                v ->
                    v.name()
                        + (frame.sets(v) && samples.size() == 1 ? " set to " : " = ")
                        + v.domain().label(view.assigned().getOrDefault(v.name(), 0)))
            .collect(Collectors.joining(", "));
    return samples.size() == 1 ? levels : levels + (levels.isEmpty() ? "" : " in ") + frame.name();
  }
}
