/** Sampling error: covariances from influences, resampling, and cautions about small samples. */
@NullMarked
package bracket.runtime.sampling;

import org.jspecify.annotations.NullMarked;
