/** Writes a first plan for a data file. */
@NullMarked
package bracket.pipeline.starter;

import org.jspecify.annotations.NullMarked;
