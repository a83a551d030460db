/** Prints a tree in the standard layout of either form. */
@NullMarked
package bracket.grammar.format;

import org.jspecify.annotations.NullMarked;
