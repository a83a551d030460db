/** Threads, progress and random streams. */
@NullMarked
package bracket.runtime.work;

import org.jspecify.annotations.NullMarked;
