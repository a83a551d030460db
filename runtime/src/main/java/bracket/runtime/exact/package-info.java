/** Confirms bounds in rational arithmetic. */
@NullMarked
package bracket.runtime.exact;

import org.jspecify.annotations.NullMarked;
