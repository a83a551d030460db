/** Estimates, and tests of whether two have the same sign. */
@NullMarked
package bracket.runtime.estimates;

import org.jspecify.annotations.NullMarked;
