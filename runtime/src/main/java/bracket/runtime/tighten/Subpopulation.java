package bracket.runtime.tighten;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.program.BlockTypes;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.TypeCompiler;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A part of the population that is bounded by itself: the units of one block and, if the arms'
 * chances vary and the plan reads realised values, of one arm.
 *
 * @param arm or {@link #EVERY_ARM}
 * @param open the cells that its types may show
 */
record Subpopulation(
    int block, int arm, BlockTypes types, BitSet open, UnaryOperator<Quantity> restriction) {
  static final int EVERY_ARM = -1;

  /**
   * Those of a sample, with types that meet the assumptions' conditions and can be priced on some
   * forms.
   */
  static List<Subpopulation> of(
      Assignment assignment,
      TypeCompiler compiler,
      List<Assumption> assumptions,
      List<LinearForm> forms) {
    Sample sample = assignment.sample();
    Graph graph = sample.graph();
    List<Quantity> quantities =
        forms.stream().flatMap(form -> form.weights().keySet().stream()).distinct().toList();
    boolean byArm = assignment.varies() && quantities.stream().anyMatch(Quantity::dependsOnArm);
    Map<Integer, BitSet> occupied = new TreeMap<>();
    for (int cell : Arrays.stream(sample.cells()).distinct().toArray()) {
      occupied
          .computeIfAbsent(graph.blockOf(cell), first -> new BitSet())
          .set(graph.cellWithinBlock(cell));
    }
    Map<BlockTypes, int[]> shown = new HashMap<>();
    List<Subpopulation> all = new ArrayList<>();
    occupied.forEach(
        (block, cells) -> {
          List<Term> sure =
              assumptions.stream()
                  .filter(a -> a.hold() == Assumption.Hold.STRICT)
                  .map(a -> graph.blocks().within(a.claim().condition(), block).always())
                  .toList();
          for (int arm :
              byArm ? IntStream.range(0, graph.arms()).toArray() : new int[] {EVERY_ARM}) {
            UnaryOperator<Quantity> restriction =
                quantity -> {
                  Quantity own = graph.blocks().within(quantity, block);
                  return arm == EVERY_ARM ? own : Quantity.of(own.in(arm));
                };
            BlockTypes types =
                compiler.block(
                    sure,
                    quantities.stream()
                        .map(restriction)
                        .filter(q -> !q.isZero() && !q.equals(Quantity.ONE))
                        .distinct()
                        .toList());
            // An empty cell may only be rare, so it gets a price too, unless that needs values that
            // it lacks.
            BitSet open = new BitSet();
            Arrays.stream(
                    shown.computeIfAbsent(
                        types,
                        own ->
                            IntStream.range(0, own.graph().allCells())
                                .filter(own::canShow)
                                .toArray()))
                .filter(cell -> cells.get(cell) || !types.usesExactValues())
                .forEach(open::set);
            if (open.stream().map(cell -> cell / types.graph().cells()).distinct().count()
                < graph.arms()) {
              throw new UnsolvedException("the assumptions allow none of the units in some arm");
            }
            all.add(new Subpopulation(block, arm, types, open, restriction));
          }
        });
    return all;
  }

  LinearForm restricted(LinearForm form) {
    LinearForm sum = LinearForm.constant(form.constant());
    for (Map.Entry<Quantity, Double> part : form.weights().entrySet()) {
      Quantity own = restriction.apply(part.getKey());
      sum = own.isZero() ? sum : sum.plus(LinearForm.mean(own).times(part.getValue()));
    }
    return sum;
  }

  /** The chance that a row's units belong to it, given their block. */
  double chance(Assignment assignment, int row) {
    return arm == EVERY_ARM ? 1 : assignment.chances()[arm][row];
  }
}
