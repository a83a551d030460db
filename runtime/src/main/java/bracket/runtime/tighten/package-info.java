/**
 * Narrows bounds with many baseline columns, by dual prices that are valid whatever predicted them.
 */
@NullMarked
package bracket.runtime.tighten;

import org.jspecify.annotations.NullMarked;
