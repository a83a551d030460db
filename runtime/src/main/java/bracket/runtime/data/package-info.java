/** Reads data into the units that a plan uses. */
@NullMarked
package bracket.runtime.data;

import org.jspecify.annotations.NullMarked;
