package bracket.compiler.types;

import java.util.BitSet;

/** That an atom has one of some levels. */
record Narrowing(int atom, BitSet levels) {}
