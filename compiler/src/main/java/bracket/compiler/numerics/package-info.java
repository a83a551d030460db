/** The one policy on rounding error, which the compiler and the runtime share. */
@NullMarked
package bracket.compiler.numerics;

import org.jspecify.annotations.NullMarked;
