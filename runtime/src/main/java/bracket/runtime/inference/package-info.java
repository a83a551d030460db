/** Tests of response-type models, and intervals by inverting them. */
@NullMarked
package bracket.runtime.inference;

import org.jspecify.annotations.NullMarked;
