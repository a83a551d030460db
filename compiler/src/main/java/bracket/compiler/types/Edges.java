package bracket.compiler.types;

/**
 * A growing list of a diagram's edges. An edge narrows some atoms, and has operands: first the
 * leaves that it adds to a column, each as its number's complement, then the nodes of the
 * independent parts that are left to choose.
 */
final class Edges {
  /** Edge {@code e} has the operands from {@code firstOperand[e]} up to the next edge's first. */
  final Ints firstOperand = new Ints();

  final Ints operands = new Ints();
  final Ints firstNarrowing = new Ints();
  final Ints narrowings = new Ints();

  Edges() {
    close();
  }

  int size() {
    return firstOperand.size - 1;
  }

  /** Makes an edge of what was added since the last. */
  void close() {
    firstOperand.add(operands.size);
    firstNarrowing.add(narrowings.size);
  }

  /** Forgets what was added since the last edge. */
  void abandon() {
    operands.size = firstOperand.at[size()];
    narrowings.size = firstNarrowing.at[size()];
  }

  void clear() {
    firstOperand.size = 1;
    firstNarrowing.size = 1;
    abandon();
  }

  void addAll(Edges other) {
    for (int e = 0; e < other.size(); e++) {
      operands.add(other.operands, other.firstOperand.at[e], other.firstOperand.at[e + 1]);
      narrowings.add(other.narrowings, other.firstNarrowing.at[e], other.firstNarrowing.at[e + 1]);
      close();
    }
  }
}
