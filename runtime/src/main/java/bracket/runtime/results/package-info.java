/** What a run finds, as immutable records. */
@NullMarked
package bracket.runtime.results;

import org.jspecify.annotations.NullMarked;
