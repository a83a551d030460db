/** Linear algebra, regression, distributions and searches. Nothing here knows of plans or data. */
@NullMarked
package bracket.runtime.numerics;

import org.jspecify.annotations.NullMarked;
