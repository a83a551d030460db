/** Sharp bounds, refutations and sensitivity analyses. */
@NullMarked
package bracket.runtime.bounds;

import org.jspecify.annotations.NullMarked;
