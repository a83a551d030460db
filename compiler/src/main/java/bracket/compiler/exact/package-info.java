/** The arithmetic of a plan as it was written, before any rounding. */
@NullMarked
package bracket.compiler.exact;

import org.jspecify.annotations.NullMarked;
