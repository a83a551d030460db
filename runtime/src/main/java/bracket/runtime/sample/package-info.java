/** Estimates cell probabilities and their sampling error, and resamples. */
@NullMarked
package bracket.runtime.sample;

import org.jspecify.annotations.NullMarked;
