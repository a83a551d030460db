/** A table of data as the readers of files and the loader both see it. */
@NullMarked
package bracket.runtime.table;

import org.jspecify.annotations.NullMarked;
