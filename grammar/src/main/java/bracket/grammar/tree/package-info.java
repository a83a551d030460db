/** The syntax tree that both forms of a plan share. */
@NullMarked
package bracket.grammar.tree;

import org.jspecify.annotations.NullMarked;
