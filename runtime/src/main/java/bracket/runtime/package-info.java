/** Runs a checked plan on data. */
@NullMarked
package bracket.runtime;

import org.jspecify.annotations.NullMarked;
