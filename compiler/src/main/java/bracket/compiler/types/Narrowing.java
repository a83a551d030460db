package bracket.compiler.types;

import java.util.BitSet;

/**
 * The restriction of an atom to a subset of its levels. {@link Factors} makes each one once.
 *
 * @param id its number among those of one diagram
 */
record Narrowing(int id, int atom, BitSet levels) {}
