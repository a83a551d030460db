/** Turns a plan's file, in either form, into one syntax tree. */
@NullMarked
package bracket.grammar;

import org.jspecify.annotations.NullMarked;
