package bracket.compiler.model;

import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.grammar.tree.Role;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a plan, and the numbering of what they imply.
 *
 * <p>An <em>arm</em> is a value of all randomized variables, in one of the samples of the {@link
 * Observation}. The others are <em>responses</em>; an <em>atom</em> is one response at one value of
 * its parents, and a <em>response type</em> gives every atom a level. A <em>cell</em> is what can
 * be seen of the responses in one arm and one of the {@link Blocks}. Each covariate is one more
 * atom, after all the others.
 */
public final class Graph {
  /** The level, in a cell, of a variable that is not seen there. */
  public static final int UNSEEN = -1;

  private final List<Variable> randomized;
  private final List<Variable> responses;
  private final List<Variable> covariates;
  private final Blocks blocks;
  private final Observation observation;
  private final boolean isComplete;
  private final BitSet possible = new BitSet();
  private final @Nullable Graph withinBlock;
  private final Map<String, Variable> byName = new LinkedHashMap<>();
  private final Map<String, Integer> firstAtom = new HashMap<>();
  private final List<Variable> owners = new ArrayList<>();
  private final Map<List<Integer>, Integer> cellNumbers = new LinkedHashMap<>();
  private final List<List<Integer>> cells;
  private final Map<Integer, String> cellNames = new ConcurrentHashMap<>();
  private final List<Term> cellTerms = new ArrayList<>();

  /** The variables come with every parent before its children. */
  public Graph(List<Variable> variables, List<SampleFrame> samples) {
    observation = new Observation(variables, samples);
    isComplete = observation.isComplete();
    variables.forEach(variable -> byName.put(variable.name(), variable));
    randomized = variables.stream().filter(Variable::isRandomized).toList();
    covariates = withRole(Role.COVARIATE);
    responses =
        variables.stream().filter(v -> !v.isRandomized() && !covariates.contains(v)).toList();
    for (Variable response : Stream.concat(responses.stream(), covariates.stream()).toList()) {
      firstAtom.put(response.name(), owners.size());
      owners.addAll(Collections.nCopies(combinations(parents(response)), response));
    }
    cells = numberCells();
    for (int arm = 0; arm < arms(); arm++) {
      Term cell = cellTerm(arm, intervention(arm), 0);
      int stride = cells.size();
      for (int i = covariates.size() - 1; i >= 0; i--) {
        cell =
            Terms.apply(
                Operation.SUM,
                cell,
                Terms.apply(
                    Operation.PRODUCT,
                    levelAt(covariates.get(i), List.of()),
                    Terms.constant(stride)));
        stride *= covariates.get(i).size();
      }
      cellTerms.add(cell);
    }
    blocks = new Blocks(covariates, owners.size() - covariates.size());
    withinBlock =
        covariates.isEmpty()
            ? null
            : new Graph(variables.stream().filter(v -> !covariates.contains(v)).toList(), samples);
  }

  /** All arms have the same cells, though with incomplete data each can show only some. */
  private List<List<Integer>> numberCells() {
    List<BitSet> shown = new ArrayList<>();
    for (int arm = 0; arm < (isComplete ? 1 : arms()); arm++) {
      shown.add(new BitSet());
      for (int code = 0; code < combinations(responses); code++) {
        shown
            .get(arm)
            .set(
                cellNumbers.computeIfAbsent(
                    seen(arm, levels(responses, code)), first -> cellNumbers.size()));
      }
    }
    for (int arm = 0; arm < arms(); arm++) {
      int first = arm * cellNumbers.size();
      shown.get(isComplete ? 0 : arm).stream().forEach(cell -> possible.set(first + cell));
    }
    return List.copyOf(cellNumbers.keySet());
  }

  public static int combinations(List<Variable> variables) {
    return variables.stream().mapToInt(Variable::size).reduce(1, Math::multiplyExact);
  }

  /** The levels that a code stands for; the last variable changes fastest. */
  public static int[] levels(List<Variable> variables, int code) {
    int[] levels = new int[variables.size()];
    int rest = code;
    for (int i = levels.length - 1; i >= 0; i--) {
      levels[i] = rest % variables.get(i).size();
      rest /= variables.get(i).size();
    }
    return levels;
  }

  public static int code(List<Variable> variables, int[] levels) {
    int code = 0;
    for (int i = 0; i < levels.length; i++) {
      code = code * variables.get(i).size() + levels[i];
    }
    return code;
  }

  public List<Variable> variables() {
    return List.copyOf(byName.values());
  }

  public List<Variable> randomized() {
    return randomized;
  }

  public List<Variable> responses() {
    return responses;
  }

  public List<Variable> covariates() {
    return covariates;
  }

  public boolean hasCovariates() {
    return !covariates.isEmpty();
  }

  public Observation observation() {
    return observation;
  }

  public Blocks blocks() {
    return blocks;
  }

  /** The model of one block: this one without its covariates. */
  public Graph withinBlock() {
    return withinBlock == null ? this : withinBlock;
  }

  /** With other values for one variable. */
  public Graph with(Variable changed) {
    return new Graph(
        variables().stream().map(v -> v.name().equals(changed.name()) ? changed : v).toList(),
        observation.samples());
  }

  public List<Variable> named(List<String> names) {
    return names.stream().map(name -> find(name).orElseThrow()).toList();
  }

  public List<Variable> withRole(Role role) {
    return byName.values().stream().filter(variable -> variable.role() == role).toList();
  }

  public List<Variable> realOutcomes() {
    return responses.stream().filter(Variable::isReal).toList();
  }

  public Optional<Variable> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  public List<Variable> parents(Variable variable) {
    return named(variable.parents());
  }

  public int arms() {
    return observation.arms();
  }

  /** The level of each randomized variable in an arm. One that its sample lacks has its first. */
  public Map<String, Integer> setting(int arm) {
    Map<String, Integer> setting = new LinkedHashMap<>();
    randomized.forEach(
        v -> setting.put(v.name(), observation.assignment(arm).getOrDefault(v.name(), 0)));
    return setting;
  }

  /** The same, with what the arm's sample set in place of natural values. */
  public Map<String, Integer> intervention(int arm) {
    Map<String, Integer> intervention = setting(arm);
    intervention.putAll(observation.assignment(arm));
    return intervention;
  }

  /** The number of cells in each arm. Those of one block are consecutive. */
  public int cells() {
    return blocks.count() * cells.size();
  }

  /** The block of one of {@link #allCells}. */
  public int blockOf(int cell) {
    return cell % cells() / cells.size();
  }

  /** A cell as {@link #withinBlock} numbers it. */
  public int cellWithinBlock(int cell) {
    return cell / cells() * cells.size() + cell % cells.size();
  }

  /** The inverse of {@link #blockOf} and {@link #cellWithinBlock}. */
  public int cellOfBlock(int block, int cell) {
    return cell / cells.size() * cells() + block * cells.size() + cell % cells.size();
  }

  /** The number of cells in all arms; cell {@code c} of an arm is {@code arm * cells() + c}. */
  public int allCells() {
    return arms() * cells();
  }

  /** The cell of a unit whose responses have these levels, within its arm and block. */
  public int cell(int arm, int[] levels) {
    return Objects.requireNonNull(cellNumbers.get(seen(arm, levels)));
  }

  private List<Integer> seen(int arm, int[] levels) {
    if (isComplete) {
      boolean selected =
          IntStream.range(0, levels.length)
              .noneMatch(i -> responses.get(i).role() == Role.SELECTION && levels[i] == 0);
      return IntStream.range(0, levels.length)
          .mapToObj(i -> !selected && responses.get(i).role() == Role.OUTCOME ? UNSEEN : levels[i])
          .toList();
    }
    Map<String, Integer> seen =
        observation.record(arm, v -> v.role() == Role.COVARIATE ? 0 : levels[responses.indexOf(v)]);
    seen.keySet().removeAll(observation.assignment(arm).keySet());
    return responses.stream().map(v -> seen.getOrDefault(v.name(), UNSEEN)).toList();
  }

  /** Whether one of {@link #allCells} holds just the variables that its arm records. */
  public boolean isPossible(int cell) {
    return possible.get(cellWithinBlock(cell));
  }

  /**
   * The cell that the units of one of {@link #allCells} would be in, in an arm that shows no more
   * of them.
   */
  public int cellIn(int arm, int cell) {
    return arm * cells()
        + cell(arm, responses.stream().mapToInt(v -> Math.max(0, levelIn(cell, v))).toArray());
  }

  /** Whether the units of one of {@link #allCells} take part in a second randomization. */
  public boolean isEligible(int cell) {
    return observation
        .secondRandomization()
        .filter(
            second ->
                observation
                    .record(cell / cells(), v -> Math.max(0, levelIn(cell, v)))
                    .containsKey(second.name()))
        .isPresent();
  }

  /** Whether one of {@link #allCells} shows the value of some real outcome. */
  public boolean showsRealValue(int cell) {
    return realOutcomes().stream().anyMatch(outcome -> levelIn(cell, outcome) != UNSEEN);
  }

  /** A variable's level in one of {@link #allCells}, or {@link #UNSEEN}. */
  public int levelIn(int cell, Variable variable) {
    return variable.isRandomized()
        ? observation.assignment(cell / cells()).getOrDefault(variable.name(), UNSEEN)
        : variable.role() == Role.COVARIATE
            ? blocks.levels(blockOf(cell))[covariates.indexOf(variable)]
            : cells.get(cell % cells.size()).get(responses.indexOf(variable));
  }

  /** The atom of an outcome that a type shows in an arm, or -1. */
  public Term seenAtom(Variable outcome, int arm) {
    Map<String, Integer> intervention = intervention(arm);
    Term seen =
        isComplete
            ? Terms.apply(
                Operation.AND,
                withRole(Role.SELECTION).stream().map(s -> levelUnder(s, intervention)).toList())
            : isSeen(outcome, arm, observation.deciding(outcome), new HashMap<>());
    return Terms.select(
        seen, List.of(Terms.constant(-1), atomAt(outcome, argumentsUnder(outcome, intervention))));
  }

  private Term isSeen(
      Variable outcome, int arm, List<Variable> deciding, Map<String, Integer> known) {
    if (deciding.isEmpty()) {
      return Terms.constant(
          observation.record(arm, v -> known.getOrDefault(v.name(), 0)).containsKey(outcome.name())
              ? 1
              : 0);
    }
    List<Term> options = new ArrayList<>();
    for (int level = 0; level < deciding.get(0).size(); level++) {
      known.put(deciding.get(0).name(), level);
      options.add(isSeen(outcome, arm, deciding.subList(1, deciding.size()), known));
    }
    return Terms.select(levelUnder(deciding.get(0), intervention(arm)), options);
  }

  /** The cell that a type shows in an arm. */
  public Term cellTerm(int arm) {
    return cellTerms.get(arm);
  }

  private Term cellTerm(int arm, Map<String, Integer> known, int next) {
    ToDoubleFunction<Variable> level =
        variable -> Objects.requireNonNull(known.get(variable.name()));
    if (next == responses.size()) {
      return Terms.constant(
          cell(arm, responses.stream().mapToInt(v -> (int) level.applyAsDouble(v)).toArray()));
    }
    Variable response = responses.get(next);
    if (observation.assignment(arm).containsKey(response.name())) {
      return cellTerm(arm, known, next + 1);
    }
    List<Variable> parents = parents(response);
    int atom =
        atom(
            response,
            code(parents, parents.stream().mapToInt(v -> (int) level.applyAsDouble(v)).toArray()));
    List<Term> options = new ArrayList<>();
    for (int value = 0; value < response.size(); value++) {
      known.put(response.name(), value);
      options.add(cellTerm(arm, known, next + 1));
    }
    return Terms.select(Terms.level(atom, response.size()), options);
  }

  public int atoms() {
    return owners.size();
  }

  public int atom(Variable response, int parentCode) {
    return Objects.requireNonNull(firstAtom.get(response.name())) + parentCode;
  }

  public Variable owner(int atom) {
    return owners.get(atom);
  }

  /** The atom that a response reads, given the levels of its parents. */
  public Term atomAt(Variable response, List<Term> arguments) {
    return lookUp(response, arguments, 0, 0, Terms::constant);
  }

  /** A response's level, given the levels of its parents. */
  public Term levelAt(Variable response, List<Term> arguments) {
    return lookUp(response, arguments, 0, 0, atom -> Terms.level(atom, response.size()));
  }

  private Term lookUp(
      Variable response, List<Term> arguments, int next, int code, IntFunction<Term> leaf) {
    if (next == arguments.size()) {
      return leaf.apply(atom(response, code));
    }
    int size = parents(response).get(next).size();
    IntFunction<Term> option =
        level -> lookUp(response, arguments, next + 1, code * size + level, leaf);
    return arguments.get(next) instanceof Term.Constant c
        ? option.apply((int) c.value())
        : Terms.select(arguments.get(next), IntStream.range(0, size).mapToObj(option).toList());
  }

  /**
   * A variable's level under an intervention, which must set every randomized variable upstream.
   */
  public Term levelUnder(Variable variable, Map<String, Integer> setting) {
    Integer set = setting.get(variable.name());
    return set != null ? Terms.constant(set) : levelAt(variable, argumentsUnder(variable, setting));
  }

  public List<Term> argumentsUnder(Variable variable, Map<String, Integer> setting) {
    return parents(variable).stream().map(parent -> levelUnder(parent, setting)).toList();
  }

  /** An atom as written in a plan, such as {@code Y(1, 0)}. */
  public String atomName(int atom) {
    Variable response = owner(atom);
    List<Variable> parents = parents(response);
    int[] levels = levels(parents, atom - atom(response, 0));
    return response.name()
        + (parents.isEmpty()
            ? ""
            : IntStream.range(0, levels.length)
                .mapToObj(i -> parents.get(i).domain().label(levels[i]))
                .collect(Collectors.joining(", ", "(", ")")));
  }

  /** An arm in words, such as {@code Z = 1}. */
  public String armName(int arm) {
    return observation.name(arm);
  }

  /** One of {@link #allCells} as a probability, such as {@code P(D = 1, Y = 0 | Z = 1)}. */
  public String cellName(int cell) {
    return cellNames.computeIfAbsent(cell, absent -> eventName(responses, cell));
  }

  /** The probability, in a cell's arm and block, that some of the responses are as in that cell. */
  public String eventName(List<Variable> named, int cell) {
    String given =
        Stream.of(armName(cell / cells()), describe(covariates, cell))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "));
    String event = describe(named, cell);
    return "P("
        + (event.isEmpty() && !isComplete ? "any record" : event)
        + (given.isEmpty() ? "" : " | " + given)
        + ")";
  }

  private String describe(List<Variable> variables, int cell) {
    return variables.stream()
        .filter(v -> v.size() > 1 && levelIn(cell, v) != UNSEEN)
        .map(v -> v.name() + (v.isReal() ? " in " : " = ") + v.domain().label(levelIn(cell, v)))
        .collect(Collectors.joining(", "));
  }
}
