package bracket.compiler.types;

import java.util.BitSet;

/** The restriction of an atom to a subset of its levels. */
record Narrowing(int atom, BitSet levels) {}
