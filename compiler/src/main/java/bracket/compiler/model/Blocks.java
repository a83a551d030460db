package bracket.compiler.model;

import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The blocks of a model: each combination of its covariates' values is one. Users call them
 * covariate cells. A model without covariates is a single block.
 */
public final class Blocks {
  private final List<Variable> covariates;
  private final int firstAtom;
  private final int count;
  private final Map<Quantity, List<Quantity>> restricted = new ConcurrentHashMap<>();
  private final Map<Quantity, BitSet> spans = new ConcurrentHashMap<>();
  private final Map<Integer, String> names = new ConcurrentHashMap<>();

  /** The covariates' atoms are consecutive. */
  Blocks(List<Variable> covariates, int firstAtom) {
    this.covariates = covariates;
    this.firstAtom = firstAtom;
    count = Graph.combinations(covariates);
  }

  public int count() {
    return count;
  }

  /** Each covariate's level in a block. */
  public int[] levels(int block) {
    return Graph.levels(covariates, block);
  }

  /** Such as {@code G = 1}. */
  public String name(int block) {
    return names.computeIfAbsent(block, absent -> name(covariates, levels(block)));
  }

  public static String name(List<Variable> variables, int[] levels) {
    return IntStream.range(0, levels.length)
        .mapToObj(
            i ->
                variables.get(i).name()
                    + (variables.get(i).isReal() ? " in " : " = ")
                    + variables.get(i).domain().label(levels[i]))
        .collect(Collectors.joining(", "));
  }

  /** The condition that some covariates have some levels. */
  public Quantity indicator(List<Variable> some, int[] levels) {
    List<Term> parts = new ArrayList<>();
    for (int i = 0; i < levels.length; i++) {
      parts.add(
          Terms.equal(
              Terms.level(firstAtom + covariates.indexOf(some.get(i)), some.get(i).size()),
              levels[i]));
    }
    return Quantity.of(Linear.of(Terms.apply(Operation.AND, parts)));
  }

  /** A quantity among the units of one block, where it no longer reads the covariates. */
  public Quantity within(Quantity quantity, int block) {
    return readsCovariates(quantity)
        ? restricted.computeIfAbsent(quantity, this::inEach).get(block)
        : quantity;
  }

  public boolean readsCovariates(Quantity quantity) {
    for (Linear linear : quantity.byArm()) {
      for (int i = 0; i < covariates.size(); i++) {
        if (linear.reads(firstAtom + i)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Restricts one covariate at a time, so that blocks share the work and the results. */
  private List<Quantity> inEach(Quantity quantity) {
    List<Quantity> parts = List.of(quantity);
    for (int i = 0; i < covariates.size(); i++) {
      List<Quantity> finer = new ArrayList<>();
      for (Quantity part : parts) {
        for (int level = 0; level < covariates.get(i).size(); level++) {
          finer.add(part.at(firstAtom + i, level));
        }
      }
      parts = finer;
    }
    return parts;
  }

  /** The blocks in which a quantity is not always zero. The caller must not change the set. */
  public BitSet span(Quantity quantity) {
    return spans.computeIfAbsent(
        quantity,
        absent -> {
          BitSet span = new BitSet();
          if (readsCovariates(quantity)) {
            List<Quantity> parts = restricted.computeIfAbsent(quantity, this::inEach);
            IntStream.range(0, count)
                .filter(block -> !parts.get(block).isZero())
                .forEach(span::set);
          } else if (!quantity.isZero()) {
            span.set(0, count);
          }
          return span;
        });
  }

  /** The blocks in which any of some quantities is not always zero. */
  public BitSet span(List<Quantity> quantities) {
    BitSet span = new BitSet();
    quantities.forEach(quantity -> span.or(span(quantity)));
    return span;
  }

  /** The blocks of which some alternative says anything. */
  public BitSet span(Claim.Choice choice) {
    BitSet span = new BitSet();
    for (Claim.Alternative alternative : choice.alternatives()) {
      span.or(span(alternative.claim().violation()));
      span.or(span(alternative.claim().quantities()));
    }
    return span;
  }
}
