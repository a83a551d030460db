/** Estimates, and tests of whether two have the same sign. */
@NullMarked
package bracket.runtime.sign;

import org.jspecify.annotations.NullMarked;
