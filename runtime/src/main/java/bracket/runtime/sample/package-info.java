/**
 * The sample of a response-type model: cell probabilities, covariate adjustment and influence
 * functions.
 */
@NullMarked
package bracket.runtime.sample;

import org.jspecify.annotations.NullMarked;
