/** Data frames, as the R and Python packages hand them over. */
@NullMarked
package bracket.pipeline.frames;

import org.jspecify.annotations.NullMarked;
