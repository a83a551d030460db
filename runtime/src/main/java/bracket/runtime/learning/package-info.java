/** Predicts a response from baseline columns, out of fold. */
@NullMarked
package bracket.runtime.learning;

import org.jspecify.annotations.NullMarked;
