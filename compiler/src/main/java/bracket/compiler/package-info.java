/** Turns a syntax tree into a checked plan. */
@NullMarked
package bracket.compiler;

import org.jspecify.annotations.NullMarked;
