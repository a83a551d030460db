/** Solves linear programs, and verifies every answer. */
@NullMarked
package bracket.runtime.lp;

import org.jspecify.annotations.NullMarked;
