/** Bounds on weighted means under entropy relaxations of ignorability assumptions. */
@NullMarked
package bracket.runtime.weighting;

import org.jspecify.annotations.NullMarked;
