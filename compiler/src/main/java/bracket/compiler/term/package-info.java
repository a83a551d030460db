/** Functions of a response type, in a form that can be partly evaluated. */
@NullMarked
package bracket.compiler.term;

import org.jspecify.annotations.NullMarked;
