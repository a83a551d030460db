package bracket.compiler.types;

/** An amount that a choice adds to one slot of a column. */
record Leaf(int slot, double amount) {}
