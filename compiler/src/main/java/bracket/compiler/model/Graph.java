package bracket.compiler.model;

import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.grammar.tree.Role;
import java.util.ArrayList;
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
 * <p>An <em>arm</em> is a value of all randomized variables. The others are <em>responses</em>; an
 * <em>atom</em> is one response at one value of its parents, and a <em>response type</em> gives
 * every atom a level. A <em>cell</em> is what can be seen of the responses in one arm and one of
 * the {@link Blocks}. Each covariate is one more atom, after all the others.
 */
public final class Graph {
  /** The level, in a cell, of an outcome that selection hides. */
  public static final int UNSEEN = -1;

  private final List<Variable> randomized;
  private final List<Variable> responses;
  private final List<Variable> covariates;
  private final Blocks blocks;
  private final @Nullable Graph withinBlock;
  private final Map<String, Variable> byName = new LinkedHashMap<>();
  private final Map<String, Integer> firstAtom = new HashMap<>();
  private final List<Variable> owners = new ArrayList<>();
  private final Map<List<Integer>, Integer> cellNumbers = new LinkedHashMap<>();
  private final List<List<Integer>> cells;
  private final Map<Integer, String> cellNames = new ConcurrentHashMap<>();
  private final List<Term> cellTerms = new ArrayList<>();

  /** The variables come with every parent before its children. */
  public Graph(List<Variable> variables) {
    variables.forEach(variable -> byName.put(variable.name(), variable));
    randomized = variables.stream().filter(Variable::isRandomized).toList();
    covariates = withRole(Role.COVARIATE);
    responses =
        variables.stream().filter(v -> !v.isRandomized() && !covariates.contains(v)).toList();
    for (Variable response : Stream.concat(responses.stream(), covariates.stream()).toList()) {
      firstAtom.put(response.name(), owners.size());
      owners.addAll(Collections.nCopies(combinations(parents(response)), response));
    }
    for (int code = 0; code < combinations(responses); code++) {
      cellNumbers.putIfAbsent(seen(levels(responses, code)), cellNumbers.size());
    }
    cells = List.copyOf(cellNumbers.keySet());
    for (int arm = 0; arm < arms(); arm++) {
      Term cell = cellTerm(new HashMap<>(setting(arm)), 0);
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
            : new Graph(variables.stream().filter(v -> !covariates.contains(v)).toList());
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
        variables().stream().map(v -> v.name().equals(changed.name()) ? changed : v).toList());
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
    return combinations(randomized);
  }

  /** The level of each randomized variable in an arm. */
  public Map<String, Integer> setting(int arm) {
    Map<String, Integer> setting = new LinkedHashMap<>();
    int[] levels = levels(randomized, arm);
    for (int i = 0; i < levels.length; i++) {
      setting.put(randomized.get(i).name(), levels[i]);
    }
    return setting;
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
  public int cell(int[] levels) {
    return Objects.requireNonNull(cellNumbers.get(seen(levels)));
  }

  private List<Integer> seen(int[] levels) {
    boolean selected =
        IntStream.range(0, levels.length)
            .noneMatch(i -> responses.get(i).role() == Role.SELECTION && levels[i] == 0);
    return IntStream.range(0, levels.length)
        .mapToObj(i -> !selected && responses.get(i).role() == Role.OUTCOME ? UNSEEN : levels[i])
        .toList();
  }

  /** A variable's level in one of {@link #allCells}, or {@link #UNSEEN}. */
  public int levelIn(int cell, Variable variable) {
    return variable.isRandomized()
        ? levels(randomized, cell / cells())[randomized.indexOf(variable)]
        : variable.role() == Role.COVARIATE
            ? blocks.levels(blockOf(cell))[covariates.indexOf(variable)]
            : cells.get(cell % cells.size()).get(responses.indexOf(variable));
  }

  /** The cell that a type shows in an arm. */
  public Term cellTerm(int arm) {
    return cellTerms.get(arm);
  }

  private Term cellTerm(Map<String, Integer> known, int next) {
    ToDoubleFunction<Variable> level =
        variable -> Objects.requireNonNull(known.get(variable.name()));
    if (next == responses.size()) {
      return Terms.constant(
          cell(responses.stream().mapToInt(v -> (int) level.applyAsDouble(v)).toArray()));
    }
    Variable response = responses.get(next);
    List<Variable> parents = parents(response);
    int atom =
        atom(
            response,
            code(parents, parents.stream().mapToInt(v -> (int) level.applyAsDouble(v)).toArray()));
    List<Term> options = new ArrayList<>();
    for (int value = 0; value < response.size(); value++) {
      known.put(response.name(), value);
      options.add(cellTerm(known, next + 1));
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
    return describe(randomized, arm * cells());
  }

  /** One of {@link #allCells} as a probability, such as {@code P(D = 1, Y = 0 | Z = 1)}. */
  public String cellName(int cell) {
    return cellNames.computeIfAbsent(cell, absent -> eventName(responses, cell));
  }

  /** The probability, in a cell's arm and block, that some of the responses are as in that cell. */
  public String eventName(List<Variable> named, int cell) {
    String given = describe(Stream.concat(randomized.stream(), covariates.stream()).toList(), cell);
    return "P(" + describe(named, cell) + (given.isEmpty() ? "" : " | " + given) + ")";
  }

  private String describe(List<Variable> variables, int cell) {
    return variables.stream()
        .filter(v -> v.size() > 1 && levelIn(cell, v) != UNSEEN)
        .map(v -> v.name() + (v.isReal() ? " in " : " = ") + v.domain().label(levelIn(cell, v)))
        .collect(Collectors.joining(", "));
  }
}
