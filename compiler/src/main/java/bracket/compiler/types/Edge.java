package bracket.compiler.types;

import java.math.BigInteger;

/**
 * One choice in a {@link Diagram}: it narrows some atoms, adds amounts to some slots of a column,
 * and leaves independent parts to be chosen in turn.
 */
record Edge(
    Narrowing[] narrowings, int[] slots, double[] amounts, int[] parts, BigInteger completions) {}
